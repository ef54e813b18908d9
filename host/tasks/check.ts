import { verifyFiles } from "../../signing/signature.ts";
import {
  publisherOf,
  type SignatureState,
  signatureState,
  type Trust,
} from "../../signing/trust.ts";
import type { PackageStore } from "../install/store.ts";
import { compileAll } from "../packages/compile/package-code.ts";
import { inspect } from "../packages/inspect.ts";
import { describeProblem, problemsOf } from "../packages/package-error.ts";
import type { InstalledPackage } from "../packages/package.ts";
import { whyNotHere, whyNotThisSystem } from "../packages/runs-here.ts";
import { inSource, readSource } from "../packages/source.ts";
import { permissionsOf } from "../permissions/implied.ts";

/** What is not known of a package that does not load is `null`. */
export interface Verdict {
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
    const otherSystem = whyNotThisSystem(manifest);
    const obstacles = otherSystem ? [otherSystem] : whyNotHere(manifest.actions);
    verdict.runsHere = obstacles.length === 0;
    verdict.problems.push(...obstacles);
  } catch (error) {
    verdict.problems.unshift(...problemsOf(error).map(describeProblem));
  }
  return verdict;
}

/** Loads and compiles packages, without installing or running them. */
export async function checkPackages(
  store: PackageStore,
  paths: readonly string[],
): Promise<Verdict[]> {
  const [trust, installed] = [await store.trust(), await store.list()];
  const verdicts: Verdict[] = [];
  for (const path of paths) verdicts.push(await judge(path, trust, installed));
  return verdicts;
}
