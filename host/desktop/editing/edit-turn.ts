import type { Delivery } from "../../engine/delivery.ts";
import {
  type Edit,
  type EditOutcome,
  type Erasure,
  type Insertion,
  keyCombo,
  type KeyCombo,
} from "../../engine/input.ts";
import { countGraphemes } from "../../engine/text.ts";
import { awaitArrival } from "./arrival.ts";
import { safeArrows } from "./caret.ts";
import type { Hands } from "./hands.ts";
import { leftOver } from "./likeness.ts";
import { placeCaret } from "./place-caret.ts";
import { type EditPorts, NoLoan, type Paste, type Sight } from "./ports.ts";
import { endOfLastStyle, isPlain, PLACEHOLDER, withPlaceholder } from "./rich-text.ts";
import { MARGIN, PATIENCE_MS, saysNothing, usualPatience, type Watcher } from "./watcher.ts";

const BACKSPACE = keyCombo("Backspace");
/** A suggestion may swallow a Backspace, and some apps take an emoji apart. */
const ROUNDS_OF_ERASING = 3;
/** Unless the user has asked for keys, more is not worth typing. */
const LONGEST_TYPED = 200;
/** A Wayland message holds 4,000 bytes, and a character takes up to four. */
const ONE_LINE = /^\P{Cc}{2,900}$/u;

export interface TurnParts {
  ports: EditPorts;
  watcher: Watcher;
  hands: Hands;
  insert: Delivery["insert"];
  prefersKeys: boolean;
  onPasteIgnored(): void;
}

/** The user typed it behind the abbreviation, so it is erased and put in again. */
function endsInTypedSpace(step: Insertion, erase: Erasure | undefined): boolean {
  const endInSpaces = step.content.text.endsWith(" ") && erase?.text.endsWith(" ") === true;
  return endInSpaces && !step.caret && isPlain(step);
}

/** One edit: look, erase, insert, place the caret, and check each step before the next. */
export class EditTurn {
  readonly #parts: TurnParts;
  /** The field as the last step left it, while no key can be on its way there. */
  #sight: Sight | undefined;
  /** The field gives no true picture, or none at all. */
  #isBlind = false;
  /** The user has just typed here, so more keys would be text too, and no shortcuts. */
  #takesTyping = false;
  /** A link that has just been pasted would take in another paste, but not a key. */
  #followsStyle = false;

  constructor(parts: TurnParts) {
    this.#parts = parts;
  }

  async run({ erase, steps }: Edit): Promise<EditOutcome> {
    /** What the field's own interface is to erase, together with the first insertion. */
    let toReplace = 0;
    if (erase) {
      const found = await this.#parts.watcher.find(erase);
      // `not-there` would give a held Enter back, to the wrong window.
      if (!this.#parts.watcher.isInPlace) return "went-wrong";
      if (found === "missing") return "not-there";
      this.#takesTyping = true;
      if (found === "unreadable") this.#isBlind = true;
      else this.#sight = found;
      if (this.#canReplace() && isPlain(steps[0])) toReplace = erase.text.length;
      else if (!(await this.#erase(erase))) return "went-wrong";
    }

    let outcome: EditOutcome = "made";
    for (const [index, step] of steps.entries()) {
      if (!this.#parts.watcher.isInPlace) return "went-wrong";
      if (step.type === "keys") {
        await this.#press(step.combo);
        continue;
      }
      const replaced = index === 0 ? toReplace : 0;
      const result = await (endsInTypedSpace(step, erase)
        ? this.#insertWithSpace(step, replaced)
        : this.#insert(step, replaced));
      if (result === "went-wrong") return result;
      if (result !== "made") outcome = result;
    }
    return outcome;
  }

  #canReplace(): boolean {
    return this.#parts.insert === "auto" && this.#sight?.replace !== undefined;
  }

  async #erase({ text, presses }: Erasure): Promise<boolean> {
    const { hands, watcher } = this.#parts;
    const sight = this.#sight;
    if (!sight) {
      await hands.waitBlindly();
      await hands.press(BACKSPACE, presses, { isBlind: true });
      return true;
    }

    const kept = sight.before.slice(0, -text.length);
    const erasing = { kept, erased: text, isAll: kept.length < MARGIN };
    const leftIn = (seen: Sight | undefined): string | undefined =>
      seen && leftOver(seen.before, erasing);
    if (this.#canReplace()) await sight.replace?.(text.length, "");
    else await hands.press(BACKSPACE, presses + Number(sight.hasSelection), { isBlind: false });
    for (let round = 1, earlier = text; ; round++) {
      this.#sight = await watcher.watch({
        reach: sight.before.length,
        isAwaited: (seen) => seen.state !== sight.state && leftIn(seen) === "",
        patience: (seen) => (seen && !leftIn(seen) ? PATIENCE_MS.glance : usualPatience(seen)),
      });
      const left = leftIn(this.#sight);
      if (!left) return true;
      // If nothing has gone, the presses may still be on their way, and more would erase too much.
      if (left === earlier || round === ROUNDS_OF_ERASING) return false;
      earlier = left;
      await hands.press(BACKSPACE, countGraphemes(left), { isBlind: false });
    }
  }

  async #press(combo: KeyCombo): Promise<void> {
    const { ports, hands } = this.#parts;
    this.#sight = undefined;
    await hands.relay({ send: () => ports.keys.press(combo, 1) });
  }

  async #insert(asked: Insertion, toReplace: number): Promise<EditOutcome> {
    const { text, html } = asked.content;
    if (text === "" && html === undefined && toReplace === 0) return "made";
    const isDirect = this.#canReplace() && isPlain(asked);
    const earlier = this.#sight ?? (await this.#lookFirst());
    const step = earlier?.placeCaret ? withPlaceholder(asked) : asked;

    let isIn: boolean;
    if (isDirect) {
      await earlier?.replace?.(toReplace, text);
      isIn = await this.#shows(step, toReplace > 0 ? undefined : earlier);
    } else if (await this.#isToBeTyped(step)) {
      isIn = await this.#type(step, earlier);
    } else if (earlier && (await this.#commit(step))) {
      isIn = await this.#shows(step, earlier);
    } else {
      isIn = await this.#pasteAndCloseStyle(step, earlier);
    }
    this.#followsStyle = this.#followsStyle && !isPlain(step);
    if (!isIn) return "went-wrong";
    return (await this.#placeCaret(step)) ? "made" : "caret-at-end";
  }

  /** Some fields trim what is pasted, so the space may have to be typed. */
  async #insertWithSpace(step: Insertion, toReplace: number): Promise<EditOutcome> {
    const { ports, hands } = this.#parts;
    const leavesItOut = this.#isBlind && ports.focus.kind() !== "terminal";
    const content = leavesItOut ? { text: step.content.text.slice(0, -1) } : step.content;
    const outcome = await this.#insert({ ...step, content }, toReplace);
    if (outcome === "made" && (leavesItOut || (await this.#lacksSpace()))) {
      this.#sight = undefined;
      await hands.type(" ");
    }
    return outcome;
  }

  async #lacksSpace(): Promise<boolean> {
    const hasSpace = ({ before }: Sight): boolean => /\s$/.test(before);
    if (!this.#sight || hasSpace(this.#sight)) return false;
    const patience = (): number => PATIENCE_MS.glance;
    const sight = await this.#parts.watcher.watch({ reach: 1, isAwaited: hasSpace, patience });
    return sight !== undefined && !saysNothing(sight) && !hasSpace(sight);
  }

  async #lookFirst(): Promise<Sight | undefined> {
    const { ports, watcher } = this.#parts;
    const sight = this.#isBlind ? undefined : await watcher.look(0);
    this.#isBlind = !sight || (await ports.field?.isStandIn()) === true;
    return this.#isBlind ? undefined : sight;
  }

  async #isToBeTyped(step: Insertion): Promise<boolean> {
    const { insert, prefersKeys, hands } = this.#parts;
    if (insert === "type") return isPlain(step) && hands.canType(step.content.text);
    return insert === "auto" && (prefersKeys || this.#followsStyle) && this.#suitsKeys(step);
  }

  /** An app may take one character for a key, and a line break for Enter. */
  async #commit(step: Insertion): Promise<boolean> {
    const { ports, insert, watcher } = this.#parts;
    const { text } = step.content;
    const suits = isPlain(step) && ONE_LINE.test(text) && insert === "auto";
    return suits && watcher.isInPlace && (await ports.text?.commit(text)) === true;
  }

  async #suitsKeys(step: Insertion): Promise<boolean> {
    const { text } = step.content;
    const isShortLine = text.length <= LONGEST_TYPED && !text.includes("\n");
    return isPlain(step) && isShortLine && this.#parts.hands.canType(text);
  }

  async #type(step: Insertion, earlier: Sight | undefined): Promise<boolean> {
    await this.#parts.hands.type(step.content.text);
    return earlier ? this.#shows(step, earlier) : this.#parts.watcher.isInPlace;
  }

  async #pasteAndCloseStyle(step: Insertion, earlier: Sight | undefined): Promise<boolean> {
    const { style } = this.#parts.ports;
    const { html = "" } = step.content;
    const end = endOfLastStyle(step);
    if (!style || end === undefined) return this.#paste(step, earlier);
    const closed = html.slice(0, end) + style.closingMarkup() + html.slice(end);
    const content = { ...step.content, html: closed };
    if (!(await this.#paste({ ...step, content }, earlier))) return false;
    for (const combo of await style.closingKeys()) await this.#press(combo);
    this.#followsStyle = true;
    return true;
  }

  async #paste(step: Insertion, earlier: Sight | undefined): Promise<boolean> {
    const { ports, hands, watcher } = this.#parts;
    if (!watcher.isInPlace) return false;
    let paste: Paste;
    try {
      paste = await ports.clipboard.paste(step.content);
    } catch (error) {
      if (error instanceof NoLoan && (await this.#mayTypeInstead(step)))
        return this.#type(step, earlier);
      throw error;
    }
    await paste.begun();
    if (!paste.wasRead) return this.#typeInstead(step, paste, earlier);
    if (earlier && (await this.#shows(step, earlier))) {
      paste.noteShown();
      return true;
    }
    await paste.fetched();
    await hands.waitBlindly();
    this.#isBlind ||= saysNothing(this.#sight);
    if (this.#isBlind) this.#sight = undefined;
    return this.#isBlind;
  }

  /** The app has another key for pasting, or none. */
  async #typeInstead(step: Insertion, paste: Paste, earlier: Sight | undefined): Promise<boolean> {
    if (!(await this.#mayTypeInstead(step)) || !paste.withdraw()) return false;
    this.#parts.onPasteIgnored();
    return this.#type(step, earlier);
  }

  async #mayTypeInstead(step: Insertion): Promise<boolean> {
    return this.#parts.insert === "auto" && this.#takesTyping && this.#suitsKeys(step);
  }

  async #shows(step: Insertion, earlier: Sight | undefined): Promise<boolean> {
    const { sight, hasCome } = await awaitArrival(this.#parts.watcher, step, earlier);
    this.#sight = sight;
    return hasCome;
  }

  async #placeCaret(step: Insertion): Promise<boolean> {
    const { ports, hands, watcher } = this.#parts;
    const { caret } = step;
    if (!caret) return true;
    const placing = this.#isBlind ? "refused" : await placeCaret(watcher, caret);
    if (placing === "lost") return false;
    if (placing !== "refused") {
      this.#sight = placing;
      const hasPlaceholder =
        caret.formatted?.lead === PLACEHOLDER && placing.before.endsWith(PLACEHOLDER);
      return !hasPlaceholder || this.#erase({ text: PLACEHOLDER, presses: 1, follows: "" });
    }

    // GTK 4 shows its text, but since 4.14 it refuses to move its caret.
    const sight = this.#isBlind ? undefined : await watcher.look(caret.plain.after.length);
    const arrows = safeArrows(step, ports.focus.kind(), sight?.isPrompt ? sight.before : undefined);
    if (arrows === undefined || !watcher.isInPlace) return false;
    this.#sight = undefined;
    await hands.press(keyCombo("Left"), arrows, { isBlind: true });
    return true;
  }
}
