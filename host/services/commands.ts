import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { findCommand, runCommand } from "../contributions/commands.ts";
import { JsonValue, Name } from "../extensions/from-extension.ts";
import type { Registry } from "../extensions/registry.ts";
import { requirePermission } from "../permissions/require.ts";
import type { ServiceTable } from "./table.ts";

export function addCommandServices(table: ServiceTable, registry: Registry): void {
  table.add(
    "commands.call",
    v.object({ extension: Name, id: Name, input: v.optional(JsonValue) }),
    async ({ extension: target, id, input }, { extension, signal }) => {
      requirePermission(extension, `extension:${target}`);
      const command = findCommand(registry, target, id);
      if (!command.shared) {
        throw new TabextError("denied", `The command "${id}" of ${target} is not shared.`);
      }

      const call = { from: "extension", caller: extension.identifier, input } as const;
      const invocation = extension.isInvoked ? { frontend: extension.frontend() } : undefined;
      const { value, failed, message } = await runCommand(command, call, { signal, invocation });
      if (failed) throw new TabextError("failed", message ?? `${command.title} failed.`);
      return value;
    },
  );
}
