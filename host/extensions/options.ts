import { type OptionValue, TabextError } from "@tabext/sdk";
import { join } from "node:path";
import * as v from "valibot";
import { describeRule, fitted, readBoolean } from "../packages/option-rule.ts";
import type { Manifest, OptionDeclaration } from "../packages/package.ts";
import type { SecretStore } from "../storage/secret-store.ts";
import { StoredFile } from "../storage/stored-file.ts";

export type OptionValues = Record<string, OptionValue>;

const Stored = v.object({
  values: v.record(v.string(), v.union([v.string(), v.boolean()])),
  /** The keys whose values the extension set itself. No permission rests on those. */
  setByCode: v.optional(v.array(v.string())),
  /** Secrets lie elsewhere. This changes with them, so that a running host notices. */
  secretsChangedAt: v.optional(v.number()),
});

function holdsValue({ type }: OptionDeclaration): boolean {
  return type !== "heading";
}

/** A value that its option does not take. It never quotes the value, which may be a secret. */
export class UnfitValue extends TabextError {
  /** What follows "must be". */
  readonly allowed: string;

  constructor({ identifier }: OptionDeclaration, allowed: string) {
    super("invalid", `The option "${identifier}" must be ${allowed}.`);
    this.allowed = allowed;
  }
}

/** Turns what the user wrote into a value of the option's type, or says why it is none. */
function toOptionValue(option: OptionDeclaration, written: OptionValue): OptionValue {
  const text = String(written);
  const refuse = (allowed: string): never => {
    throw new UnfitValue(option, allowed);
  };
  if (option.type === "boolean") {
    return readBoolean(text) ?? refuse("true or false");
  }
  const { values = [], rule } = option;
  if (option.type !== "multiple" || option.allowOther || (option.allowNone && text === "")) {
    if (rule === undefined || values.includes(text)) return text;
    return fitted(text, rule) ?? refuse(describeRule(rule));
  }
  const sameButForCase = values.find((value) => value.toLowerCase() === text.toLowerCase());
  return values.includes(text) ? text : (sameButForCase ?? refuse(`one of ${values.join(", ")}`));
}

/** One extension's options. Secret ones are in the secret store, and passwords are never kept. */
export class ExtensionOptions {
  /** Those of the config, and after {@link learn} those that its code declares. */
  declarations: readonly OptionDeclaration[];
  readonly #manifest: Manifest;
  readonly #folder: string;
  readonly #secrets: SecretStore;
  readonly #file: StoredFile<v.InferOutput<typeof Stored>>;
  #stored: v.InferOutput<typeof Stored> = { values: {} };
  #overrides: OptionValues = {};

  constructor(manifest: Manifest, dataFolder: string, secrets: SecretStore) {
    this.#manifest = manifest;
    this.declarations = manifest.options;
    this.#folder = dataFolder;
    this.#secrets = secrets;
    const format = { version: 1, schema: Stored, empty: () => ({ values: {} }) };
    this.#file = new StoredFile(join(dataFolder, "options.json"), format);
  }

  async load(): Promise<void> {
    if (this.#mayHaveOptions()) this.#stored = await this.#file.read();
  }

  watch(onChange: () => void): () => void {
    return this.#mayHaveOptions() ? this.#file.watch(onChange) : () => undefined;
  }

  /** Takes in the options that only its code declares. */
  learn(provided: readonly OptionDeclaration[]): void {
    const isOverridden = ({ identifier }: OptionDeclaration): boolean =>
      provided.some((option) => option.identifier === identifier);
    this.declarations = [
      ...this.#manifest.options.filter((each) => !isOverridden(each)),
      ...provided,
    ];
  }

  declaration(id: string): OptionDeclaration {
    const options = this.declarations.filter(holdsValue);
    const found = options.find(({ identifier }) => identifier === id);
    if (found) return found;
    const known = options.map(({ identifier }) => identifier).join(", ") || "none";
    const cause = `${this.#manifest.name} has no option "${id}". Its options: ${known}.`;
    throw new TabextError("not-found", cause);
  }

  /** What the user has set, without secrets. */
  chosen(): OptionValues {
    const { setByCode = [] } = this.#stored;
    return this.#valuesOf(
      this.declarations.filter((each) => !setByCode.includes(this.#keyOf(each))),
    );
  }

  #valuesOf(options: readonly OptionDeclaration[]): OptionValues {
    const entries = options.flatMap((option) => {
      const value = this.#overrides[option.identifier] ?? this.#storedValue(option);
      return value === undefined ? [] : [[option.identifier, value] as const];
    });
    return Object.fromEntries(entries);
  }

  /** Every value or default. Secrets are empty. */
  current(): OptionValues {
    const options = this.declarations.filter(holdsValue);
    const defaults = options.map((option) => [option.identifier, option.defaultValue] as const);
    return { ...Object.fromEntries(defaults), ...this.#valuesOf(this.declarations) };
  }

  async withSecrets(): Promise<OptionValues> {
    const values = this.current();
    for (const option of this.declarations) {
      if (option.type !== "secret" || Object.hasOwn(this.#overrides, option.identifier)) continue;
      const key = `option:${this.#keyOf(option)}`;
      values[option.identifier] = (await this.#secrets.get(this.#folder, key)) ?? "";
    }
    return values;
  }

  /** Every value or default. A secret or a password is only said to be set or not. */
  async withoutSecrets(): Promise<OptionValues> {
    const values = this.current();
    for (const option of this.declarations) {
      const { identifier, type } = option;
      if (type !== "secret" && type !== "password") continue;
      const isStored = await this.#secrets.has(this.#folder, `option:${this.#keyOf(option)}`);
      values[identifier] = isStored || Boolean(values[identifier]);
    }
    return values;
  }

  /** Sets a value for this process alone. */
  override(id: string, written: OptionValue): void {
    this.#overrides[id] = toOptionValue(this.declaration(id), written);
  }

  async set(id: string, written: OptionValue, by: "user" | "code" = "user"): Promise<void> {
    const option = this.declaration(id);
    const value = toOptionValue(option, written);
    if (option.type === "password") return this.override(id, value);

    const key = this.#keyOf(option);
    if (option.type === "secret") {
      if (value === "") await this.#secrets.delete(this.#folder, `option:${key}`);
      else await this.#secrets.set(this.#folder, `option:${key}`, String(value));
    }
    this.#stored = await this.#file.update((stored) => {
      if (option.type === "secret") stored.secretsChangedAt = Date.now();
      else stored.values[key] = value;
      const others = (stored.setByCode ?? []).filter((each) => each !== key);
      stored.setByCode = by === "code" ? [...others, key] : others;
    });
  }

  #mayHaveOptions(): boolean {
    return this.#manifest.options.length > 0 || this.#manifest.actions.provided !== undefined;
  }

  #storedValue(option: OptionDeclaration, key = this.#keyOf(option)): OptionValue | undefined {
    const { values } = this.#stored;
    const value = Object.hasOwn(values, key) ? values[key] : undefined;
    // An update may have given the option another type.
    return typeof value === typeof option.defaultValue ? value : undefined;
  }

  #keyOf({ identifier, per }: OptionDeclaration): string {
    const other = this.declarations.find((option) => option.identifier === per);
    if (other === undefined) return identifier;
    const { identifier: otherId, defaultValue } = other;
    const chosen = this.#overrides[otherId] ?? this.#storedValue(other, otherId) ?? defaultValue;
    return `${identifier}@${chosen}`;
  }
}
