import { AppObserver, Element } from "../native/accessibility.ts";
import { generalPasteboard } from "../native/pasteboard.ts";
import { frontApp, onActivation, secureInputOwner } from "../native/workspace.ts";
import type { Front } from "../protocol.ts";
import { caretOf, fieldIdOf, isPassword, maySelect, selectionOf, textOf } from "./fields.ts";
import { Lender } from "./lender.ts";
import type { Role, RoleContext } from "./role.ts";

/** A launcher such as Spotlight has the keyboard without being the front app. */
function focusedElement(): Element | undefined {
  const pid = frontApp()?.pid;
  const ofFrontApp = (): Element | undefined =>
    pid === undefined ? undefined : Element.ofApp(pid).element("AXFocusedUIElement");
  return Element.ofSystem().element("AXFocusedUIElement") ?? ofFrontApp();
}

export function appsRole({ report }: RoleContext<"apps">): Role<"apps"> {
  const board = generalPasteboard();
  const lender = new Lender(board, () => report({ type: "loanRead" }));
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
      maySelectAt: (place) => maySelect(Element.at(place), place),
      readClipboard: () => lender.read(),
      writeClipboard: (content) => lender.write(content),
      changeCount: () => board.changeCount(),
      lend: (content) => lender.lend(content),
      setAside: () => lender.setAside(),
      takeCopy: () => lender.takeCopy(),
      giveBack: () => lender.giveBack(),
    },
    finish: () => lender.giveBack(),
  };
}
