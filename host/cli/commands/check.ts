import type { Command } from "commander";
import { verifyFiles } from "../../../signing/signature.ts";
import {
  publisherOf,
  type SignatureState,
  signatureState,
  type Trust,
} from "../../../signing/trust.ts";
import { openInstalled } from "../../app/packages.ts";
import { printable } from "../../base/quoting.ts";
import { compileAll } from "../../packages/compile/package-code.ts";
import { inspect } from "../../packages/inspect.ts";
import { describeProblem, problemsOf } from "../../packages/package-error.ts";
import type { InstalledPackage } from "../../packages/package.ts";
import { whyNotHere } from "../../packages/runs-here.ts";
import { inSource, readSource } from "../../packages/source.ts";
import { permissionsOf } from "../../permissions/implied.ts";
import { printJson } from "../output.ts";

/** What is not known of a package that does not load is `null`. */
interface Verdict {
  path: string;
  ok: boolean;
  identifier: string | null;
  name: string | null;
  version: string | null;
  signature: SignatureState;
  publisher: string | null;
  permissions: string[];
  runsHere: boolean;
  problems: string[];
}

async function judge(
  path: string,
  trust: Trust,
  installed: readonly InstalledPackage[],
): Promise<Verdict> {
  const verdict: Verdict = {
    path,
    ok: false,
    identifier: null,
    name: null,
    version: null,
    signature: "unsigned",
    publisher: null,
    permissions: [],
    runsHere: false,
    problems: [],
  };
  try {
    const source = await readSource(path);
    const verification = verifyFiles(source.files);
    verdict.signature = signatureState(verification, trust);
    verdict.publisher = publisherOf(verification) ?? null;

    const { manifest, problems } = await inspect(source, trust);
    const { identifier, name, version } = manifest;
    Object.assign(verdict, { identifier, name, version });
    verdict.permissions = permissionsOf(manifest, installed);
    verdict.problems.push(...problems.map(describeProblem));

    await inSource(source, () => compileAll(manifest, source.files));
    verdict.ok = true;
    const obstacles = whyNotHere(manifest.actions);
    verdict.runsHere = obstacles.length === 0;
    verdict.problems.push(...obstacles);
  } catch (error) {
    verdict.problems.unshift(...problemsOf(error).map(describeProblem));
  }
  return verdict;
}

function describe(verdict: Verdict): string {
  const { path, ok, name, version, identifier, signature, permissions, problems } = verdict;
  const heading = ok ? `${name} ${version} (${identifier}) loads, ${signature}` : "does not load";
  const details = ok ? [`permissions: ${permissions.join(", ") || "none"}`, ...problems] : problems;
  return [`${path}: ${heading}`, ...details.map((line) => `  ${line}`)].join("\n");
}

async function check(paths: string[], options: { json?: boolean }): Promise<void> {
  const { store } = openInstalled();
  const [trust, installed] = [await store.trust(), await store.list()];
  const verdicts: Verdict[] = [];
  for (const path of paths) verdicts.push(await judge(path, trust, installed));
  if (options.json) printJson(verdicts);
  else console.log(printable(verdicts.map(describe).join("\n")));
  if (verdicts.some(({ ok }) => !ok)) process.exitCode = 1;
}

export default function define(command: Command): void {
  command
    .description("Load and compile packages without installing or running them")
    .argument("<paths...>", "folders, archives or snippet files")
    .option("--json", "print the findings as JSON")
    .addHelpText(
      "after",
      "\nExits with 1 when one does not load.\n\nExample:\n  tabext check Weather.tabext --json",
    )
    .action(check);
}
