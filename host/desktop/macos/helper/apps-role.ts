import type { Rectangle } from "../../../engine/input.ts";
import { callsOf, Lender } from "../../tap/lender.ts";
import type { Role, RoleContext } from "../../tap/protocol.ts";
import { AppObserver, Element } from "../native/accessibility.ts";
import { generalPasteboard } from "../native/pasteboard.ts";
import { frontApp, onActivation, secureInputOwner } from "../native/workspace.ts";
import type { AppCalls, AppReport, Front } from "../protocol.ts";
import { caretOf, fieldIdOf, isPassword, maySelect, selectionOf, textOf } from "./fields.ts";
import { PASTEBOARD_TYPES } from "./pasteboard-types.ts";

/**
 * The system comes first, since a launcher such as Spotlight has the keyboard without being the
 * front app. It does not always answer a process that has no window, though.
 */
function findElement(find: (within: Element) => Element | undefined): Element | undefined {
  const pid = frontApp()?.pid;
  return find(Element.ofSystem()) ?? (pid === undefined ? undefined : find(Element.ofApp(pid)));
}

function focusedElement(): Element | undefined {
  return findElement((within) => within.element("AXFocusedUIElement"));
}

function maySelectAt(place: Rectangle): boolean {
  const element = findElement((within) => within.elementAt(place));
  return maySelect(element, place);
}

export function appsRole({ report }: RoleContext<AppReport>): Role<AppCalls> {
  const lender = new Lender(generalPasteboard(), PASTEBOARD_TYPES, () =>
    report({ type: "loanRead" }),
  );
  const tellFront = (): void => report({ type: "front", front: front() });
  const observer = new AppObserver(tellFront);
  onActivation(tellFront);

  function front(): Front {
    const secure = { secureInputOwner: secureInputOwner() };
    const running = frontApp();
    if (!running) return { isPassword: false, isObserved: false, ...secure };
    const { pid, app } = running;
    const isObserved = observer.follow(pid);
    const window = Element.ofApp(pid).element("AXFocusedWindow");
    const field = Element.ofApp(pid).element("AXFocusedUIElement");
    const title = window?.string("AXTitle") ?? "";
    return {
      focus: { window: `${pid}:${window?.id ?? ""}`, app, title, pid },
      field: fieldIdOf(field),
      isPassword: isPassword(field),
      isObserved,
      ...secure,
    };
  }

  return {
    calls: {
      front,
      activate: (pid) => Element.ofApp(pid).turnOn("AXFrontmost"),
      caret: () => caretOf(focusedElement()),
      selection: () => selectionOf(focusedElement()),
      fieldText: () => textOf(focusedElement()),
      maySelectAt,
      ...callsOf(lender),
    },
    finish: () => lender.giveBack(),
  };
}
