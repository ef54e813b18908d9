import type { Rectangle } from "../../../engine/input.ts";
import { PANEL_TITLE } from "../../own-windows.ts";
import type { PanelKind } from "../../ui.ts";
import {
  BUFFERED,
  type Cocoa,
  FILLS_PARENT,
  frameOf,
  ns,
  observe,
  report,
  subclassSayingYes,
} from "./cocoa.ts";
import { addWebView } from "./web-view.ts";

/** As the pages draw it. */
const CORNER_RADIUS = 12;
const WITH_GLASS: readonly PanelKind[] = ["popup", "palette"];

/** Borderless too. It may have the keyboard while the user's app stays in front. */
const NON_ACTIVATING = 1 << 7;
/** `CanJoinAllSpaces | IgnoresCycle | FullScreenAuxiliary`. */
const EVERYWHERE = (1 << 0) | (1 << 6) | (1 << 8);
const LEVEL = { modalPanel: 8, popUpMenu: 101 };
const NO_ANIMATION = 2;
const EFFECT = { popover: 6, behindWindow: 0, active: 1 };

/** A window without a title bar refuses the keyboard unless it says otherwise. */
const KeyPanel = subclassSayingYes("TabextKeyPanel", "NSPanel", "canBecomeKeyWindow");
const panelsWithKeyboard = new Set<PanelKind>();

function createGlass(bounds: Cocoa): Cocoa {
  // From macOS 26.
  if (ns.NSGlassEffectView) {
    const glass = ns.NSGlassEffectView.alloc.initWithFrame(bounds);
    glass.setCornerRadius(CORNER_RADIUS);
    return glass;
  }
  const blur = ns.NSVisualEffectView.alloc.initWithFrame(bounds);
  blur.material = EFFECT.popover;
  blur.blendingMode = EFFECT.behindWindow;
  blur.state = EFFECT.active;
  blur.wantsLayer = true;
  blur.layer.cornerRadius = CORNER_RADIUS;
  blur.layer.masksToBounds = true;
  return blur;
}

/** A window without a frame around one panel's page. */
export class PanelWindow {
  readonly #panel: PanelKind;
  readonly #focusable: boolean;
  readonly #window: Cocoa;
  readonly #view: Cocoa;
  #isShown = false;

  constructor(panel: PanelKind, url: string, focusable: boolean) {
    const window = (
      focusable ? KeyPanel : ns.NSPanel
    ).alloc.initWithContentRectStyleMaskBackingDefer(
      ns.NSMakeRect(0, 0, 760, 360),
      NON_ACTIVATING,
      BUFFERED,
      false,
    );
    window.title = PANEL_TITLE;
    window.level = focusable ? LEVEL.modalPanel : LEVEL.popUpMenu;
    window.collectionBehavior = EVERYWHERE;
    window.animationBehavior = NO_ANIMATION;
    window.hidesOnDeactivate = false;
    window.canHide = false;
    window.releasedWhenClosed = false;
    window.opaque = false;
    window.backgroundColor = ns.NSColor.clearColor;
    window.hasShadow = true;
    if (WITH_GLASS.includes(panel)) {
      const glass = createGlass(window.contentView.bounds);
      glass.autoresizingMask = FILLS_PARENT;
      window.contentView.addSubview(glass);
    }
    this.#panel = panel;
    this.#focusable = focusable;
    this.#window = window;
    this.#view = addWebView(window, url);
    this.#view.setValueForKey(ns(false), "drawsBackground");
    observe("NSWindowDidBecomeKeyNotification", window, () => this.#noteKeyboard(true));
    observe("NSWindowDidResignKeyNotification", window, () => {
      this.#noteKeyboard(false);
      if (panel === "palette" && this.#isShown) report({ type: "dismissed", panel });
    });
  }

  show(bounds: Rectangle): void {
    const window = this.#window;
    window.setFrameDisplay(frameOf(bounds), true);
    void window.invalidateShadow;
    if (this.#isShown) return;
    this.#isShown = true;
    void window.orderFrontRegardless;
    if (!this.#focusable) return;
    void window.makeKeyWindow;
    window.makeFirstResponder(this.#view);
  }

  hide(): void {
    this.#isShown = false;
    this.#window.orderOut(ns());
    this.#noteKeyboard(false);
  }

  #noteKeyboard(hasIt: boolean): void {
    if (hasIt) panelsWithKeyboard.add(this.#panel);
    else if (!panelsWithKeyboard.delete(this.#panel)) return;
    report({ type: "keyboard", isOurs: panelsWithKeyboard.size > 0 });
  }
}
