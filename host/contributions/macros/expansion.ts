import { type App, type Field, messageOf, type RichText } from "@tabext/sdk";
import { setMaxListeners } from "node:events";
import { isFileUrl } from "../../base/urls.ts";
import type { Entry } from "../../engine/search/item-index.ts";
import { type Call, callsIn, link, type Linked, ownerOf } from "../../engine/templates/link.ts";
import { caseChangeFor, toText, withCase } from "../../engine/templates/pieces.ts";
import {
  type Answers,
  type Rendered,
  Rendering,
  type RunMacro,
} from "../../engine/templates/render.ts";
import type { Candidate } from "../../engine/typing/abbreviations.ts";
import type { Frontend } from "../../extensions/frontend.ts";
import { needsCode } from "../../packages/macro-table.ts";
import { isOrdinaryText } from "../../permissions/implied.ts";
import { sendsUsersText } from "./library.ts";
import {
  authorize,
  holdsTypedText,
  type MacroParts,
  type Occasion,
  requireOfOwner,
  requireTrust,
  requireTyping,
  runMacro,
} from "./macro-runner.ts";

export interface Circumstances {
  frontend: Frontend;
  app: App | undefined;
  now?: Date | undefined;
  /** The abbreviation as it was typed, whose letter case the result may follow. */
  typed?: string | undefined;
}

/** One item on its way to becoming text. Making it throws if the template grows past a limit. */
export class Expansion {
  readonly #parts: MacroParts;
  readonly #entry: Entry;
  readonly #circumstances: Circumstances;
  readonly #linked: Linked;
  readonly #calls: readonly Call[];
  readonly #controller = new AbortController();
  readonly #now: Date;
  readonly #real: Rendering;
  readonly #previewed: Rendering;
  readonly #previewFaults = new Set<string>();
  #clipboard: Promise<string> | undefined;

  constructor(parts: MacroParts, { entry, groups }: Candidate, circumstances: Circumstances) {
    this.#parts = parts;
    this.#entry = entry;
    this.#circumstances = circumstances;
    this.#now = circumstances.now ?? new Date();
    this.#linked = link(entry, parts.library.inApp(circumstances.app), groups);
    this.#calls = callsIn([...this.#linked.plain, ...(this.#linked.html ?? [])]);
    this.#real = new Rendering(this.#linked, (call, argument) =>
      runMacro(parts, call, argument, this.#occasion(false)),
    );
    this.#previewed = new Rendering(this.#linked, this.#runForPreview);
    setMaxListeners(0, this.#controller.signal);
  }

  /** It has a macro that may take long, cost money or change something. */
  get isCostly(): boolean {
    return this.#calls.some(({ macro }) => !macro.preview);
  }

  /** It has a fill-in, so a form is likely to open. */
  get mayAsk(): boolean {
    return this.#calls.some(({ macro }) => macro.role === "field");
  }

  /** Checks every permission before anything runs, and notes the clipboard. */
  begin(): void {
    for (const call of this.#calls) this.#authorize(call);
    const owner = ownerOf(this.#entry);
    if (this.#linked.isUrl && holdsTypedText(this.#linked.plain)) {
      requireOfOwner(this.#parts, owner, "macros");
    }
    if (sendsUsersText(this.#entry, this.#linked)) {
      requireTrust(this.#parts, owner, "puts your text in an address");
    }
    if (this.#calls.some(({ macro }) => macro.needs?.includes("clipboard"))) {
      this.#readClipboard().catch(() => undefined);
    }
  }

  renderNow(): Rendered | undefined {
    const rendered = this.#real.renderNow();
    return rendered && this.#finished(rendered);
  }

  fields(): Promise<Field[]> {
    return this.#real.fields();
  }

  async render(answers: Answers): Promise<Rendered> {
    try {
      return this.#finished(await this.#real.render(answers));
    } finally {
      // One failure ends the macros that run beside it.
      this.cancel();
    }
  }

  /** What it would give. Macros that have a cost or an effect, or that fail, stand as written. */
  async preview(answers: Answers = new Map()): Promise<RichText & { warnings: string[] }> {
    const { pieces, warnings } = this.#inTypedCase(await this.#previewed.render(answers));
    const text = toText(pieces, (combo) => `‹${combo}›`);
    const html = pieces.map((piece) => (piece.type === "text" && piece.html) || "").join("");
    return { text, ...(html && { html }), warnings: [...warnings, ...this.#previewFaults] };
  }

  cancel(): void {
    this.#controller.abort();
  }

  #authorize(call: Call): void {
    authorize(this.#parts, call);
    // Else a pack could give each letter an abbreviation, and so learn all that is typed.
    if (needsCode(call.macro) && isOrdinaryText(this.#circumstances.typed ?? "")) {
      requireTyping(this.#parts, call.macro, ownerOf(this.#entry));
    }
  }

  readonly #runForPreview: RunMacro = async (call, argument) => {
    if (!call.macro.preview) return undefined;
    try {
      this.#authorize(call);
      return await runMacro(this.#parts, call, argument, this.#occasion(true));
    } catch (error) {
      this.#previewFaults.add(messageOf(error));
      return undefined;
    }
  };

  #occasion(preview: boolean): Occasion {
    const { frontend } = this.#circumstances;
    const clipboard = (): Promise<string> => this.#readClipboard();
    return { frontend, now: this.#now, preview, signal: this.#controller.signal, clipboard };
  }

  #readClipboard(): Promise<string> {
    this.#clipboard ??= this.#circumstances.frontend.readClipboard().then(({ text }) => text);
    return this.#clipboard;
  }

  /** An address is known only now. Opening a file can run it. */
  #finished(rendered: Rendered): Rendered {
    if (this.#linked.isUrl && isFileUrl(toText(rendered.pieces, () => ""))) {
      requireTrust(this.#parts, ownerOf(this.#entry), "opens a file");
      requireOfOwner(this.#parts, ownerOf(this.#entry), "programs:*");
    }
    return this.#inTypedCase(rendered);
  }

  #inTypedCase(rendered: Rendered): Rendered {
    const { followCase, abbreviation = "" } = this.#entry.item;
    const { typed } = this.#circumstances;
    const change = followCase && typed && !this.#linked.isUrl && caseChangeFor(typed, abbreviation);
    return change ? { ...rendered, pieces: withCase(rendered.pieces, change) } : rendered;
  }
}
