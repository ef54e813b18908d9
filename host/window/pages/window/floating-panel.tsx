import { render, type VNode } from "preact";
import { type PanelKind, takesKeyboard } from "../../../desktop/ui.ts";
import type { Rectangle } from "../../../engine/input.ts";
import { place } from "../../../panels/placement.ts";
import { DialogView } from "../dialogs/dialog-view.tsx";
import { on, tell } from "../host-link.ts";
import { receivePictures } from "../surface/pictures.ts";
import { Surface } from "../surface/surface.tsx";

const MARGIN = 8;

/** Gives a panel's corner, from the size that it has come to. */
type Placer = (size: Rectangle) => { x: number; y: number };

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
  #placer: Placer = (size) => size;

  constructor(kind: PanelKind) {
    const box = document.createElement(takesKeyboard(kind) ? "dialog" : "section");
    this.#box = box;
    box.className = "floating";
    box.dataset["panel"] = kind;
    box.setAttribute("aria-label", `Tabext ${kind}`);
    box.addEventListener("cancel", (event) => event.preventDefault());
    box.addEventListener("mousedown", (event) => {
      if (event.target !== box) return;
      event.preventDefault();
      if (kind === "palette") tell("surfaceInput", { kind, input: { type: "dismiss" } });
    });
    document.body.append(box);
    if (box instanceof HTMLDialogElement) {
      this.#restoreCaret = rememberCaret();
      box.showModal();
    }
    this.#observer.observe(box);
    this.#observer.observe(document.body);
  }

  draw(content: VNode, placer: Placer): void {
    this.#placer = placer;
    render(content, this.#box);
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
    const { x, y } = this.#placer(this.#box.getBoundingClientRect());
    Object.assign(this.#box.style, { left: `${x}px`, top: `${y}px` });
  }
}

export function showPanelsInPage(): void {
  const panels = new Map<PanelKind, FloatingPanel>();
  function draw(kind: PanelKind, content: VNode, placer: Placer): void {
    const floating = panels.get(kind) ?? new FloatingPanel(kind);
    panels.set(kind, floating);
    floating.draw(content, placer);
  }

  receivePictures((shown) => draw(shown.kind, <Surface shown={shown} />, () => shown.bounds));
  on("dialog", ({ dialog, anchor }) =>
    draw("dialog", <DialogView dialog={dialog} />, (size) => {
      const [width, height] = [innerWidth - 2 * MARGIN, innerHeight - 2 * MARGIN];
      return place(size, { position: "auto", anchor }, { x: MARGIN, y: MARGIN, width, height });
    }),
  );
  on("hide", (kind) => {
    panels.get(kind)?.remove();
    panels.delete(kind);
  });
}
