import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { Name, text } from "../extensions/from-extension.ts";
import type { Registry } from "../extensions/registry.ts";
import { optionsInPermissions } from "../permissions/options.ts";
import type { ServiceTable } from "./table.ts";

export function addOptionServices(table: ServiceTable, registry: Registry): void {
  table.add("options.all", v.undefined(), (_params, { extension }) => extension.options());

  table.add(
    "options.set",
    v.object({ id: Name, value: v.union([text(100_000), v.boolean()]) }),
    async ({ id, value }, { extension }) => {
      const { permissions, options } = extension.package.manifest;
      const deciding = optionsInPermissions(permissions);
      const selectsDeciding = options.some(
        ({ identifier, per }) => per === id && deciding.includes(identifier),
      );
      if (deciding.includes(id) || selectsDeciding) {
        throw new TabextError(
          "denied",
          `The option "${id}" decides a permission, so only the user can set it.`,
        );
      }
      await (await registry.get(extension.identifier).allOptions()).set(id, value, "code");
    },
  );
}
