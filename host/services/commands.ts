import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { Host } from "../app/host.ts";
import { findCommand, runCommand } from "../contributions/commands.ts";
import { JsonValue, Name } from "../extensions/from-extension.ts";
import type { ServiceTable } from "../extensions/frontend.ts";
import { requirePermission } from "../permissions/require.ts";

export function addCommandServices(table: ServiceTable, { registry }: Host): void {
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
      const invocation = extension.isInvoked ? { surface: extension.surface() } : undefined;
      const { value, failed, message } = await runCommand(command, call, { signal, invocation });
      if (failed) throw new TabextError("failed", message ?? `${command.title} failed.`);
      return value;
    },
  );
}
