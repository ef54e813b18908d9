import { type ActionContext, TabextError } from "@tabext/sdk";
import { join } from "node:path";
import pLimit from "p-limit";
import * as v from "valibot";
import { withDeadline } from "../../base/time-limits.ts";
import type { Extension } from "../../extensions/extension.ts";
import type { Action } from "../../packages/action.ts";
import type { OptionDeclaration, PackageFiles } from "../../packages/package.ts";
import { StoredFile } from "../../storage/stored-file.ts";
import { ACTION_LIMITS } from "./target.ts";

const Description = v.object({
  actions: v.array(v.unknown()),
  provider: v.optional(v.string()),
  options: v.array(v.unknown()),
});
type Description = v.InferOutput<typeof Description>;
const Remembered = v.object({ revision: v.string(), description: v.optional(Description) });

/** What an extension's code adds to its config. */
export interface Provided {
  actions: readonly Action[];
  provider: string | undefined;
  options: readonly OptionDeclaration[];
}

/** Many packages installed at once must not start all their code at once. */
const inTurn = pLimit(2);

/** A module that was started only for this is stopped again, and takes no memory until a click. */
async function askCode(extension: Extension): Promise<Description> {
  const { code, package: owner } = extension;
  const isNeeded = owner.manifest.entry !== undefined || (await code.current()) !== undefined;
  const description = v.parse(Description, await extension.call("actions.describe", {}));
  if (!isNeeded && !description.provider) (await code.current())?.stop();
  return description;
}

async function describe(extension: Extension): Promise<Description> {
  const { revision } = extension.package;
  const file = new StoredFile<v.InferOutput<typeof Remembered>>(
    join(extension.dataFolder, "actions.json"),
    {
      version: 1,
      schema: Remembered,
      empty: () => ({ revision: "" }),
    },
  );
  const remembered = await file.read();
  if (remembered.revision === revision && remembered.description) return remembered.description;

  const description = await inTurn(askCode, extension);
  await file.update((data) => void Object.assign(data, { revision, description }));
  return description;
}

/** The actions that an extension's code makes, remembered so that the bar seldom has to start it. */
class ProvidedActions {
  /** Set once `load` has succeeded. */
  known: Provided | undefined;
  readonly revision: string;
  readonly #extension: Extension;
  #loading: Promise<Provided> | undefined;
  #images: Promise<PackageFiles> | undefined;

  constructor(extension: Extension) {
    this.#extension = extension;
    this.revision = extension.package.revision;
  }

  /** A failure is kept too: code that cannot start is not started again for each selection. */
  load(): Promise<Provided> {
    return (this.#loading ??= this.#load());
  }

  async populate(
    provider: string,
    context: ActionContext,
    options: { inherit: boolean },
  ): Promise<Action[]> {
    const extension = this.#extension;
    if (!extension.package.manifest.actions.provided?.isDynamic) {
      throw new TabextError(
        "denied",
        'A function that makes actions needs the entitlement "dynamic".',
      );
    }
    const described = await withDeadline(
      { who: "The function that makes its actions", seconds: ACTION_LIMITS.populationSeconds },
      (signal) => extension.call("actions.populate", { provider, context }, { signal }),
    );
    return this.#read(described, options);
  }

  async #load(): Promise<Provided> {
    const { actions, provider, options } = await describe(this.#extension);
    const { readExportedOptions } = await import("../../packages/popclip/exported-config.ts");
    this.known = {
      actions: await this.#read(actions, { inherit: true }),
      provider,
      options: options.length > 0 ? await readExportedOptions(options) : [],
    };
    return this.known;
  }

  async #read(described: unknown, options: { inherit: boolean }): Promise<Action[]> {
    const { readProvidedActions } = await import("../../packages/popclip/exported-config.ts");
    const source = this.#extension.package;
    this.#images ??= source
      .readFiles()
      .then((files) => new Map([...files].filter(([path]) => /\.(png|svg)$/i.test(path))));
    return readProvidedActions(
      described,
      { manifest: source.manifest, files: await this.#images },
      options,
    );
  }
}

const byExtension = new WeakMap<Extension, ProvidedActions>();

export function providedBy(extension: Extension): ProvidedActions {
  let provided = byExtension.get(extension);
  if (provided?.revision !== extension.package.revision) {
    provided = new ProvidedActions(extension);
    byExtension.set(extension, provided);
  }
  return provided;
}

/** The options that an extension's code declares, beside those of its config. */
export async function providedOptions(extension: Extension): Promise<readonly OptionDeclaration[]> {
  const { actions, entry } = extension.package.manifest;
  if (!actions.provided) return [];
  const provided = providedBy(extension);
  const loading = provided.load().catch(() => undefined);
  // A main file may ask for its options while it starts, and would then wait for itself.
  return (entry === undefined ? await loading : provided.known)?.options ?? [];
}
