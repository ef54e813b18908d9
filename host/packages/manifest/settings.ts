import type { SettingDeclaration } from "@tabext/sdk";
import type { Reporter } from "./read-context.ts";

function faultOf(setting: SettingDeclaration, permissions: readonly string[]): string | undefined {
  const { name, default: preset, range, values, topLevel } = setting;
  if (!/^[a-z][a-z0-9_]*$/.test(name)) return "must be named in lower-case letters, digits and _";
  if (range && !(typeof preset === "number" && preset >= range[0] && preset <= range[1])) {
    return 'needs a number in its "range" as its default';
  }
  if (values && !values.some((value) => value === preset)) {
    return 'needs one of its "values" as its default';
  }
  // Settings need no permission to read, while any other key of config.json does.
  if (topLevel && !permissions.includes(`config:${name}`)) {
    return `needs the permission config:${name} to stand at the top level`;
  }
  return undefined;
}

export function readSettings(
  declared: readonly SettingDeclaration[],
  permissions: readonly string[],
  report: Reporter,
): readonly SettingDeclaration[] {
  for (const [index, setting] of declared.entries()) {
    const fault = faultOf(setting, permissions);
    if (fault) report.fail(["settings", index], `The setting "${setting.name}" ${fault}.`);
  }
  return declared;
}
