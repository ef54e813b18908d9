import { messageOf } from "@tabext/sdk";
import { type Circumstances, Expansion } from "../../contributions/macros/expansion.ts";
import type { MacroParts } from "../../contributions/macros/macro-runner.ts";
import type { Choice } from "../../engine/popup/results.ts";
import { contentOf } from "../../engine/popup/rows.ts";
import type { PopupDetail } from "../../engine/popup/view.ts";
import type { Entry } from "../../engine/search/item-index.ts";
import { templateOf } from "../../engine/templates/link.ts";

const LONGEST_PREVIEW = 4000;

interface Preview {
  entry: Entry;
  text: string;
  warnings: readonly string[];
  expansion?: Expansion;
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
    const opens = item.url === undefined ? "Insert" : "Open";
    return {
      title: item.label ?? item.key,
      source: source.title,
      action: choice.continuation === undefined ? opens : "Continue",
      preview: preview.text.slice(0, LONGEST_PREVIEW),
      documentation: item.details ?? item.description,
      warnings: [...(item.warnings ?? []), ...preview.warnings],
    };
  }

  close(): void {
    this.#preview?.expansion?.cancel();
  }

  #start(choice: Choice, typed: string | undefined): Preview {
    const { entry } = choice;
    const preview: Preview = { entry, text: contentOf(entry.item), warnings: [] };
    this.close();
    this.#preview = preview;
    if (templateOf(entry.item) !== undefined) void this.#render(choice, preview, typed);
    return preview;
  }

  async #render(choice: Choice, preview: Preview, typed: string | undefined): Promise<void> {
    const asWritten = preview.text;
    try {
      preview.expansion = new Expansion(this.#macros, choice, { ...this.#circumstances, typed });
      Object.assign(preview, await preview.expansion.preview());
    } catch (error) {
      preview.warnings = [messageOf(error)];
    }
    const hasChanged = preview.text !== asWritten || preview.warnings.length > 0;
    if (this.#preview === preview && hasChanged) this.#onChange();
  }
}
