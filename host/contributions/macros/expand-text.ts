import { type ExpandedText, type Field, type Resolution, TabextError } from "@tabext/sdk";
import type { Configuration } from "../../config/configuration.ts";
import { isInUse } from "../../engine/popup/sidebar.ts";
import type { Entry, SourceInfo } from "../../engine/search/item-index.ts";
import { findByKey, offeredIn } from "../../engine/search/shelf.ts";
import { toText } from "../../engine/templates/pieces.ts";
import { findTrigger, keysIn } from "../../engine/templates/tokens.ts";
import type { Candidate } from "../../engine/typing/abbreviations.ts";
import { activate } from "../../extensions/activation.ts";
import type { Catalog } from "../sources/catalog.ts";
import type { Source } from "../sources/source.ts";
import { type Counted, rowOf } from "../usage.ts";
import { type Circumstances, Expansion } from "./expansion.ts";
import type { MacroParts } from "./macro-runner.ts";

const LONGEST_OUTPUT = 100_000_000;
const KEYS_AS_TEXT = new Map(Object.entries({ tab: "\t", enter: "\n", return: "\n", space: " " }));

/** What a token's start turns into, and how many of its characters that takes. */
interface Replacement extends Omit<Counted, "typed"> {
  length: number;
}

/** A live source's answer, and whose it is. */
interface Resolved extends Resolution {
  source: SourceInfo;
}

export interface TextParts extends MacroParts {
  catalog: Catalog;
  configuration: Configuration;
}

/** Expands outside any app: for the command line, and for a whole field at once. */
export class TextExpander {
  /** Each token that {@link text} has replaced. */
  readonly uses: Counted[] = [];
  readonly #parts: TextParts;
  readonly #circumstances: Circumstances;
  readonly #warnings = new Set<string>();
  /** One label is asked once for the whole text. */
  readonly #answers = new Map<string, string>();
  readonly #resolutions = new Map<string, Resolved | undefined>();

  constructor(parts: TextParts, circumstances: Circumstances) {
    this.#parts = parts;
    this.#circumstances = { ...circumstances, now: circumstances.now ?? new Date() };
  }

  async item(candidate: Candidate): Promise<ExpandedText> {
    return this.#result(await this.#render(candidate));
  }

  /** Gives nothing unless the whole text is an abbreviation. */
  async abbreviation(text: string): Promise<ExpandedText | undefined> {
    const { catalog } = this.#parts;
    const match = catalog.abbreviations.matchWhole(
      text,
      offeredIn(catalog.sources, this.#circumstances.app),
    );
    const [first, ...others] = match?.candidates ?? [];
    if (first === undefined) return undefined;
    if (others.length > 0) {
      this.#warnings.add(
        `Several snippets share this abbreviation. "${first.entry.item.key}" is used.`,
      );
    }
    return this.#result(await this.#render(first, text));
  }

  /** Replaces each token after a trigger. What comes out is never scanned again. */
  async text(text: string): Promise<ExpandedText> {
    const { trigger } = this.#parts.configuration;
    let output = "";
    let position = 0;
    let endOfUnknown = 0;
    for (let found; (found = findTrigger(text, position, trigger));) {
      const { before, token } = found;
      const replacement = token
        ? await this.#replace(token, found.position > endOfUnknown)
        : undefined;
      if (token && replacement) {
        this.uses.push({ ...replacement, typed: trigger + token.slice(0, replacement.length) });
      }
      if (token === undefined || replacement) {
        output += before + (replacement?.text ?? "");
        position = found.position + (replacement?.length ?? 0);
      } else {
        // A key may still follow inside the token, as in `;;;sig`.
        endOfUnknown = found.position + token.length;
        output += before + trigger.slice(0, 1);
        position = found.position - trigger.length + 1;
      }
      if (output.length > LONGEST_OUTPUT) {
        throw new TabextError(
          "limit",
          "The expanded text would be longer than 100 million characters.",
        );
      }
    }
    return this.#result(output + text.slice(position));
  }

  #result(text: string): ExpandedText {
    return { text, warnings: [...this.#warnings] };
  }

  /** An item's key wins over what a live source makes of the token, and a source that must first load comes last. */
  async #replace(token: string, mayResolve: boolean): Promise<Replacement | undefined> {
    const { catalog, configuration } = this.#parts;
    const keys = keysIn(token, configuration.trigger);
    const steady = this.#firstItem(catalog.steadySources, keys);
    const isWholeToken = steady && !/[\p{L}\p{N}]/u.test(token.slice(steady.item.key.length));
    const resolution = isWholeToken || !mayResolve ? undefined : await this.#resolve(token);

    const entry =
      resolution?.text === undefined ? (steady ?? (await this.#loadedItem(keys))) : undefined;
    if (entry) {
      const text = await this.#render({ entry });
      return { ...rowOf(entry), text, length: entry.item.key.length };
    }
    for (const warning of resolution?.warnings ?? []) this.#warnings.add(warning);
    if (resolution?.text === undefined) return undefined;
    const { source, countedAs = "", text } = resolution;
    return { source, key: countedAs, text, length: token.length };
  }

  #firstItem(sources: readonly Source[], keys: readonly string[]): Entry | undefined {
    const entries = keys.map((key) => findByKey(sources, key, this.#circumstances.app));
    return entries.find((entry) => entry !== undefined && !entry.item.continues);
  }

  #searchedSources(): Source[] {
    const { shelves, providers } = this.#parts.catalog.stock();
    return shelves.filter((source) => !source.info.scopedOnly && isInUse(source, providers));
  }

  async #loadedItem(keys: readonly string[]): Promise<Entry | undefined> {
    if (!/^[\p{L}\p{N}]/u.test(keys[0] ?? "")) return undefined;
    await activate(this.#parts.registry.extensions, "start");
    const sources = this.#searchedSources().filter(({ asked }) => asked !== "always");
    await Promise.all(sources.map((source) => source.load()));
    return this.#firstItem(sources, keys);
  }

  async #resolve(token: string): Promise<Resolved | undefined> {
    if (this.#resolutions.has(token)) return this.#resolutions.get(token);
    const resolvers = this.#searchedSources().filter(({ asked }) => asked === "always");
    const answers = await Promise.all(
      resolvers.map(async (source) => {
        const answer = await source.resolve(token, undefined);
        return answer && { ...answer, source: source.info };
      }),
    );
    const resolution = answers.find((each) => each?.text !== undefined) ?? answers.find(Boolean);
    this.#resolutions.set(token, resolution);
    return resolution;
  }

  async #render(candidate: Candidate, typed?: string): Promise<string> {
    const expansion = new Expansion(this.#parts, candidate, { ...this.#circumstances, typed });
    expansion.begin();
    await this.#ask(await expansion.fields(), candidate.entry);
    const { pieces, warnings } = await expansion.render(this.#answers);
    for (const warning of warnings) this.#warnings.add(warning);
    return toText(pieces, (combo) => {
      const text = KEYS_AS_TEXT.get(combo.trim().toLowerCase());
      if (text === undefined) {
        this.#warnings.add(`The key press "${combo}" has no text, and is left out.`);
      }
      return text ?? "";
    });
  }

  async #ask(all: readonly Field[], { item, source }: Entry): Promise<void> {
    const fields = all.filter(({ label }) => !this.#answers.has(label));
    if (fields.length === 0) return;
    const form = { title: item.label ?? item.key, from: source.title, fields };
    const values = await this.#circumstances.frontend.dialogs.prompt(form);
    if (values === undefined) throw new TabextError("cancelled", "The form was cancelled.");
    for (const [label, value] of Object.entries(values)) this.#answers.set(label, value);
  }
}
