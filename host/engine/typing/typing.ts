import {
  type EditStep,
  includesCombo,
  type InputEvent,
  type KeyCombo,
  keyCombo,
  sameCombo,
} from "../input.ts";
import { canBeQuery, mayBeProse } from "../popup/query.ts";
import type { Entry } from "../search/item-index.ts";
import { withoutLastCharacter } from "../text.ts";
import type { AbbreviationIndex, AbbreviationMatch } from "./abbreviations.ts";
import { canUndo, type Claim, type DueEdit, Line } from "./line.ts";

/** What the state machine asks of the world around it. */
export interface TypingContext {
  trigger(): string;
  abbreviations(): AbbreviationIndex;
  isOffered(entry: Entry): boolean;
}

/** What the popup is open for: a query after the trigger, or a shared abbreviation. */
export type Prompting =
  | { type: "query"; query: string; continued?: string }
  | { type: "choice"; match: AbbreviationMatch };

/** An abbreviation that has fired. Its claim must be fulfilled or released. */
export interface Firing {
  claim: Claim;
  match: AbbreviationMatch;
}

export interface Reaction {
  /** The key must not reach the app. */
  swallow: boolean;
  fired: readonly Firing[];
  /** The expansion that this key has undone. */
  undone?: Claim | undefined;
}

export interface Bookmark {
  /** What was typed before that place. */
  before: string;
  /** What was typed has been forgotten since. */
  isLeft(): boolean;
  restore(): void;
}

const BUFFER_LENGTH = 256;
/** Keys that can end an abbreviation, with the character that each stands for in one. */
const ENDING_CHARACTERS: Record<string, string> = { Enter: "\n", Tab: "\t" };
const ENDING_KEYS = Object.keys(ENDING_CHARACTERS).map((key) => keyCombo(key));
/** Keys that would leave the text of an unfinished expansion behind. */
const LEAVING_KEYS = [
  ...["Enter", "Tab", "Left", "Right", "Up", "Down", "Home", "End"].map((key) => keyCombo(key)),
  keyCombo("Enter", { shift: true }),
  keyCombo("Tab", { shift: true }),
];
const NO_REACTION: Reaction = { swallow: false, fired: [] };

/** The typing state machine: keys in, and claims and edits out. */
export class Typing {
  prompting: Prompting | undefined;
  /** Counts the edits that were due when the caret moved away. */
  lostEdits = 0;
  /** Counts the user's keys, clicks and changes of focus. */
  inputs = 0;
  readonly #context: TypingContext;
  #line = new Line();
  /** What the user has typed since the last reset or expansion. Only this can fire anything. */
  #buffer = "";
  /** The expansion that Backspace would undo. */
  #undo: Claim | undefined;

  constructor(context: TypingContext) {
    this.#context = context;
  }

  get hasEdit(): boolean {
    return this.#line.hasEdit;
  }

  /** What the app must have before its caret, once it has caught up with the keys. */
  get lastTyped(): string {
    return this.#buffer;
  }

  /** The keys to intercept, beside the popup's. */
  wantedKeys(): readonly KeyCombo[] {
    if (this.#line.isBusy) return LEAVING_KEYS;
    return ENDING_KEYS.filter((combo) => this.endsAbbreviation(combo));
  }

  endsAbbreviation(combo: KeyCombo): boolean {
    return this.#endedBy(combo) !== undefined;
  }

  handle(event: InputEvent, isReplayed = false): Reaction {
    this.inputs++;
    const undo = this.#undo;
    this.#undo = undefined;
    if (event.type === "text") {
      return {
        swallow: false,
        fired: Array.from(event.text).flatMap((each) => this.#type(each, !isReplayed)),
      };
    }
    if (event.type === "key" && isBackspace(event.combo)) {
      return { ...NO_REACTION, undone: this.#backspace(undo) };
    }
    if (
      event.type === "key" &&
      event.intercepted &&
      includesCombo(this.wantedKeys(), event.combo)
    ) {
      return this.#holdBack(event.combo);
    }
    this.reset();
    return NO_REACTION;
  }

  /** Forgets everything, since the caret may be anywhere now. Every claim is lost. */
  reset(): void {
    if (this.#line.hasEdit) this.lostEdits++;
    this.closePopup();
    this.#line = new Line();
    this.#undo = undefined;
  }

  /** Takes the place of `handle` for what the user does where it is not followed. */
  skip(): void {
    this.inputs++;
    this.reset();
  }

  /** For a caret that may leave, and come back to where it is now. */
  bookmark(): Bookmark {
    const [line, copy, inputs] = [this.#line, this.#line.copy(), this.inputs];
    return {
      before: line.inApp,
      isLeft: () => this.#line !== line,
      restore: () => {
        this.reset();
        this.#line = copy;
        this.inputs = inputs;
      },
    };
  }

  closePopup(): void {
    this.prompting = undefined;
    this.#buffer = "";
  }

  /** Closes the popup, and claims the text that opened it. */
  accept(): Claim | undefined {
    const { prompting } = this;
    this.closePopup();
    if (prompting === undefined) return undefined;
    if (prompting.type === "query") {
      return this.#line.claim(this.#context.trigger() + prompting.query);
    }
    return this.#line.claim(prompting.match.typed, prompting.match.separator);
  }

  /** Puts another query in place of the typed one, and keeps the popup open. */
  continueWith(query: string): void {
    if (this.prompting?.type !== "query") return;
    const typed = this.prompting.query;
    const kept = query.startsWith(typed) ? typed.length : 0;
    this.#line.rewrite(typed.slice(kept), query.slice(kept));
    this.#buffer = this.#context.trigger() + query;
    this.prompting = { type: "query", query, continued: query };
  }

  /**
   * Reopens the popup on an accepted query that turned out to continue. Gives the input that
   * followed, to be replayed, or nothing if that has set off an expansion of its own.
   */
  reopen(claim: Claim, query: string): InputEvent[] | undefined {
    const followed = this.#line.retract(claim);
    if (followed === undefined) return undefined;
    this.prompting = { type: "query", query: claim.typed.slice(this.#context.trigger().length) };
    this.continueWith(query);
    return followed.map((step) =>
      step.type === "keys"
        ? { type: "key", combo: step.combo, intercepted: true }
        : { type: "text", text: step.content.text },
    );
  }

  /** Claims the caret's place, for an insertion that nothing typed has asked for. */
  claimCaret(): Claim {
    this.closePopup();
    return this.#line.claim("");
  }

  holds(claim: Claim): boolean {
    return this.#line.holds(claim);
  }

  /** The user has typed more since the claim, beside its separator. */
  hasTypedOn(claim: Claim, separator: string): boolean {
    return this.#line.countAfter(claim) > Array.from(separator).length;
  }

  /** Takes back what was typed behind a claim, since it was meant for a form. */
  takeTypedOn(claim: Claim, separator = ""): string {
    const text = this.#line.takeTypedOn(claim, separator);
    if (text !== "") this.closePopup();
    return text;
  }

  /** Leaves the text as typed. `unusedKey` accepted nothing after all, and goes to the app. */
  release(claim: Claim, unusedKey?: KeyCombo): void {
    this.#line.release(claim, unusedKey);
  }

  /** Claims are fulfilled in the order in which they were made. */
  fulfil(claim: Claim, steps: readonly EditStep[], separator = ""): void {
    if (!this.holds(claim)) return;
    this.#undo = canUndo(steps) && !this.hasTypedOn(claim, separator) ? claim : undefined;
    this.#line.fulfil(claim, steps);
  }

  /** Call it at the moment of editing, when every earlier key has been handled. */
  takeEdit(): DueEdit | undefined {
    return this.#line.takeEdit();
  }

  #type(character: string, isInApp: boolean): Firing[] {
    const trigger = this.#context.trigger();
    this.#line.add(character, isInApp);
    this.#buffer = (this.#buffer + character).slice(-BUFFER_LENGTH);
    if (this.prompting?.type === "choice") this.prompting = undefined;

    const match = this.#context.abbreviations().match(this.#buffer, this.#mayFire);
    if (match) return this.#fire(match);

    const opens = this.#buffer.endsWith(trigger) && !this.#buffer.endsWith(`\\${trigger}`);
    if (opens && this.#mayBeWriting) {
      this.prompting = { type: "query", query: "" };
      return [];
    }
    if (this.prompting === undefined) return [];

    const query = this.prompting.query + character;
    if (query === trigger) {
      this.#line.rewrite(trigger, "");
      this.closePopup();
    } else {
      const goesOn = canBeQuery(query, this.prompting.continued);
      this.prompting = goesOn ? { ...this.prompting, query } : undefined;
    }
    return [];
  }

  /** Past a query's first word, the trigger and abbreviations work as if there were no popup. */
  get #mayBeWriting(): boolean {
    const { prompting } = this;
    return (
      prompting === undefined ||
      (prompting.type === "query" && mayBeProse(prompting.query, prompting.continued))
    );
  }

  /** Inside a query, only an abbreviation that starts with the trigger may fire. */
  readonly #mayFire = (entry: Entry, typed: string): boolean =>
    (this.#mayBeWriting || typed.startsWith(this.#context.trigger())) &&
    this.#context.isOffered(entry);

  /** What would fire on Enter or Tab. That key never reaches the app, so it is not in `typed`. */
  #endedBy(combo: KeyCombo): { match: AbbreviationMatch; usesKey: boolean } | undefined {
    if (this.prompting?.type === "choice" || !includesCombo(ENDING_KEYS, combo)) return undefined;
    const text = this.#buffer + ENDING_CHARACTERS[combo.key];
    const match = this.#context.abbreviations().match(text, this.#mayFire);
    if (match === undefined) return undefined;
    const usesKey = match.separator === "";
    const typed = usesKey ? match.typed.slice(0, -1) : match.typed;
    return { match: { ...match, typed, separator: "" }, usesKey };
  }

  #fire(match: AbbreviationMatch): Firing[] {
    if (match.candidates.length > 1) {
      this.prompting = { type: "choice", match };
      return [];
    }
    this.prompting = undefined;
    this.#buffer = match.separator;
    return [{ claim: this.#line.claim(match.typed, match.separator), match }];
  }

  #holdBack(combo: KeyCombo): Reaction {
    const ended = this.#endedBy(combo);
    const fired = ended ? this.#fire(ended.match) : [];
    // Where the user must choose first, the key is theirs to press again.
    if (ended && fired.length === 0) return { swallow: true, fired };
    this.closePopup();
    if (!ended?.usesKey) this.#line.holdBack(combo);
    return { swallow: true, fired };
  }

  /** Gives the claim, if it has undone that. */
  #backspace(undo: Claim | undefined): Claim | undefined {
    if (undo && this.#line.takeBack(undo)) {
      this.closePopup();
      return undo;
    }
    this.#line.backspace();
    this.#buffer = withoutLastCharacter(this.#buffer);
    const open = this.prompting?.type === "query" ? this.prompting : undefined;
    this.prompting = open?.query ? { ...open, query: withoutLastCharacter(open.query) } : undefined;
    return undefined;
  }
}

/** With Ctrl or Alt it erases a word, which cannot be followed. */
function isBackspace(combo: KeyCombo): boolean {
  return sameCombo({ ...combo, shift: false }, keyCombo("Backspace"));
}
