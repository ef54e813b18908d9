import type { Rectangle } from "../../../engine/input.ts";
import { type Address, addressesIn, type Caller, isAddress } from "./bus.ts";

export const ATSPI = "org.a11y.atspi";
export const MAX_DEPTH = 64;
const ROLE = { password: 40, terminal: 60, paragraph: 73, application: 75, webDocument: 95 };
/** Icon, list, list item, table, table cell, tree, tree table, tree item and list box. */
const ROLES_OF_ITEMS = new Set<unknown>([26, 31, 32, 55, 56, 65, 66, 91, 98]);
const STATE = {
  editable: 7,
  focused: 12,
  multiLine: 17,
  showing: 25,
  visible: 30,
  managesDescendants: 31,
};
const FLOWS_FROM = 11;
const ORIGIN = { screen: 0, window: 1 };
/** A list or a table could have a million cells. A document has only its paragraphs on show. */
const MOST_MANAGED_CHILDREN = 200;

export type Origin = keyof typeof ORIGIN;

export interface Traits {
  isPassword: boolean;
  isTerminal: boolean;
  isEditable: boolean;
  isMultiLine: boolean;
  /** It is the toolkit's own widget. LibreOffice passes for GTK, but draws its text itself. */
  isNative: boolean;
}

export interface Outermost {
  window: Widget;
  pane: Widget | undefined;
}

interface States {
  isEditable: boolean;
  isFocused: boolean;
  isMultiLine: boolean;
  isJoint: boolean;
  isOnShow: boolean;
  isVisible: boolean;
  managesChildren: boolean;
}

export function rectangleOf(values: unknown): Rectangle | undefined {
  const [x = 0, y = 0, width = 0, height = 0] = Array.isArray(values) ? values.map(Number) : [];
  return width > 0 || height > 0 ? { x, y, width, height } : undefined;
}

/** A part of an app's window, as AT-SPI shows it. */
export class Widget {
  readonly address: Address;
  readonly #bus: Caller;

  constructor(bus: Caller, address: Address) {
    this.#bus = bus;
    this.address = address;
  }

  get id(): string {
    return this.address.join("");
  }

  isAt([program, path]: Address): boolean {
    return this.address[0] === program && this.address[1] === path;
  }

  call(method: string, signature?: string, ...body: unknown[]): Promise<unknown[]> {
    return this.#bus.call(this.address, `${ATSPI}.${method}`, signature, ...body);
  }

  get(owner: string, name: string): Promise<unknown> {
    return this.#bus.get(this.address, `${ATSPI}.${owner}`, name);
  }

  /** Nothing if it has gone. */
  async states(): Promise<States | undefined> {
    const [words] = await this.call("Accessible.GetState");
    if (!Array.isArray(words)) return undefined;
    const has = (bit: number): boolean => ((Number(words[0]) >>> bit) & 1) === 1;
    // What joins a WebKitGTK page to its window has no states, or has only the focus.
    const isJoint = Number(words[0]) === 0;
    return {
      isJoint,
      isEditable: has(STATE.editable),
      isFocused: has(STATE.focused),
      isMultiLine: has(STATE.multiLine),
      isOnShow: has(STATE.showing) || has(STATE.focused) || isJoint,
      isVisible: has(STATE.visible),
      managesChildren: has(STATE.managesDescendants),
    };
  }

  async traits(): Promise<Traits | undefined> {
    const [role, states, hasText, toolkit] = await Promise.all([
      this.#role(),
      this.states(),
      this.hasText(),
      this.#attribute("toolkit"),
    ]);
    if (!states) return undefined;
    return {
      isEditable: states.isEditable && hasText,
      isMultiLine: states.isMultiLine,
      isPassword: role === ROLE.password,
      isTerminal: role === ROLE.terminal,
      isNative: toolkit !== undefined,
    };
  }

  /** A spreadsheet's table is editable too, but has none. */
  async hasText(): Promise<boolean> {
    const [interfaces] = await this.call("Accessible.GetInterfaces");
    return Array.isArray(interfaces) && interfaces.includes(`${ATSPI}.Text`);
  }

  async isParagraph(): Promise<boolean> {
    return (await this.#role()) === ROLE.paragraph;
  }

  async holdsItems(): Promise<boolean> {
    return ROLES_OF_ITEMS.has(await this.#role());
  }

  async hasOwnRoleName(): Promise<boolean> {
    return Boolean(await this.#attribute("roledescription"));
  }

  async isBlock(): Promise<boolean> {
    return /^(block|list-item|flex|grid|table.*)$/.test(String(await this.#attribute("display")));
  }

  async children({ areManaged = false } = {}): Promise<Widget[]> {
    const count = areManaged ? Number(await this.get("Accessible", "ChildCount")) : 0;
    if (count > MOST_MANAGED_CHILDREN || count < 0) return [];
    const [children] = await this.call("Accessible.GetChildren");
    return addressesIn(children).map((address) => new Widget(this.#bus, address));
  }

  /** A page that another program draws is left out of `children`. */
  async embeddedPage(): Promise<Widget[]> {
    const [child] = await this.call("Accessible.GetChildAtIndex", "i", 0);
    const isForeign = isAddress(child) && child[0] !== this.address[0];
    return isForeign ? [new Widget(this.#bus, child)] : [];
  }

  /** The paragraph, link or image that stands at this offset of its text. */
  async embeddedAt(offset: number): Promise<Widget | undefined> {
    const [index] = await this.call("Hypertext.GetLinkIndex", "i", offset);
    if (typeof index !== "number" || index < 0) return undefined;
    const [link] = await this.call("Hypertext.GetLink", "i", index);
    return this.#at((await this.#at(link)?.call("Hyperlink.GetObject", "i", 0))?.[0]);
  }

  /** In a word processor, each paragraph is a field of its own. */
  async paragraphBefore(): Promise<Widget | undefined> {
    const [relations] = await this.call("Accessible.GetRelationSet");
    const all: unknown[][] = Array.isArray(relations) ? relations.filter(Array.isArray) : [];
    return this.#at(addressesIn(all.find(([type]) => type === FLOWS_FROM)?.[1])[0]);
  }

  async bounds(origin: Origin): Promise<Rectangle | undefined> {
    return rectangleOf((await this.call("Component.GetExtents", "u", ORIGIN[origin]))[0]);
  }

  async characterBounds(offset: number, origin: Origin): Promise<Rectangle | undefined> {
    return rectangleOf(await this.call("Text.GetCharacterExtents", "iu", offset, ORIGIN[origin]));
  }

  /** The window that it is in, and that window's child that it is in. */
  async outermost(depth = 0, pane?: Widget): Promise<Outermost | undefined> {
    const parent = await this.parent();
    const role = parent && (await parent.#role());
    if (role === ROLE.application) return { window: this, pane };
    return role !== undefined && depth < MAX_DEPTH ? parent?.outermost(depth + 1, this) : undefined;
  }

  /** The web page that it is on. */
  async page(depth = 0): Promise<{ url: string; title: string } | undefined> {
    const [role, parent] = await Promise.all([this.#role(), this.parent()]);
    if (role !== ROLE.webDocument) {
      return role !== undefined && depth < MAX_DEPTH ? parent?.page(depth + 1) : undefined;
    }
    const [[inChromium], [inFirefox], title] = await Promise.all([
      this.call("Document.GetAttributeValue", "s", "URI"),
      this.call("Document.GetAttributeValue", "s", "DocURL"),
      this.get("Accessible", "Name"),
    ]);
    const url = inChromium || inFirefox;
    return typeof url === "string" && url ? { url, title: String(title ?? "") } : undefined;
  }

  async #role(): Promise<unknown> {
    return (await this.call("Accessible.GetRole"))[0];
  }

  async parent(): Promise<Widget | undefined> {
    return this.#at(await this.get("Accessible", "Parent"));
  }

  async #attribute(name: string): Promise<unknown> {
    const [attributes] = await this.call("Accessible.GetAttributes");
    return Reflect.get(Object(attributes), name);
  }

  #at(address: unknown): Widget | undefined {
    return isAddress(address) ? new Widget(this.#bus, address) : undefined;
  }
}
