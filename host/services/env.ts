import * as v from "valibot";
import type { ServiceTable } from "../extensions/frontend.ts";
import { requirePermission } from "../permissions/require.ts";

const Name = v.pipe(v.string(), v.regex(/^\w{1,200}$/));

export function addEnvService(table: ServiceTable): void {
  table.add("env.get", v.object({ name: Name }), ({ name }, { extension }) => {
    requirePermission(extension, `env:${name}`);
    return process.env[name];
  });
}
