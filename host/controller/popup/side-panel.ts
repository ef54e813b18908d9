import { messageOf } from "@tabext/sdk";
import { type Circumstances, Expansion } from "../../contributions/macros/expansion.ts";
import type { MacroParts } from "../../contributions/macros/macro-runner.ts";
import type { Choice } from "../../engine/popup/results.ts";
import { contentOf } from "../../engine/popup/rows.ts";
import type { PopupDetail } from "../../engine/popup/view.ts";
import type { Entry } from "../../engine/search/item-index.ts";
import { templateOf } from "../../engine/templates/link.ts";
import { summarize } from "../../engine/text.ts";

const LONGEST_PREVIEW = { plain: 4000, formatted: 20_000 };
const LONGEST_LINE = 200;
const MOST_WARNINGS = 10;
/** An image would use up a formatted preview, which shows only that there is one. */
const EMBEDDED_DATA = /\bdata:[^"'\s>]{100,}/g;

interface Preview {
  entry: Entry;
  text: string;
  html?: string | undefined;
  warnings: readonly string[];
  expansion?: Expansion;
}

function shortened(html: string | undefined): string | undefined {
  return html?.replace(EMBEDDED_DATA, "").slice(0, LONGEST_PREVIEW.formatted);
}

/** Describes the selected row. A template shows as written until its preview is ready. */
export class SidePanel {
  readonly #macros: MacroParts;
  readonly #circumstances: Circumstances;
  readonly #onChange: () => void;
  #preview: Preview | undefined;

  constructor(macros: MacroParts, circumstances: Circumstances, onChange: () => void) {
    this.#macros = macros;
    this.#circumstances = circumstances;
    this.#onChange = onChange;
  }

  /** `typed` is the abbreviation, when that is what brought the row up. */
  describe(choice: Choice, typed: string | undefined): PopupDetail {
    const { item, source } = choice.entry;
    const preview =
      this.#preview?.entry === choice.entry ? this.#preview : this.#start(choice, typed);
    const atOnce = item.url === undefined ? "Insert" : "Open";
    const action = preview.expansion?.mayAsk ? "Fill in" : atOnce;
    return {
      title: summarize(item.label ?? item.key, LONGEST_LINE),
      source: source.title,
      action: choice.continuation === undefined ? action : "Continue",
      preview: preview.text.slice(0, LONGEST_PREVIEW.plain),
      formatted: preview.html,
      documentation: (item.details ?? item.description)?.slice(0, LONGEST_PREVIEW.plain),
      warnings: [...(item.warnings ?? []), ...preview.warnings].slice(0, MOST_WARNINGS),
    };
  }

  close(): void {
    this.#preview?.expansion?.cancel();
  }

  #start(choice: Choice, typed: string | undefined): Preview {
    const { entry } = choice;
    const preview: Preview = {
      entry,
      text: contentOf(entry.item),
      html: shortened(entry.item.html),
      warnings: [],
    };
    this.close();
    this.#preview = preview;
    if (templateOf(entry.item) !== undefined) void this.#render(choice, preview, typed);
    return preview;
  }

  async #render(choice: Choice, preview: Preview, typed: string | undefined): Promise<void> {
    const asWritten = { ...preview };
    try {
      preview.expansion = new Expansion(this.#macros, choice, { ...this.#circumstances, typed });
      const rendered = await preview.expansion.preview();
      Object.assign(preview, rendered, { html: shortened(rendered.html) });
    } catch (error) {
      preview.warnings = [messageOf(error)];
    }
    const hasChanged =
      preview.text !== asWritten.text ||
      preview.html !== asWritten.html ||
      preview.warnings.length > 0;
    if (this.#preview === preview && hasChanged) this.#onChange();
  }
}
