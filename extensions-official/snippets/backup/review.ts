import { TabextError } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { wordPatterns } from "../editor/search.ts";
import { type Change, type FieldChange, fieldChanges, titleOfChange } from "./change.ts";
import { NOTHING_TO_RESTORE, Restoration } from "./restoration.ts";

export const SETTINGS_VIEW = "backup-and-sync";

const SHOWN_LENGTH = 600;

export type ReviewSummary = {
  /** Names this very list of changes. */
  id: number;
  path: string;
  summary: string;
  lateCount: number;
  warnings: string[];
};

export type ChangeRow = Pick<Change, "verb" | "subject" | "place"> & {
  isLate: boolean;
  fields: FieldChange[];
};

export type ChangeQuery = { query: string; start: number; end: number };
export type ChangePage = { total: number; rows: ChangeRow[] };

function textsOf(change: Change): string[] {
  const values = [change.before, change.after].flatMap((side) => Object.values(side ?? {}));
  const texts = values.map((value) => (typeof value === "string" ? value : JSON.stringify(value)));
  return [titleOfChange(change), ...texts.filter(Boolean)];
}

/** The restore that the window has on show. The command and the settings page share one. */
export class Review {
  /** Is called when another list is to be shown, or none. */
  onChange: (() => void) | undefined;
  readonly #context: Context;
  #restoration: Restoration | undefined;
  #id = 0;

  constructor(context: Context) {
    this.#context = context;
  }

  get isOpen(): boolean {
    return this.#restoration !== undefined;
  }

  /** With no path, the user chooses a file. Gives what to tell them if there is nothing to show. */
  async begin(given?: string): Promise<string | undefined> {
    const request = { title: "Choose a backup", type: "file", access: "read" } as const;
    const path = given ?? (await this.#context.tabext.files.choose(request));
    this.show(undefined);
    if (path === undefined) return undefined;
    const restoration = await Restoration.open(this.#context, path);
    const { changes, ignored } = restoration;
    if (changes.length === 0) return [NOTHING_TO_RESTORE, ...ignored].join("\n");
    this.show(restoration);
    return undefined;
  }

  show(restoration: Restoration | undefined): void {
    this.#restoration = restoration;
    this.#id++;
    this.onChange?.();
  }

  async summarize(): Promise<ReviewSummary | undefined> {
    if (!this.#restoration) return undefined;
    const { path, summary, lateCount } = this.#restoration;
    return { id: this.#id, path, summary, lateCount, warnings: await this.#restoration.warnings() };
  }

  /** Every word of the query must occur, in a change's title or in its whole texts. */
  list({ query, start, end }: ChangeQuery): ChangePage {
    const { changes = [], lateCount = 0 } = this.#restoration ?? {};
    const words = wordPatterns(query);
    const matches = (change: Change): boolean => {
      const texts = textsOf(change);
      return words.every((word) => texts.some((text) => word.test(text)));
    };
    const found = words.length === 0 ? changes : changes.filter(matches);
    const late = new Set(changes.slice(0, lateCount));
    const rows = found.slice(start, end).map((change) => {
      const { verb, subject, place } = change;
      const fields = fieldChanges(change, SHOWN_LENGTH);
      return { verb, subject, place, fields, isLate: late.has(change) };
    });
    return { total: found.length, rows };
  }

  /** Gives what to tell the user, or `undefined` when there are more changes for them to see. */
  async confirm(id: number): Promise<string | undefined> {
    const restoration = this.#restoration;
    if (!restoration || id !== this.#id) {
      throw new TabextError("invalid", "The list of changes is no longer the one that you saw.");
    }
    const undo = await restoration.apply();
    this.show(undo === undefined ? restoration : undefined);
    return undo && restoration.describeOutcome(undo);
  }
}
