import koffi from "koffi";

const COMPOSE_STATUSES = ["none", "composing", "composed", "cancelled"] as const;
/** Every UTF-8 locale's sequences build on this one's. */
const FALLBACK_LOCALE = "en_US.UTF-8";

export type Composition =
  { status: "none" | "composing" | "cancelled" } | { status: "composed"; text: string };

type Library = ReturnType<typeof koffi.load>;

function load(): Library {
  try {
    return koffi.load("libxkbcommon.so.0");
  } catch {
    throw new Error("libxkbcommon is missing. Run: sudo apt-get install libxkbcommon0");
  }
}

let library: Library | undefined;

/** Binds on the first call, so that importing this file needs no library. */
export function lazily<Result>(prototype: string): (...values: unknown[]) => Result {
  let bound: ((...values: unknown[]) => Result) | undefined;
  return (...values) => {
    library ??= load();
    bound ??= library.func(prototype);
    return bound(...values);
  };
}

const toCodePoint = lazily<number>("uint32_t xkb_keysym_to_utf32(uint32_t)");
const newContext = lazily("void *xkb_context_new(int)");
const setLogLevel = lazily("void xkb_context_set_log_level(void *, int)");
const newTable = lazily("void *xkb_compose_table_new_from_locale(void *, const char *, int)");
const newState = lazily("void *xkb_compose_state_new(void *, int)");
const feed = lazily("int xkb_compose_state_feed(void *, uint32_t)");
const reset = lazily("void xkb_compose_state_reset(void *)");
const statusOf = lazily<number>("int xkb_compose_state_get_status(void *)");
const textOf = lazily<number>("int xkb_compose_state_get_utf8(void *, uint8_t *, size_t)");

const NO_DEFAULT_INCLUDES = 1;
const ONLY_CRITICAL = 10;

/** The character that a keysym types, if it is one that shows. */
export function characterOf(keysym: number): string | undefined {
  const codePoint = toCodePoint(keysym);
  const isControl = codePoint < 0x20 || (codePoint >= 0x7f && codePoint < 0xa0);
  return isControl ? undefined : String.fromCodePoint(codePoint);
}

let sharedContext: unknown;

export function xkbContext(): unknown {
  sharedContext ??= newContext(NO_DEFAULT_INCLUDES);
  setLogLevel(sharedContext, ONLY_CRITICAL);
  return sharedContext;
}

let composeTable: unknown;

/** Reads the locale's sequences and the user's own `~/.XCompose`. */
function loadComposeTable(): unknown {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const locale = LC_ALL || LC_CTYPE || LANG || "";
  const context = xkbContext();
  const ownTable =
    /^[a-z].*utf-?8/i.test(locale) && !locale.startsWith("C.") && newTable(context, locale, 0);
  return ownTable || newTable(context, FALLBACK_LOCALE, 0);
}

/** Follows one stream's sequences of dead keys or of the Compose key, as an app does. */
export class Composer {
  #state: unknown;

  feed(keysym: number): Composition {
    composeTable ??= loadComposeTable();
    if (!composeTable) return { status: "cancelled" };
    this.#state ??= newState(composeTable, 0);
    feed(this.#state, keysym);
    const status = COMPOSE_STATUSES[statusOf(this.#state)] ?? "none";
    if (status !== "composed") return { status };
    const bytes = Buffer.alloc(256);
    const length = textOf(this.#state, bytes, bytes.length);
    return { status, text: bytes.toString("utf8", 0, length) };
  }

  reset(): void {
    if (this.#state) reset(this.#state);
  }
}
