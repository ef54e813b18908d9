import { SDK_VERSION } from "@tabext/sdk/schema";
import coerce from "semver/functions/coerce.js";
import satisfies from "semver/functions/satisfies.js";
import valid from "semver/functions/valid.js";
import validRange from "semver/ranges/valid.js";
import type { Manifest } from "../package.ts";
import type { PackageFormat } from "../snippet/marker.ts";
import type { Config } from "./config.ts";
import type { Reporter } from "./document.ts";

const IDENTIFIER = /^[a-z0-9]+([._-][a-z0-9]+)*$/i;
const MAX_NAME_LENGTH = 200;
/** A longer one could push the permissions out of sight in the consent dialog. */
const SHOWN_DESCRIPTION_LENGTH = 500;
/** They could redraw a terminal, or turn the text of the consent dialog round. */
const CONTROL_CHARACTERS = /[\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu;

function oneLine(text: string): string {
  return text.replace(CONTROL_CHARACTERS, " ").trim();
}

function readName(key: string, written: string, report: Reporter): string {
  const name = oneLine(written);
  if (name === "") report.fail([key], `The ${key} must not be empty.`);
  if (name.length > MAX_NAME_LENGTH) {
    report.fail([key], `The ${key} passes the limit of ${MAX_NAME_LENGTH} characters.`);
  }
  return name;
}

function readVersion(written: string, report: Reporter): string {
  const isShort = /^v?\d+(\.\d+){0,2}$/.test(written);
  const version = isShort ? coerce(written, { loose: true })?.version : valid(written);
  return version ?? report.fail(["version"], `"${written}" is no version such as 1.2.0.`);
}

function checkSdk(range: string, report: Reporter): void {
  if (validRange(range) === null) {
    report.fail(["sdk"], `"${range}" is no range of versions, such as ^${SDK_VERSION}.`);
  }
  if (!satisfies(SDK_VERSION, range)) {
    report.fail(["sdk"], `It needs the SDK version ${range}, and this Tabext has ${SDK_VERSION}.`);
  }
}

export function readIdentity(
  config: Config,
  origin: { format: PackageFormat; defaultIdentifier: string },
  report: Reporter,
): Pick<Manifest, "name" | "identifier" | "version" | "description" | "platforms"> {
  if (config.sdk !== undefined) checkSdk(config.sdk, report);
  const name = readName("name", config.name, report);
  const identifier = readName("identifier", config.identifier ?? origin.defaultIdentifier, report);
  if (config.identifier !== undefined && !IDENTIFIER.test(identifier)) {
    const rule =
      "must be letters and digits, with single dots, hyphens or underscores between them";
    // PopClip extensions in circulation break this rule.
    const complain = origin.format === "popclip" ? report.warn : report.fail;
    complain(["identifier"], `The identifier ${JSON.stringify(config.identifier)} ${rule}.`);
  }
  return {
    name,
    identifier,
    platforms: config.platforms,
    version: readVersion(config.version ?? "0.0.0", report),
    description:
      config.description && oneLine(config.description).slice(0, SHOWN_DESCRIPTION_LENGTH),
  };
}
