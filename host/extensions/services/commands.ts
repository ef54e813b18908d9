import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { findCommand, runCommand } from "../commands.ts";
import type { Host } from "../host.ts";
import { requirePermission } from "../permissions/index.ts";
import type { ServiceTable } from "../service.ts";
import { JsonValue, Name } from "./schemas.ts";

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
