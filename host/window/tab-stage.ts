import { Emitter } from "../base/emitter.ts";
import type { PanelKind } from "../desktop/ui.ts";
import type { Panel, PanelGesture } from "../panels/contents.ts";
import type { Stage } from "../panels/stage.ts";
import type { PageLink } from "./server/page-link.ts";

/** Draws panels inside the library window's page, over its playground. */
export class TabStage implements Stage {
  readonly gestures = new Emitter<PanelGesture>();
  available = true;
  readonly #link: PageLink;

  constructor(link: PageLink) {
    this.#link = link;
    link.serve({ gesture: (gesture) => this.gestures.emit(gesture) });
    link.closed.on(() => {
      this.available = false;
      this.gestures.emit({ kind: "dialog", gesture: { type: "dismiss" } });
      this.gestures.emit({ kind: "palette", gesture: { type: "dismiss" } });
    });
  }

  show(panel: Panel): void {
    this.#link.send("show", panel);
  }

  async hide(kind: PanelKind): Promise<void> {
    this.#link.send("hide", kind);
  }
}
