import { join } from "node:path";
import * as v from "valibot";
import { safeName } from "../packages/files/paths.ts";
import { StoredFile } from "../storage/stored-file.ts";

const Strings = v.array(v.string());

/** Where a package came from. Version 1 did not say. */
const Origin = v.variant("type", [
  v.object({ type: v.literal("path"), path: v.string() }),
  v.object({ type: v.picklist(["dropped", "snippet", "bundled", "unknown"]) }),
]);
export type Origin = v.InferOutput<typeof Origin>;

const Installation = v.object({
  identifier: v.string(),
  name: v.string(),
  version: v.string(),
  format: v.picklist(["tabext", "popclip"]),
  /** Its folder under `packages`. Writing this name is what makes an install happen. */
  folder: v.pipe(v.string(), v.regex(/^[a-z0-9][\w.~-]*$/)),
  revision: v.string(),
  /** The paths of its files that have a run bit, since not every disk keeps that. */
  executables: v.optional(Strings),
  origin: v.optional(Origin, { type: "unknown" }),
  publisher: v.optional(v.string()),
  /** Its key was the official one at the time. A local rebuild may have made another since. */
  signedOfficially: v.boolean(),
  /** The permissions that the user consented to. */
  agreed: Strings,
  /** Its key has been untrusted since. */
  suspended: v.boolean(),
});
export type Installation = v.InferOutput<typeof Installation>;

/** What the user has changed about an official or an installed package. */
const Choices = v.object({
  identifier: v.string(),
  enabled: v.boolean(),
  granted: Strings,
  revoked: Strings,
});
export type Choices = v.InferOutput<typeof Choices>;

const State = v.object({
  installed: v.array(Installation),
  choices: v.array(Choices),
  trustedKeys: Strings,
  untrustedKeys: Strings,
});
export type State = v.InferOutput<typeof State>;

export function openState(home: string): StoredFile<State> {
  return new StoredFile(join(home, "packages.json"), {
    version: 2,
    schema: State,
    empty: () => ({ installed: [], choices: [], trustedKeys: [], untrustedKeys: [] }),
    onDamage: ({ file, message }) => console.error(`tabext: ${file}: ${message}`),
  });
}

export function choicesOf(state: State, identifier: string): Choices {
  const made = state.choices.find((choices) => choices.identifier === identifier);
  return made ?? { identifier, enabled: true, granted: [], revoked: [] };
}

export function installationOf(state: State, identifier: string): Installation | undefined {
  return state.installed.find((installation) => installation.identifier === identifier);
}

/** Gives the list without the entry of this identifier. */
export function without<Entry extends { identifier: string }>(
  entries: readonly Entry[],
  identifier: string,
): Entry[] {
  return entries.filter((entry) => entry.identifier !== identifier);
}

/** Where packages and what belongs to them lie in `TABEXT_HOME`. */
export class Layout {
  readonly packages: string;
  readonly manifestCache: string;
  readonly #home: string;

  constructor(home: string) {
    this.#home = home;
    this.packages = join(home, "packages");
    this.manifestCache = join(home, "cache", "manifests");
  }

  data(identifier: string): string {
    return join(this.#home, "data", safeName(identifier));
  }

  compiledCache(identifier: string): string {
    return join(this.#home, "cache", "compiled", safeName(identifier));
  }
}
