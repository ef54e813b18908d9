import type { ConfigPath, OptionValue } from "@tabext/sdk";
import type { OptionDeclaration } from "../manifest.ts";
import type { OptionConfig } from "./config.ts";
import type { Reporter } from "./read-context.ts";

function defaultOf(option: OptionConfig): OptionValue {
  const given = option["default value"];
  switch (option.type) {
    case "boolean":
      return !/^(0|false|no)$/i.test(String(given));
    case "multiple":
      return String(given ?? (option["allow none"] ? "" : (option.values?.[0] ?? "")));
    case "string":
      return String(given ?? "");
    default:
      return "";
  }
}

function readOption(option: OptionConfig, index: number, report: Reporter): OptionDeclaration {
  const path: ConfigPath = ["options", index];
  const { type, description, values, multiline, hidden, per } = option;
  const identifier = option.identifier ?? (type === "heading" ? `heading-${index}` : "");
  if (identifier === "") report.fail(path, 'An option needs "identifier".');
  if (type === "multiple" && !values?.length) {
    report.fail(path, `The option "${identifier}" is a multiple, so it needs "values".`);
  }
  if ((type === "secret" || type === "password") && option["default value"]) {
    report.warn([...path, "default value"], `A ${type} has no default, so this one is ignored.`);
  }
  return {
    identifier,
    type,
    label: option.label ?? identifier,
    description,
    defaultValue: defaultOf(option),
    values,
    valueLabels: option["value labels"],
    allowOther: option["allow other"],
    allowNone: option["allow none"],
    multiline,
    hidden,
    per,
    shownWhen: option["shown when"],
  };
}

export function readOptions(
  options: readonly OptionConfig[],
  report: Reporter,
): OptionDeclaration[] {
  const declarations = options.map((option, index) => readOption(option, index, report));
  const identifiers = new Set(declarations.map(({ identifier }) => identifier));
  for (const [index, { per }] of declarations.entries()) {
    if (per !== undefined && !identifiers.has(per)) {
      report.fail(["options", index, "per"], `There is no option "${per}".`);
    }
  }
  return declarations;
}
