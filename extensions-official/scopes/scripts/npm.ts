import { type Problem, TabextError } from "@tabext/sdk";
import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import * as v from "valibot";
import { describeJsonFault } from "../../../sdk/shared/syntax-faults.ts";
import type { Listing } from "../listing.ts";
import { readScriptFile, rootNames, watchRoot } from "../project-files.ts";
import { commandItems } from "./target.ts";

const MANAGER_BY_FILE = new Map([
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
  ["package-lock.json", "npm"],
  ["pnpm-workspace.yaml", "pnpm"],
]);

const PackageJson = v.object({
  scripts: v.fallback(v.record(v.string(), v.unknown()), {}),
  packageManager: v.fallback(v.string(), ""),
});

function parsePackageJson(path: string, text: string): v.InferOutput<typeof PackageJson> {
  const errors: ParseError[] = [];
  const parsed = v.safeParse(PackageJson, parse(text, errors, { allowTrailingComma: true }));
  const [fault] = errors;
  if (!fault && parsed.success) return parsed.output;
  const line = text.slice(0, fault?.offset ?? 0).split("\n").length;
  const cause = fault
    ? describeJsonFault(printParseErrorCode(fault.error))
    : "It must be one object.";
  throw new TabextError("invalid", `${path}:${line}: ${cause}`);
}

function packageManager(declared: string, names: readonly string[]): string {
  const locked = [...MANAGER_BY_FILE].find(([file]) => names.includes(file));
  return /^(npm|pnpm|yarn|bun)\b/.exec(declared)?.[1] ?? locked?.[1] ?? "npm";
}

export const npmListing: Listing = {
  source: "npm",
  category: "scripts",

  async list(scan) {
    const path = `${scan.root}/package.json`;
    const warnings: Problem[] = [];
    const text = await readScriptFile(scan.tabext.files, path, warnings);
    await scan.tabext.ui.setProblems("npm encoding", warnings);
    if (text === undefined) return [];
    const { scripts, packageManager: declared } = parsePackageJson(path, text);
    const targets = Object.entries(scripts).flatMap(([name, body]) =>
      typeof body === "string" ? { name, description: body } : [],
    );
    const manager = packageManager(declared, await rootNames(scan));
    return commandItems(`${manager} run`, "script", targets);
  },

  watch: (scan, onChange) => watchRoot(scan, /^package\.json$|lock|^pnpm-/, onChange),
};
