import {
  type ConfigEdit,
  type ConfigPath,
  decodeText,
  type Json,
  type JsonObject,
  messageOf,
  type Problem,
  TabextError,
} from "@tabext/sdk";
import { setImmediate as nextTurn } from "node:timers/promises";
import { remove } from "../os/held-files.ts";
import { withLock } from "../os/lock.ts";
import { writeAtomically } from "../storage/atomic-write.ts";
import { editConfig, textOfKey } from "./jsonc-edit.ts";
import { createLocator, findRepeatedKeys, member, parseConfig, type Place } from "./jsonc.ts";
import { encodeLike, readSavedText } from "./saved-text.ts";

/** A JSON file that people edit. While it is broken, its last good content stays in force. */
export class ConfigFile {
  readonly path: string;
  exists = false;
  /** Why it cannot be read now. */
  fault: Problem | undefined;
  /** Why its text is probably garbled. It is used all the same, but never edited. */
  doubt: Problem | undefined;
  /** Keeps the last good content through a restart. */
  readonly #lastGoodPath: string | undefined;
  /** While it has `repeats`, it is used but never edited either. */
  #good: { text: string; value: JsonObject; repeats: Problem[] } | undefined;
  #locate: ((path: ConfigPath) => Place) | undefined;

  constructor(path: string, lastGoodPath?: string) {
    this.path = path;
    this.#lastGoodPath = lastGoodPath;
  }

  /** It is broken, and there is no earlier content to go on with. */
  get isUnusable(): boolean {
    return this.fault !== undefined && this.#good === undefined;
  }

  get problems(): Problem[] {
    const repeats = this.fault ? [] : (this.#good?.repeats ?? []);
    return [this.fault, this.doubt, ...repeats].filter((problem) => problem !== undefined);
  }

  /** Its top-level keys, as they are written. */
  get keys(): string[] {
    return Object.keys(this.#good?.value ?? {});
  }

  get(key: string): Json | undefined {
    return member(this.#good?.value, key);
  }

  textOf(key: string): string | undefined {
    return this.#good && textOfKey(this.#good.text, key);
  }

  placeOf(path: ConfigPath): Pick<Problem, "file" | "line" | "column"> {
    // The lines of the last good text are not those of a broken file.
    if (this.#good === undefined || this.fault) return { file: this.path };
    this.#locate ??= createLocator(this.#good.text);
    return { file: this.path, ...this.#locate(path) };
  }

  /** Tells whether anything has changed. */
  async load(): Promise<boolean> {
    const snapshot = (): unknown[] => [
      this.#good?.text,
      this.exists,
      JSON.stringify(this.problems),
    ];
    const before = snapshot();
    try {
      const saved = await readSavedText(this.path);
      this.doubt = saved?.doubt;
      await this.#take(saved?.text);
    } catch (error) {
      this.exists = true;
      this.doubt = undefined;
      await this.#fallBack();
      this.fault = { severity: "error", file: this.path, message: messageOf(error) };
    }
    return snapshot().some((part, index) => part !== before[index]);
  }

  async edit(edits: readonly ConfigEdit[]): Promise<void> {
    await withLock(this.path, async () => {
      const saved = await readSavedText(this.path).catch((error: unknown) =>
        this.#refuseEdit(messageOf(error)),
      );
      const { text = "", bytes = new Uint8Array(), doubt } = saved ?? {};
      if (doubt) this.#refuseEdit(doubt.message, doubt.line);
      const current = text.trim() === "" ? { value: {} } : parseConfig(text);
      if ("fault" in current) this.#refuseEdit(current.fault, current.place.line);
      const [repeat] = findRepeatedKeys(text, current.value);
      if (repeat) this.#refuseEdit(repeat.message, repeat.line);

      // Each step passes over the whole file, and keys get their turn in between.
      await nextTurn();
      const edited = encodeLike(bytes, await editConfig(text, edits));
      await nextTurn();
      if (edited === undefined || "fault" in parseConfig(decodeText(edited))) {
        throw new TabextError("failed", `${this.path} cannot be edited in place. Edit it by hand.`);
      }
      await writeAtomically(this.path, edited);
    });
  }

  #refuseEdit(cause: string, line?: number): never {
    const place = line === undefined ? this.path : `${this.path}:${line}`;
    throw new TabextError("invalid", `${place}: ${cause} Mend it first.`);
  }

  async #take(text: string | undefined): Promise<void> {
    this.exists = text !== undefined;
    this.fault = undefined;
    if (text !== undefined && text === this.#good?.text) return;
    const lastGoodText = this.#good?.text ?? (await this.#readLastGood());

    // An editor empties a file before it writes, so only a file that never had content may be blank.
    if (text === undefined || (text.trim() === "" && lastGoodText === undefined)) {
      this.#good = undefined;
      if (lastGoodText !== undefined) await this.#keepLastGood(undefined);
      return;
    }

    const parsed = parseConfig(text);
    if ("value" in parsed) {
      this.#adopt(text, parsed.value);
      if (text !== lastGoodText) await this.#keepLastGood(text);
      return;
    }

    await this.#fallBack();
    const comfort = this.#good ? " The last good version stays in use." : "";
    const message = parsed.fault + comfort;
    this.fault = { severity: "error", file: this.path, ...parsed.place, message };
  }

  /** After a restart, the last good content is only on disk. */
  async #fallBack(): Promise<void> {
    const text = this.#good ? undefined : await this.#readLastGood();
    const parsed = parseConfig(text ?? "");
    if (text !== undefined && "value" in parsed) this.#adopt(text, parsed.value);
  }

  #adopt(text: string, value: JsonObject): void {
    const repeats = findRepeatedKeys(text, value).map((each) => ({ ...each, file: this.path }));
    this.#good = { text, value, repeats };
    this.#locate = undefined;
  }

  async #readLastGood(): Promise<string | undefined> {
    if (this.#lastGoodPath === undefined) return undefined;
    return (await readSavedText(this.#lastGoodPath).catch(() => undefined))?.text;
  }

  async #keepLastGood(text: string | undefined): Promise<void> {
    const path = this.#lastGoodPath;
    if (path === undefined) return;
    const keeping = text === undefined ? remove(path) : writeAtomically(path, text);
    // A read-only or full disk must not keep the config itself from working.
    await keeping.catch(() => undefined);
  }
}
