import { openInstalled } from "../../app/installed.ts";
import { printable } from "../../base/quoting.ts";
import {
  changePermissions,
  listPermissions,
  type PermissionListing,
} from "../../tasks/permissions.ts";
import type { Command } from "../command.ts";
import { printJson } from "../output.ts";

interface Flags {
  revoke?: string[];
  grant?: string[];
  json?: boolean;
}

function toJson({ permissions, recentUse }: PermissionListing): object {
  const dated = recentUse.map(({ permission, allowed, at }) => ({
    permission,
    allowed,
    at: new Date(at),
  }));
  return { permissions, recentUse: dated };
}

function format({ permissions, recentUse }: PermissionListing): string {
  const held = permissions.flatMap(({ permission, description, revoked }) => [
    `  ${permission}${revoked ? " (revoked)" : ""}`,
    `      ${description}`,
  ]);
  const used = recentUse.map(({ permission, allowed, at }) => {
    const time = new Date(at).toLocaleString(undefined, {
      dateStyle: "medium",
      timeStyle: "short",
    });
    return `  ${time}  ${allowed ? "used  " : "denied"}  ${permission}`;
  });
  return [
    "Permissions:",
    ...(held.length > 0 ? held : ["  None. It has only its own storage."]),
    "",
    "Recent use:",
    ...(used.length > 0 ? used : ["  None."]),
  ]
    .map(printable)
    .join("\n");
}

export default function define(command: Command): void {
  command
    .description("Show what an extension may do and has lately done, or revoke a permission")
    .argument("<id>", "the extension's identifier")
    .option("--revoke <permission...>", "take permissions away; this lasts through updates")
    .option("--grant <permission...>", "give revoked permissions back")
    .option("--json", "print {permissions, recentUse}")
    .notes(
      `
Examples:
  tabext permissions org.tabext.macros
  tabext permissions org.tabext.macros --revoke 'programs:*'`,
    )
    .action(async (identifier: string, flags: Flags) => {
      const { store } = openInstalled();
      await changePermissions(store, identifier, flags);
      const listing = await listPermissions(store, identifier);
      if (flags.json) printJson(toJson(listing));
      else console.log(format(listing));
    });
}
