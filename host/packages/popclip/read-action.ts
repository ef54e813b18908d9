import { ICON_KEYS } from "../../../sdk/popclip/format/keys.ts";
import {
  type Action,
  AFTER_STEPS,
  BEFORE_STEPS,
  type Behavior,
  type Pattern,
  type RelatedApp,
  type Step,
} from "../action.ts";
import { findFile } from "../files/paths.ts";
import { MAX_ICON_BYTES, splitIconFile } from "../icons.ts";
import { isDictionary } from "../manifest/document.ts";
import type { Fields } from "./fields.ts";
import { translateIcuRegex } from "./icu-regex.ts";
import { type PackageContext, readBehavior } from "./read-behavior.ts";

const REQUIREMENT =
  /^!?(text|copy|cut|paste|formatting|html|(http)?urls?|isurl|emails?|paths?|option-.+=.*)$/is;

function spellModifier(key: string, value: unknown): string[] {
  const name = key.replace(" ", "-");
  if (typeof value === "boolean") return [value ? name : `${name}=0`];
  const isNumber = typeof value === "number" || (typeof value === "string" && value !== "");
  return isNumber && Number.isFinite(Number(value)) ? [`${name}=${Number(value)}`] : [];
}

/** An action's icon as one specifier, with the modifiers that stand beside it as keys. */
function readIcon(fields: Fields, { files }: PackageContext): string | undefined {
  const icon = fields.text("icon");
  if (!icon) return undefined;
  const [options] = fields.children("icon options");
  const modifiers = ICON_KEYS.flatMap((key) =>
    spellModifier(key, fields.get(key) ?? options?.get(key)),
  );
  const named = splitIconFile(icon);
  if (!named) return [...modifiers, icon].join(" ");

  const file = findFile(files, named.file);
  if (file && (files.get(file)?.content.length ?? 0) <= MAX_ICON_BYTES) {
    return [...modifiers, `${named.modifiers}file:${file}`].join(" ");
  }
  const cause = file ? "is larger than 1 MB" : "is not in the package";
  fields.warn("icon", `The icon "${named.file}" ${cause}, so the title shows instead.`);
  return undefined;
}

function readRequirements(fields: Fields): string[] {
  if (fields.get("requirements") === undefined) return ["text"];
  return fields.texts("requirements").filter((requirement) => {
    const isKnown = REQUIREMENT.test(requirement);
    if (!isKnown) {
      fields.warn("requirements", `"${requirement}" is no requirement, and is ignored.`);
    }
    return isKnown;
  });
}

function readRegex(fields: Fields): Pattern | undefined {
  const regex = fields.get("regex");
  if (!isDictionary(regex)) {
    const written = fields.text("regex");
    return written ? fields.parse("regex", () => translateIcuRegex(written)) : undefined;
  }
  // A RegExp that code provided.
  const flags = String(regex["flags"]).replace(/[gy]/g, "");
  return fields.parse("regex", () => ({
    source: new RegExp(String(regex["source"]), flags).source,
    flags,
  }));
}

function spell(step: Step): string {
  return step === "show-bar" ? "popclip-appear" : step;
}

function readStep(fields: Fields, key: string, allowed: readonly Step[]): Step | undefined {
  const written = fields.text(key);
  const step = allowed.find((name) => spell(name) === written?.toLowerCase());
  if (written && !step) {
    fields.warn(
      key,
      `"${written}" is ignored: "${key}" takes one of ${allowed.map(spell).join(", ")}.`,
    );
  }
  return step;
}

function readCheckedApps(fields: Fields): RelatedApp[] {
  return [...fields.children("app"), ...fields.children("apps")]
    .filter((app) => app.flag("check installed"))
    .map((app) => ({
      name: app.text("name") ?? "",
      link: app.text("link") ?? "",
      bundleIdentifiers: [...app.texts("bundle identifiers"), ...app.texts("bundle identifier")],
    }))
    .filter((app) => app.bundleIdentifiers.length > 0);
}

/** What differs between an action in a config and one that code provided. */
export interface ActionOrigin extends PackageContext {
  /** Code cannot give itself a shell script or key presses that the user never agreed to. */
  fromCode: boolean;
}

function readProvidedBehavior(fields: Fields): Behavior | undefined {
  const handler = fields.own["handler"];
  return typeof handler === "string" ? { type: "code", handler } : undefined;
}

export function readAction(fields: Fields, origin: ActionOrigin): Action {
  const behavior = origin.fromCode ? readProvidedBehavior(fields) : readBehavior(fields, origin);
  const submenu = fields.own["submenu"] ? fields.children("submenu") : undefined;
  return {
    identifier: fields.path.length > 0 ? fields.text("identifier") : undefined,
    title: fields.text("title") ?? origin.name,
    icon: readIcon(fields, origin),
    requirements: readRequirements(fields),
    regex: readRegex(fields),
    requiredApps: fields.texts("required apps"),
    excludedApps: fields.texts("excluded apps"),
    checkedApps: readCheckedApps(fields),
    behavior,
    before: readStep(fields, "before", BEFORE_STEPS),
    after: readStep(fields, "after", AFTER_STEPS),
    submenu: submenu?.map((child) => readAction(child, origin)),
    provider: origin.fromCode ? fields.text("provider") : undefined,
    separator: fields.flag("separator") || undefined,
    stayVisible: fields.flag("stay visible"),
    captureHtml: fields.flag("capture html"),
    captureRtf: fields.flag("capture rtf"),
    restorePasteboard: fields.flag("restore pasteboard"),
    wantsPrimaryDisplay: fields.flag("wants primary display"),
    wantsInitialDisplay: fields.flag("wants initial display"),
  };
}
