import { TabextError } from "@tabext/sdk";
import type { Command } from "commander";
import { describePermission, readRecentUse } from "../../extensions/permissions/index.ts";
import { PackageStore } from "../../packages/store.ts";
import { tabextHome } from "../../system/locations.ts";
import { printable, printJson } from "../output.ts";

interface Flags {
  revoke?: string[];
  grant?: string[];
  json?: boolean;
}

interface Report {
  permissions: { permission: string; description: string; revoked: boolean }[];
  recentUse: { permission: string; allowed: boolean; at: string }[];
}

async function change(store: PackageStore, identifier: string, flags: Flags): Promise<void> {
  const { revoke = [], grant = [] } = flags;
  const { granted, revoked, manifest } = await store.get(identifier);
  const known = [...granted, ...revoked];
  const unknown = [...revoke, ...grant].find((permission) => !known.includes(permission));
  if (unknown !== undefined) {
    const choice = known.length > 0 ? `It has: ${known.join(", ")}` : "It has none";
    throw new TabextError("not-found", `${manifest.name} has no permission ${unknown}. ${choice}.`);
  }
  for (const permission of revoke) await store.revoke(identifier, permission);
  for (const permission of grant) await store.grant(identifier, permission);
}

async function reportOf(store: PackageStore, identifier: string): Promise<Report> {
  const { granted, revoked } = await store.get(identifier);
  const uses = await readRecentUse(store.dataFolder(identifier));
  return {
    permissions: [...new Set([...granted, ...revoked])].sort().map((permission) => ({
      permission,
      description: describePermission(permission),
      revoked: revoked.includes(permission),
    })),
    recentUse: uses.map((use) => ({ ...use, at: new Date(use.at).toISOString() })),
  };
}

function format({ permissions, recentUse }: Report): string {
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
    .addHelpText(
      "after",
      `
Examples:
  tabext permissions org.tabext.macros
  tabext permissions org.tabext.macros --revoke 'programs:*'`,
    )
    .action(async (identifier: string, flags: Flags) => {
      const store = new PackageStore(tabextHome());
      await change(store, identifier, flags);
      const report = await reportOf(store, identifier);
      if (flags.json) printJson(report);
      else console.log(format(report));
    });
}
