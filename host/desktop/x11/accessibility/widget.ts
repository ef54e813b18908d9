import type { Rectangle } from "../../../engine/input.ts";
import { addressesIn, isAddress, type Address, type Bus } from "./bus.ts";

export const ATSPI = "org.a11y.atspi";
const ROLE = { password: 40, terminal: 60, webDocument: 95 };
const STATE = { editable: 7, focused: 12, showing: 25, managesDescendants: 31 };
const ON_SCREEN = 0;
const MAX_DEPTH = 64;
/** Stands in a rich field's text for a paragraph, a link or an image. */
const EMBEDDED = "\ufffc";

export interface Traits {
  isPassword: boolean;
  isTerminal: boolean;
  isEditable: boolean;
}

interface States {
  isEditable: boolean;
  isFocused: boolean;
  isJoint: boolean;
  /** It is on show, and is no list or table, which could have a million cells. */
  isWorthSearching: boolean;
}

function rectangleOf(values: unknown): Rectangle | undefined {
  const [x = 0, y = 0, width = 0, height = 0] = Array.isArray(values) ? values.map(Number) : [];
  return height > 0 ? { x, y, width, height } : undefined;
}

/** A part of an app's window, as AT-SPI shows it. */
export class Widget {
  readonly address: Address;
  readonly #bus: Bus;

  constructor(bus: Bus, address: Address) {
    this.#bus = bus;
    this.address = address;
  }

  isAt([program, path]: Address): boolean {
    return this.address[0] === program && this.address[1] === path;
  }

  /** Nothing if it has gone. */
  async states(): Promise<States | undefined> {
    const [words] = await this.#call("Accessible.GetState");
    if (!Array.isArray(words)) return undefined;
    const has = (bit: number): boolean => ((Number(words[0]) >>> bit) & 1) === 1;
    // What joins a WebKitGTK page to its window has no states, or has only the focus.
    const isJoint = Number(words[0]) === 0;
    const isOnShow = has(STATE.showing) || has(STATE.focused) || isJoint;
    return {
      isJoint,
      isEditable: has(STATE.editable),
      isFocused: has(STATE.focused),
      isWorthSearching: isOnShow && !has(STATE.managesDescendants),
    };
  }

  async traits(): Promise<Traits | undefined> {
    const [[role], states] = await Promise.all([this.#call("Accessible.GetRole"), this.states()]);
    if (!states) return undefined;
    const { isEditable } = states;
    return { isEditable, isPassword: role === ROLE.password, isTerminal: role === ROLE.terminal };
  }

  async children(): Promise<Widget[]> {
    const [children] = await this.#call("Accessible.GetChildren");
    return addressesIn(children).map((address) => new Widget(this.#bus, address));
  }

  /** A page that another program draws is left out of `children`. */
  async embeddedPage(): Promise<Widget[]> {
    const [child] = await this.#call("Accessible.GetChildAtIndex", "i", 0);
    const isForeign = isAddress(child) && child[0] !== this.address[0];
    return isForeign ? [new Widget(this.#bus, child)] : [];
  }

  async caretOffset(): Promise<number> {
    return Number((await this.#bus.get(this.address, `${ATSPI}.Text`, "CaretOffset")) ?? -1);
  }

  /** The right edge of the character before the caret, else the start of the field. */
  async caret(): Promise<Rectangle | undefined> {
    const offset = await this.caretOffset();
    if (offset < 0) return undefined;
    const [inner, extentsBefore] = await Promise.all([
      this.#embeddedAt(offset),
      this.#call("Text.GetCharacterExtents", "iu", Math.max(0, offset - 1), ON_SCREEN),
    ]);
    const innerCaret = await inner?.caret();
    if (innerCaret) return innerCaret;
    const character = rectangleOf(extentsBefore);
    if (character)
      return { ...character, x: character.x + (offset > 0 ? character.width : 0), width: 0 };
    const [extents] = await this.#call("Component.GetExtents", "u", ON_SCREEN);
    const field = rectangleOf(extents);
    return field && { ...field, width: 0, height: Math.min(field.height, 32) };
  }

  async text(depth = 0): Promise<string | undefined> {
    const [own] = await this.#call("Text.GetText", "ii", 0, -1);
    if (typeof own !== "string") return undefined;
    if (!own.includes(EMBEDDED) || depth > MAX_DEPTH) return own;

    let text = "";
    let followsBlock = false;
    for (const [offset, character] of Array.from(own).entries()) {
      const inner = character === EMBEDDED ? await this.#embeddedAt(offset) : undefined;
      const isBlock = inner !== undefined && (await inner.#isBlock());
      const piece = inner ? ((await inner.text(depth + 1)) ?? "") : character;
      if (offset > 0 && (isBlock || followsBlock)) text += "\n";
      // An empty paragraph holds one line break, which the paragraph itself stands for.
      text += isBlock ? piece.replace(/\n$/, "") : piece;
      followsBlock = isBlock;
    }
    return text;
  }

  /** The web page that it is on. */
  async page(depth = 0): Promise<{ url: string; title: string } | undefined> {
    const [[role], parent] = await Promise.all([
      this.#call("Accessible.GetRole"),
      this.#bus.get(this.address, `${ATSPI}.Accessible`, "Parent"),
    ]);
    if (role !== ROLE.webDocument) {
      const canClimb = role !== undefined && isAddress(parent) && depth < MAX_DEPTH;
      return canClimb ? new Widget(this.#bus, parent).page(depth + 1) : undefined;
    }
    const [[inChromium], [inFirefox], title] = await Promise.all([
      this.#call("Document.GetAttributeValue", "s", "URI"),
      this.#call("Document.GetAttributeValue", "s", "DocURL"),
      this.#bus.get(this.address, `${ATSPI}.Accessible`, "Name"),
    ]);
    const url = inChromium || inFirefox;
    return typeof url === "string" && url ? { url, title: String(title ?? "") } : undefined;
  }

  async #embeddedAt(offset: number): Promise<Widget | undefined> {
    const [character] = await this.#call("Text.GetCharacterAtOffset", "i", offset);
    if (character !== EMBEDDED.charCodeAt(0)) return undefined;
    const [index] = await this.#call("Hypertext.GetLinkIndex", "i", offset);
    const [link] = await this.#call("Hypertext.GetLink", "i", index ?? -1);
    if (!isAddress(link)) return undefined;
    const [target] = await this.#bus.call(link, `${ATSPI}.Hyperlink.GetObject`, "i", 0);
    return isAddress(target) ? new Widget(this.#bus, target) : undefined;
  }

  async #isBlock(): Promise<boolean> {
    const [attributes] = await this.#call("Accessible.GetAttributes");
    const display: unknown = Reflect.get(Object(attributes), "display");
    return display === "block" || display === "list-item";
  }

  #call(method: string, signature?: string, ...body: unknown[]): Promise<unknown[]> {
    return this.#bus.call(this.address, `${ATSPI}.${method}`, signature, ...body);
  }
}
