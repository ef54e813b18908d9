import { type OptionValue, TabextError } from "@tabext/sdk";
import type { GuestMethods, ParamsOf } from "@tabext/sdk/protocol";
import { os } from "../os/current.ts";
import type { InstalledPackage, OptionDeclaration } from "../packages/package.ts";
import { type PermissionOptions, permissionsInForce } from "../permissions/options.ts";
import { findRevoked, howToGrant } from "../permissions/require.ts";
import type { Sandbox } from "../sandbox/sandbox.ts";
import type { SecretStore } from "../storage/secret-store.ts";
import type { Dialogs } from "./dialogs.ts";
import { ExtensionCode } from "./extension-code.ts";
import type { Effects, Frontend, GuestCallOptions, Invocation } from "./frontend.ts";
import { ExtensionOptions } from "./options.ts";
import type { ProblemOwner, Problems } from "./problems.ts";

export interface Caller {
  extension: Extension;
  /** Aborted when the extension cancels the call or stops. */
  signal: AbortSignal;
}

/** What the host provides for every extension. */
export interface Hosting {
  sandbox: Sandbox;
  /** Answers a call of the SDK. */
  serve(method: string, params: unknown, caller: Caller): Promise<unknown>;
  secrets: SecretStore;
  problems: Problems;
  /** False under a command that ends. */
  resident: boolean;
  /** Where an extension speaks while the user is not calling it from somewhere. */
  frontend(): Frontend;
  log(extension: Extension, level: string, text: string): void;
  providedOptions(extension: Extension): Promise<readonly OptionDeclaration[]>;
  /** The absolute form of a path as that extension writes it. */
  expandPath(path: string, extension: Extension): string;
  /** Stores a permission for good. */
  grant(identifier: string, permission: string): Promise<void>;
}

/** An enabled package: its permissions, its options and its code. */
export class Extension {
  readonly identifier: string;
  /** Its own folder, which outlasts updates. It may not exist yet. */
  readonly dataFolder: string;
  readonly owner: ProblemOwner;
  readonly optionStore: ExtensionOptions;
  readonly code: ExtensionCode;
  /** Replaced when only the user's choices about it have changed. */
  package: InstalledPackage;
  /** If the user had revoked it, its return must not stop the code that is asking for it. */
  beingGranted = "";
  readonly #hosting: Hosting;
  readonly #handedOver = new Set<string>();
  readonly #invocations = new Set<Invocation>();

  constructor(installed: InstalledPackage, dataFolder: string, hosting: Hosting) {
    const { identifier, name, version } = installed.manifest;
    this.identifier = identifier;
    this.package = installed;
    this.dataFolder = dataFolder;
    this.owner = { from: name, extension: identifier };
    this.#hosting = hosting;
    this.optionStore = new ExtensionOptions(installed.manifest, dataFolder, hosting.secrets);
    this.code = new ExtensionCode({
      info: { identifier, name, version, platform: os.name, resident: hosting.resident },
      sandbox: hosting.sandbox,
      compile: () => this.package.compileMain(),
      onCall: (method, params, signal) =>
        hosting.serve(method, params, { extension: this, signal }),
      onLog: (level, text) => hosting.log(this, level, text),
      onFault: (message) =>
        hosting.problems.set(this.owner, "stopped", [{ severity: "error", message }]),
    });
  }

  /** Those in force, paths that the user has handed over included. */
  permissions(): readonly string[] {
    return [...permissionsInForce(this.package.granted, this.#optionValues()), ...this.#handedOver];
  }

  howToRestore(needed: string): string | undefined {
    const revoked = findRevoked(this.package.revoked, needed, {
      options: this.#optionValues(),
      expandPath: (path) => this.#hosting.expandPath(path, this),
    });
    return revoked && howToGrant(this.package, revoked, this.#hosting.resident);
  }

  /** Adds a permission that the user gave by naming a path. */
  async grant(permission: string, { remember }: { remember: boolean }): Promise<void> {
    if (!remember) return void this.#handedOver.add(permission);
    this.beingGranted = permission;
    await this.#hosting.grant(this.identifier, permission).finally(() => (this.beingGranted = ""));
    this.package = { ...this.package, granted: [...this.package.granted, permission] };
  }

  /** The option store, once it knows every option. It may start a module's code. */
  async allOptions(): Promise<ExtensionOptions> {
    this.optionStore.learn(await this.#hosting.providedOptions(this));
    return this.optionStore;
  }

  async options(): Promise<Record<string, OptionValue>> {
    return (await this.allOptions()).withSecrets();
  }

  get isResident(): boolean {
    return this.#hosting.resident;
  }

  /** The user is running one of its macros, actions, commands or views. */
  get isInvoked(): boolean {
    return this.#invocations.size > 0;
  }

  /** Where the user is calling it from, or else the host's own. */
  frontend(): Frontend {
    return [...this.#invocations].at(-1)?.frontend ?? this.#hosting.frontend();
  }

  dialogs(): Dialogs {
    // A form that appeared out of the blue would catch whatever was being typed.
    if (this.isInvoked || !this.#hosting.resident) return this.frontend().dialogs;
    const rule = "can ask only while the user runs one of its macros, actions, commands or views";
    throw new TabextError("denied", `${this.owner.from} ${rule}.`);
  }

  findEffects(): Effects | undefined {
    return [...this.#invocations].findLast((each) => each.effects)?.effects;
  }

  effects(): Effects {
    const effects = this.findEffects();
    if (effects) return effects;
    const rule =
      "can act on the app in front only while the user runs one of its actions or hotkeys";
    throw new TabextError("denied", `${this.owner.from} ${rule}.`);
  }

  /** Starts its code if need be. The answer comes from a stranger: validate it. */
  async call<Name extends keyof GuestMethods>(
    method: Name,
    params: ParamsOf<GuestMethods[Name]>,
    { signal, invocation, patient }: GuestCallOptions = {},
  ): Promise<unknown> {
    // A copy, since one invocation may be behind several calls at once.
    const own = invocation && { ...invocation };
    if (own) this.#invocations.add(own);
    try {
      const isolate = await this.code.start();
      signal?.throwIfAborted();
      return await (patient
        ? isolate.callPatiently(method, params, signal)
        : isolate.call(method, params, signal));
    } catch (error) {
      if (!signal?.aborted) this.#logFailure(error);
      throw error;
    } finally {
      if (own) this.#invocations.delete(own);
    }
  }

  /** Tells its code of an event, only if it is running. */
  notify<Name extends keyof GuestMethods>(
    method: Name,
    params: ParamsOf<GuestMethods[Name]>,
  ): void {
    void this.tell(method, params);
  }

  /** As `notify`, and resolves when its listeners have finished. */
  async tell<Name extends keyof GuestMethods>(
    method: Name,
    params: ParamsOf<GuestMethods[Name]>,
  ): Promise<void> {
    const isolate = await this.code.current();
    await isolate?.call(method, params).catch((error: unknown) => this.#logFailure(error));
  }

  /** Runs once, when its isolate stops for whatever reason. Gives the function that unsubscribes. */
  onStop(cleanUp: () => void): () => void {
    const unsubscribe = this.code.stopped.on(() => {
      unsubscribe();
      cleanUp();
    });
    return unsubscribe;
  }

  #optionValues(): PermissionOptions {
    return { values: this.optionStore.current(), userValues: this.optionStore.chosen() };
  }

  #logFailure(error: unknown): void {
    this.#hosting.log(this, "error", (error instanceof Error && error.stack) || String(error));
  }
}
