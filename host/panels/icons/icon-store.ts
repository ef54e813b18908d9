import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import * as v from "valibot";
import type { HttpClient } from "../../net/client.ts";
import { buildPath } from "../../os/paths.ts";
import { writeAtomically } from "../../storage/atomic-write.ts";

export interface IconData {
  body: string;
  width: number;
  height: number;
}

const ICON_NAME = /^([a-z0-9][a-z0-9-]{0,63}):([a-z0-9][a-z0-9-]{0,127})$/;
const FETCH_TIMEOUT_MS = 5000;
const RETRY_AFTER_MS = 60_000;
const MAX_ICON_BYTES = 256 * 1024;
const DEFAULT_SIZE = 16;

const Sized = { width: v.optional(v.number()), height: v.optional(v.number()) };

/** The IconifyJSON format, which bundled sets and the API's answers share. */
const IconSet = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    ...Sized,
    icons: v.record(v.string(), v.object({ ...Sized, body: v.string() })),
    aliases: v.optional(v.record(v.string(), v.object({ parent: v.string() })), {}),
  }),
);
type IconSet = v.InferOutput<typeof IconSet>;

function pick(set: IconSet | undefined, name: string): IconData | undefined {
  const ownName = set?.aliases[name]?.parent ?? name;
  const icon = set && Object.hasOwn(set.icons, ownName) ? set.icons[ownName] : undefined;
  if (!set || !icon) return undefined;
  return {
    body: icon.body,
    width: icon.width ?? set.width ?? DEFAULT_SIZE,
    height: icon.height ?? set.height ?? DEFAULT_SIZE,
  };
}

async function readSet(path: string): Promise<IconSet | undefined> {
  const parsed = v.safeParse(IconSet, await readFile(path, "utf8").catch(() => ""));
  return parsed.success ? parsed.output : undefined;
}

/** Iconify icons: Lucide is bundled, and one of any other set is fetched once and kept. */
export class IconStore {
  readonly #cacheFolder: string;
  readonly #api: string;
  readonly #http: HttpClient;
  readonly #lastTries = new Map<string, { at: number; result: Promise<IconSet | undefined> }>();
  #lucide: IconSet | undefined;

  /** An empty `api` turns fetching off. */
  constructor(cacheFolder: string, api: string, http: HttpClient) {
    this.#cacheFolder = cacheFolder;
    this.#api = api;
    this.#http = http;
  }

  bundled(fullName: string): IconData | undefined {
    if (!fullName.startsWith("lucide:")) return undefined;
    // The popup is waiting, so our own file is spared the validation.
    this.#lucide ??= JSON.parse(readFileSync(buildPath("ui", "lucide.json"), "utf8"));
    return pick(this.#lucide, fullName.slice("lucide:".length));
  }

  async find(fullName: string, offline: boolean): Promise<IconData | undefined> {
    const [, prefix, name] = ICON_NAME.exec(fullName) ?? [];
    if (!prefix || !name) return undefined;
    if (prefix === "lucide") return this.bundled(fullName);
    const path = join(this.#cacheFolder, prefix, `${name}.json`);
    const cached = pick(await readSet(path), name);
    if (cached || offline || !this.#api) return cached;

    let lastTry = this.#lastTries.get(fullName);
    if (!lastTry || Date.now() - lastTry.at > RETRY_AFTER_MS) {
      const result = this.#fetch(prefix, name, path).catch(() => undefined);
      lastTry = { at: Date.now(), result };
      this.#lastTries.set(fullName, lastTry);
    }
    return pick(await lastTry.result, name);
  }

  async #fetch(prefix: string, name: string, path: string): Promise<IconSet> {
    const url = new URL(`${this.#api}/${prefix}.json?icons=${name}`);
    const { body } = await this.#http.fetch(
      { url, method: "GET", headers: {}, body: undefined },
      { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS), maxBytes: MAX_ICON_BYTES },
    );
    const text = new TextDecoder().decode(body);
    const set = v.parse(IconSet, text);
    if (pick(set, name)) await writeAtomically(path, text);
    return set;
  }
}
