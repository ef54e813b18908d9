// What the attributes of Accessibility mean for us.
import type { Rectangle } from "../../../engine/input.ts";
import type { Element } from "../native/accessibility.ts";
import type { KnownSelection } from "../protocol.ts";

const TEXT_FIELD = /^AX(TextField|TextArea|ComboBox)$/;
/** Text may be selected in these, though they do not say so. */
const OPAQUE = /^AX(WebArea|Group|Window|ScrollArea|Unknown)$/;
const CONTROL =
  /^AX(Toolbar|ScrollBar|ValueIndicator|Slider|Splitter|TabGroup|DockItem|Menu.*|.*Button)$/;
const TITLE_BAR_HEIGHT = 40;
const DEEPEST_NESTING = 64;

function roleOf(element: Element | undefined): string {
  return element?.string("AXRole") ?? "AXUnknown";
}

export function fieldIdOf(element: Element | undefined): string | undefined {
  return TEXT_FIELD.test(roleOf(element)) ? element?.id : undefined;
}

export function isPassword(element: Element | undefined): boolean {
  return element?.string("AXSubrole") === "AXSecureTextField";
}

export function textOf(element: Element | undefined): string | undefined {
  const isReadable = TEXT_FIELD.test(roleOf(element)) && !isPassword(element);
  return isReadable ? element?.string("AXValue") : undefined;
}

export function caretOf(element: Element | undefined): Rectangle | undefined {
  const range = element?.range("AXSelectedTextRange");
  if (!element || !range) return undefined;
  const caret = element.boundsOf({ location: range.location, length: 0 });
  if (caret?.height) return caret;
  // Many apps give an empty range no bounds. The character before it has some.
  if (range.location === 0) return undefined;
  const before = element.boundsOf({ location: range.location - 1, length: 1 });
  return before?.height ? { ...before, x: before.x + before.width, width: 0 } : undefined;
}

/** The web pages around an element: its own frame first, and the tab's page last. */
function pagesAround(element: Element | undefined): Element[] {
  const pages: Element[] = [];
  let current = element;
  for (let depth = 0; current && depth < DEEPEST_NESTING; depth++) {
    if (roleOf(current) === "AXWebArea") pages.push(current);
    current = current.element("AXParent");
  }
  return pages;
}

function describePage(page: Element | undefined, within?: Element): KnownSelection["page"] {
  const window = within?.element("AXWindow");
  const url = page?.url("AXURL") ?? window?.string("AXDocument");
  if (!url || !/^https?:/.test(url)) return undefined;
  return { url, title: page?.string("AXTitle") || (window?.string("AXTitle") ?? "") };
}

export function selectionOf(element: Element | undefined): KnownSelection {
  if (isPassword(element)) return { text: "", editable: false };
  const role = roleOf(element);
  const isField = TEXT_FIELD.test(role);
  const pages = pagesAround(element);
  const own = element?.string("AXSelectedText");
  const text = isField || own ? own : (pages[0]?.selectedWebText() ?? own);
  const page = describePage(pages.at(-1), element);
  if (text === undefined) {
    return { text: isField || OPAQUE.test(role) ? undefined : "", editable: true, page };
  }
  const canChange = element?.isSettable("AXValue") || element?.isSettable("AXSelectedText");
  return { text, editable: Boolean(canChange), page };
}

/** An app that draws everything itself is one bare window, of which only the top is no text. */
export function maySelect(element: Element | undefined, place: Rectangle): boolean {
  const role = roleOf(element);
  if (role !== "AXWindow") return !CONTROL.test(role);
  const top = element?.point("AXPosition")?.y ?? place.y;
  return place.y - top > TITLE_BAR_HEIGHT;
}
