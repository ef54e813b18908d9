import { render } from "preact";
import type { PanelKind } from "../../../desktop/ui.ts";
import { type Panel, takesKeyboard } from "../../../panels/contents.ts";
import { place } from "../../../panels/placement.ts";
import { on, tell } from "../host-link.ts";
import { PanelView } from "../panels/panel-view.tsx";

const MARGIN = 8;

/** A closing dialog gives a field the keyboard back, but Chromium puts its caret at the start. */
function rememberCaret(): (() => void) | undefined {
  const field = document.activeElement;
  if (!(field instanceof HTMLTextAreaElement)) return undefined;
  const { selectionStart, selectionEnd, value } = field;
  return () => {
    if (field.value === value) field.setSelectionRange(selectionStart, selectionEnd);
  };
}

/** One panel that the host shows inside this page. */
class FloatingPanel {
  readonly #box: HTMLElement;
  readonly #observer = new ResizeObserver(() => this.#position());
  readonly #restoreCaret: (() => void) | undefined;
  #panel: Panel;

  constructor(panel: Panel) {
    const { kind } = panel;
    const box = document.createElement(takesKeyboard(kind) ? "dialog" : "section");
    this.#box = box;
    this.#panel = panel;
    box.className = "floating";
    box.dataset["panel"] = kind;
    box.setAttribute("aria-label", `Tabext ${kind}`);
    box.addEventListener("cancel", (event) => event.preventDefault());
    box.addEventListener("mousedown", (event) => {
      // The field keeps the keyboard, as an app does.
      if (!takesKeyboard(kind) || event.target === box) event.preventDefault();
      if (event.target === box && kind === "palette") {
        tell("gesture", { kind, gesture: { type: "dismiss" } });
      }
    });
    document.body.append(box);
    if (box instanceof HTMLDialogElement) {
      this.#restoreCaret = rememberCaret();
      box.showModal();
    }
    this.#observer.observe(box);
    this.#observer.observe(document.body);
  }

  draw(panel: Panel): void {
    this.#panel = panel;
    render(<PanelView panel={panel} />, this.#box);
    this.#position();
  }

  remove(): void {
    this.#observer.disconnect();
    if (this.#box instanceof HTMLDialogElement) this.#box.close();
    this.#restoreCaret?.();
    render(null, this.#box);
    this.#box.remove();
  }

  #position(): void {
    const [width, height] = [innerWidth - 2 * MARGIN, innerHeight - 2 * MARGIN];
    const room = { x: MARGIN, y: MARGIN, width, height };
    const { x, y } = place(this.#box.getBoundingClientRect(), this.#panel.placement, room);
    Object.assign(this.#box.style, { left: `${x}px`, top: `${y}px` });
  }
}

export function showPanelsInPage(): void {
  const panels = new Map<PanelKind, FloatingPanel>();
  on("show", (panel) => {
    const floating = panels.get(panel.kind) ?? new FloatingPanel(panel);
    panels.set(panel.kind, floating);
    floating.draw(panel);
  });
  on("hide", (kind) => {
    panels.get(kind)?.remove();
    panels.delete(kind);
  });
}
