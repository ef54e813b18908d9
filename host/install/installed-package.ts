import { type Problem, TabextError } from "@tabext/sdk";
import { basename, join } from "node:path";
import { revisionOf } from "../../signing/files.ts";
import { isOfficiallySigned, publisherOf, type Trust, trustIn } from "../../signing/trust.ts";
import { compileMain, compileView } from "../packages/compile/package-code.ts";
import type {
  CompiledScript,
  InstalledPackage,
  Manifest,
  PackageFiles,
} from "../packages/package.ts";
import { whyNotThisSystem } from "../packages/runs-here.ts";
import { CacheFile } from "./cache-file.ts";
import type { Scan, ScanTarget } from "./scan.ts";
import { choicesOf, type Layout, type Origin, type State } from "./state.ts";

export interface StoredPackage extends InstalledPackage {
  /** Missing for an official extension. */
  origin: Origin | undefined;
}

export interface Surroundings {
  state: State;
  trust: Trust;
  layout: Layout;
}

/** What is shown of a package that does not load: it contributes nothing. */
function emptyManifest({ folder, installation }: ScanTarget): Manifest {
  return {
    format: installation?.format ?? "tabext",
    identifier: installation?.identifier ?? `org.tabext.${basename(folder)}`,
    name: installation?.name ?? basename(folder),
    version: installation?.version ?? "0.0.0",
    activate: "demand",
    permissions: [],
    items: [],
    sources: [],
    scopes: [],
    macros: [],
    commands: [],
    views: [],
    options: [],
    settings: [],
    consequences: {},
    actions: { list: [] },
  };
}

function describeAlteration(
  { installation }: ScanTarget,
  scan: Scan,
  trust: Trust,
): string | undefined {
  const { verification, revision } = scan;
  if (verification.state === "invalid") return verification.reason;
  if (!installation) {
    return isOfficiallySigned(verification, trust)
      ? undefined
      : "the official key has not signed it";
  }
  return revision === installation.revision ? undefined : "its files are not those installed";
}

function alteredMessage(manifest: Manifest, official: boolean, cause: string): string {
  const remedy = official ? "Build or install Tabext again" : "Install it again";
  return `${manifest.name} has been altered, and does not load: ${cause}. ${remedy}.`;
}

export function toInstalledPackage(
  slot: ScanTarget,
  scan: Scan,
  around: Surroundings,
): StoredPackage {
  const { folder, official, installation } = slot;
  const alteration = describeAlteration(slot, scan, around.trust);
  const loaded = alteration === undefined ? scan.manifest : undefined;
  const manifest = loaded ?? emptyManifest(slot);
  const publisher = installation?.publisher ?? publisherOf(scan.verification);
  const choices = choicesOf(around.state, manifest.identifier);
  const given = new Set([...(installation?.agreed ?? manifest.permissions), ...choices.granted]);

  const problems: Problem[] = scan.problems.map((problem) => {
    return { ...problem, file: join(folder, problem.file ?? "") };
  });
  if (alteration !== undefined) {
    const message = alteredMessage(manifest, official, alteration);
    problems.unshift({ severity: "error", file: folder, message });
  }
  if (installation?.suspended) {
    const message = `${manifest.name} is disabled, since its key ${publisher} was untrusted.`;
    problems.unshift({ severity: "warning", message });
  }

  const otherSystem = whyNotThisSystem(manifest);
  if (otherSystem) problems.unshift({ severity: "warning", message: otherSystem });

  async function readFiles(): Promise<PackageFiles> {
    const files = await (await import("./read-installed.ts")).readInstalled(folder, installation);
    if (loaded && revisionOf(files) === scan.revision) return files;
    throw new TabextError("invalid", alteredMessage(manifest, official, "its files have changed"));
  }

  async function compileMainOnce(): Promise<CompiledScript> {
    const files = await readFiles();
    if (manifest.bundled) return compileMain(manifest, files);
    const path = around.layout.compiledCache(manifest.identifier);
    const cache = new CacheFile<CompiledScript>(path, scan.revision);
    const cached = await cache.read();
    if (cached) return cached;
    const script = await compileMain(manifest, files);
    await cache.write(script);
    return script;
  }

  return {
    manifest,
    folder,
    revision: scan.revision,
    official,
    origin: installation?.origin,
    signature: alteration === undefined ? trustIn(publisher, around.trust) : "invalid",
    publisher,
    problems,
    enabled: loaded !== undefined && choices.enabled && !installation?.suspended && !otherSystem,
    granted: Array.from(given)
      .filter((permission) => !choices.revoked.includes(permission))
      .sort(),
    revoked: choices.revoked,
    readFiles,
    compileMain: compileMainOnce,
    compileView: async (view) => compileView(manifest, await readFiles(), view),
  };
}
