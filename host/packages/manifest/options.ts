import type { ConfigPath, OptionValue } from "@tabext/sdk";
import {
  describeRule,
  fitted,
  isUsablePattern,
  type OptionRule,
  readBoolean,
} from "../option-rule.ts";
import type { OptionDeclaration } from "../package.ts";
import type { OptionConfig } from "./config.ts";
import type { Reporter } from "./document.ts";

function defaultOf(option: OptionConfig): OptionValue {
  const given = option["default value"];
  switch (option.type) {
    case "boolean":
      return readBoolean(String(given)) ?? true;
    case "multiple":
      return String(given ?? (option["allow none"] ? "" : (option.values?.[0] ?? "")));
    case "string":
      return String(given ?? "");
    default:
      return "";
  }
}

function readRule(
  option: OptionConfig,
  path: ConfigPath,
  report: Reporter,
): OptionRule | undefined {
  const { "at least": least, "at most": most, "must match": pattern, "rule hint": hint } = option;
  const hasRange = least !== undefined || most !== undefined;
  const kind = option["must be"] ?? (hasRange ? "number" : undefined);
  if (kind === undefined && pattern === undefined) return undefined;

  if (option.type === "boolean" || option.type === "heading") {
    report.fail(path, `A ${option.type} holds no text, so it takes no rule.`);
  }
  if (hasRange && kind !== "number" && kind !== "integer") {
    report.fail([...path, "must be"], `A ${kind} takes no "at least" or "at most".`);
  }
  if ((least ?? -Infinity) > (most ?? Infinity)) {
    report.fail([...path, "at least"], '"at least" is more than "at most".');
  }
  if (pattern !== undefined && !isUsablePattern(pattern)) {
    report.fail([...path, "must match"], '"must match" is no RE2 expression, or too large a one.');
  }
  const rule = { kind, least, most, pattern, hint };
  if (option.type === "string" && fitted(String(defaultOf(option)), rule) === undefined) {
    report.warn([...path, "default value"], `The default is not ${describeRule(rule)}.`);
  }
  return rule;
}

function readOption(option: OptionConfig, index: number, report: Reporter): OptionDeclaration {
  const path: ConfigPath = ["options", index];
  const { type, description, values, multiline, hidden, per } = option;
  const identifier = option.identifier ?? (type === "heading" ? `heading-${index}` : "");
  if (identifier === "") report.fail(path, 'An option needs "identifier".');
  if (type === "multiple" && !values?.length) {
    report.fail(path, `The option "${identifier}" is a multiple, so it needs "values".`);
  }
  const given = option["default value"];
  if ((type === "secret" || type === "password") && given) {
    report.warn([...path, "default value"], `A ${type} has no default, so this one is ignored.`);
  }
  if (type === "boolean" && readBoolean(String(given ?? true)) === undefined) {
    report.warn([...path, "default value"], `"${given}" is neither true nor false, so it is true.`);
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
    rule: readRule(option, path, report),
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
