import {
  type Awaitable,
  codeOf,
  decodeText,
  type Files,
  type JsonObject,
  messageOf,
} from "@tabext/sdk";
import { findRepeatedJsonKeys } from "../../../sdk/shared/syntax-faults.ts";
import { fileFingerprint, fingerprint } from "./fingerprint.ts";
import { JsonFormatter } from "./format-json.ts";
import { fileTimestamp, parseVersioned } from "./json.ts";

export interface FileFormat<Data> {
  /** The file is `$DATA/NAME.json`. */
  name: string;
  version: number;
  empty: Data;
  /** Throws the code `invalid` when the document is damaged. */
  read(document: JsonObject): Awaitable<Data>;
  /** Names what {@link read} has left out. */
  ignoredIn?(document: JsonObject, data: Data, path: string): string[];
}

type Reading<Data> =
  { state: "good"; data: Data } | { state: "missing" } | { state: "damaged"; cause: string };

/**
 * A JSON file that loses nothing: written atomically under a lock, recovered from its last good
 * copy, and never overwritten when a newer Tabext wrote it. Its data is immutable.
 */
export class SafeFile<Data extends JsonObject> {
  readonly path: string;
  readonly #copyPath: string;
  readonly #files: Files;
  readonly #format: FileFormat<Data>;
  readonly #onNotice: (notice: string) => Promise<void>;
  readonly #formatter = new JsonFormatter();
  readonly #listeners = new Set<() => Awaitable<void>>();
  /** While the content is the same, so is the object: callers compare by identity. */
  #known: { content: string; data: Data; stamp: string | undefined } | undefined;
  /** The fingerprint of the content that listeners last heard of. */
  #announced: string | undefined;
  #saving: Promise<void> | undefined;
  #isWatched = false;

  constructor(files: Files, format: FileFormat<Data>, onNotice: (notice: string) => Promise<void>) {
    this.path = `$DATA/${format.name}.json`;
    this.#copyPath = `$DATA/${format.name}.last-good.json`;
    this.#files = files;
    this.#format = format;
    this.#onNotice = onNotice;
  }

  async read(): Promise<Data> {
    // A change can leave the size and the time as they were. The watcher sees that one.
    const stamp = this.#isWatched ? await this.#stampOf(this.path) : undefined;
    if (stamp !== undefined && stamp === this.#known?.stamp) return this.#known.data;
    const reading = await this.#readFile(this.path);
    if (reading.state === "good") return reading.data;
    const isNew = reading.state === "missing" && !(await this.#files.stat(this.#copyPath));
    if (isNew) return this.#format.empty;
    return this.#files.withLock(this.path, () => this.#readOrRecover());
  }

  /** Applies a change to what is on disk now. Once it resolves, the change survives a crash. */
  async update(change: (data: Data) => Awaitable<Data>): Promise<Data> {
    const saving = this.#files.withLock(this.path, async () => {
      const current = await this.#readOrRecover();
      const changed = await change(current);
      if (changed !== current) await this.#write(changed);
      return { before: current, after: changed };
    });
    this.#saving = Promise.allSettled([saving]).then(() => undefined);
    const { before, after } = await saving;
    if (after !== before) await this.#announce(this.fingerprintOf(after));
    return after;
  }

  /** The fingerprint of the file that holds this data, if it was the last one read or written. */
  fingerprintOf(data: Data): string | undefined {
    return data === this.#known?.data ? this.#known.content : undefined;
  }

  /** Hears this process's changes and, after {@link watch}, those of others. */
  onChange(listener: () => Awaitable<void>): void {
    this.#listeners.add(listener);
  }

  async watch(): Promise<void> {
    await this.#files.watch(this.path, () => void this.#announceIfNew());
    this.#isWatched = true;
  }

  /** The watcher sees this process's own saves too, which listeners have heard of. */
  async #announceIfNew(): Promise<void> {
    await this.#saving;
    const content = await this.#files.readBytes(this.path).then(fileFingerprint, () => undefined);
    if (this.#known && content !== this.#known.content) this.#known.stamp = undefined;
    if (content === undefined || content !== this.#announced) await this.#announce(content);
  }

  async #announce(content: string | undefined): Promise<void> {
    this.#announced = content;
    await Promise.allSettled([...this.#listeners].map(async (listener) => listener()));
  }

  async #stampOf(path: string): Promise<string | undefined> {
    const info = await this.#files.stat(path);
    return info && `${path} ${info.size} ${info.modified}`;
  }

  async #readFile(path: string): Promise<Reading<Data>> {
    const stamp = await this.#stampOf(path);
    const bytes = await this.#files.readBytes(path).catch((error) => {
      if (codeOf(error) !== "not-found") throw error;
    });
    if (bytes === undefined) return { state: "missing" };
    const content = fileFingerprint(bytes);
    if (content === this.#known?.content) {
      this.#known.stamp = stamp;
      return { state: "good", data: this.#known.data };
    }
    // Someone now sees other content, so even a return to the announced one is news.
    this.#announced = undefined;
    try {
      const shownPath = await this.#files.resolve(path);
      const document = await parseVersioned(bytes, this.#format.version, shownPath);
      const data = await this.#format.read(document);
      this.#known = { content, data, stamp };
      if (path === this.path) await this.#checkEditByHand(bytes, document, data);
      return { state: "good", data };
    } catch (error) {
      if (codeOf(error) === "invalid") return { state: "damaged", cause: messageOf(error) };
      throw error;
    }
  }

  /** The next save would drop what was not read, so the file is kept as it is, with a notice. */
  async #checkEditByHand(bytes: Uint8Array, document: JsonObject, data: Data): Promise<void> {
    // A save leaves two equal files, which spares a large library this second pass.
    if ((await this.#files.stat(this.#copyPath))?.size === bytes.length) return;
    const name = `${this.#format.name}.json`;
    const faults = [
      ...findRepeatedJsonKeys(decodeText(bytes)).map(({ message }) => `${name}: ${message}`),
      ...(this.#format.ignoredIn?.(document, data, name) ?? []),
    ];
    if (faults.length === 0) return;
    const aside = this.path.replace(/json$/, `edited-${fingerprint(bytes)}.json`);
    // On a full disk the file must still serve.
    if (!(await this.#files.stat(aside))) await this.#files.write(aside, bytes).catch(() => {});
    const isKept = (await this.#files.stat(aside)) !== undefined;
    if (isKept) faults.push(`The file is kept as ${await this.#files.resolve(aside)}`);
    await this.#onNotice(faults.join(" "));
  }

  async #readOrRecover(): Promise<Data> {
    const reading = await this.#readFile(this.path);
    if (reading.state === "good") return reading.data;
    const copy = await this.#readFile(this.#copyPath);
    if (reading.state === "missing" && copy.state === "missing") return this.#format.empty;

    const details =
      reading.state === "damaged"
        ? ` ${reading.cause} It is kept as ${await this.#setAside(this.path)}`
        : "";
    if (copy.state === "damaged") await this.#setAside(this.#copyPath);
    // On a full disk the copy still serves, and the next read tries again.
    if (copy.state === "good") await this.#write(copy.data).catch(() => undefined);

    const outcome =
      copy.state === "good" ? "has been recovered from its last good copy" : "has no good copy";
    await this.#onNotice(
      `${this.#format.name}.json was ${reading.state}, and ${outcome}.${details}`,
    );
    return copy.state === "good" ? copy.data : this.#format.empty;
  }

  async #setAside(path: string): Promise<string> {
    const aside = path.replace(/json$/, `damaged-${fileTimestamp()}.json`);
    await this.#files.rename(path, aside);
    return this.#files.resolve(aside);
  }

  async #write(data: Data): Promise<void> {
    const bytes = await this.#formatter.format({ version: this.#format.version, ...data });
    await this.#files.write(this.path, bytes);
    this.#known = { content: fileFingerprint(bytes), data, stamp: await this.#stampOf(this.path) };
    // The change is saved by now, so a disk with no room for the copy must not deny it.
    await this.#files.write(this.#copyPath, bytes).catch(() => undefined);
  }
}
