import type { Answer } from "@tabext/sdk";
import type { BarView, PaletteGesture, PopupGesture, Presenter } from "../controller/presenter.ts";
import type { Rectangle } from "../engine/input.ts";
import type { PopupView } from "../engine/popup/view.ts";
import type { ConfirmRequest, Dialogs, FormRequest, Notice } from "../extensions/dialogs.ts";
import type { ConsentRequest } from "../install/consent.ts";
import type { PanelGesture } from "./contents.ts";
import { DialogQueue } from "./dialog-queue.ts";
import { NoticeBoard } from "./notice-board.ts";
import type { Stage } from "./stage.ts";

/** What a presenter needs that is no panel. */
export interface Surroundings extends Pick<Dialogs, "choosePath" | "openWindow"> {
  copy(text: string): void;
  /** Takes over the dialogs while the stage is not available. */
  standIn?(): Dialogs | undefined;
}

interface Task {
  title: string;
  anchor: Rectangle | undefined;
  cancel(): void;
}

/** Shows a controller's popup, bar and dialogs as web pages on a stage. */
export class PanelPresenter implements Presenter {
  readonly choosePath: Dialogs["choosePath"];
  readonly openWindow: Dialogs["openWindow"];
  readonly #stage: Stage;
  readonly #surroundings: Surroundings;
  readonly #notices: NoticeBoard;
  readonly #dialogs: DialogQueue;
  readonly #tasks = new Set<Task>();
  #onPopupGesture: ((gesture: PopupGesture) => void) | undefined;
  #onPaletteGesture: ((gesture: PaletteGesture) => void) | undefined;
  #onBarPress: ((id: string, secondary: boolean) => void) | undefined;

  constructor(stage: Stage, surroundings: Surroundings) {
    this.#stage = stage;
    this.#surroundings = surroundings;
    this.#notices = new NoticeBoard(stage, surroundings.copy);
    this.#dialogs = new DialogQueue(stage);
    this.choosePath = surroundings.choosePath;
    this.openWindow = surroundings.openWindow;
    stage.gestures.on((gesture) => this.#route(gesture));
  }

  get available(): boolean {
    return this.#stage.available;
  }

  get #standIn(): Dialogs | undefined {
    return this.available ? undefined : this.#surroundings.standIn?.();
  }

  showPopup(view: PopupView, anchor: Rectangle, onGesture: (gesture: PopupGesture) => void): void {
    this.#onPopupGesture = onGesture;
    const placement = { position: view.style.position, anchor };
    this.#stage.show({ kind: "popup", content: view, placement });
  }

  hidePopup(): void {
    this.#onPopupGesture = undefined;
    void this.#stage.hide("popup");
  }

  showPalette(view: PopupView, onGesture: (gesture: PaletteGesture) => void): void {
    this.#onPaletteGesture = onGesture;
    this.#stage.show({ kind: "palette", content: view, placement: { position: "center" } });
  }

  hidePalette(): Promise<void> {
    this.#onPaletteGesture = undefined;
    return this.#stage.hide("palette");
  }

  showBar(view: BarView, anchor: Rectangle, onPress: (id: string, other: boolean) => void): void {
    this.#onBarPress = onPress;
    this.#stage.show({ kind: "bar", content: view, placement: { position: "above", anchor } });
  }

  hideBar(): void {
    this.#onBarPress = undefined;
    void this.#stage.hide("bar");
  }

  notify(notice: Notice): void {
    if (this.available) this.#notices.post(notice);
    else this.#standIn?.notify(notice);
  }

  showProgress(title: string, anchor: Rectangle | undefined, cancel: () => void): () => void {
    if (this.#standIn) return this.#standIn.showProgress(title, undefined, cancel);
    const task = { title, anchor, cancel };
    this.#tasks.add(task);
    this.#drawProgress();
    return () => {
      if (this.#tasks.delete(task)) this.#drawProgress();
    };
  }

  async prompt(
    form: FormRequest,
    signal?: AbortSignal,
  ): Promise<Record<string, string> | undefined> {
    if (this.#standIn) return this.#standIn.prompt({ ...form, anchor: undefined }, signal);
    const { title, from, fields, anchor, typedAhead, preview } = form;
    const dialog = {
      type: "form",
      title,
      from,
      fields,
      typedAhead,
      preview: preview && "",
    } as const;
    return (await this.#dialogs.ask({ dialog, anchor, signal, preview }))?.values;
  }

  async confirm(question: ConfirmRequest): Promise<Answer> {
    if (this.#standIn) return this.#standIn.confirm(question);
    const dialog = { type: "question", question } as const;
    const agreement = await this.#dialogs.ask({ dialog });
    return { confirmed: agreement !== undefined, checked: agreement?.checked === true };
  }

  async consent(request: ConsentRequest): Promise<boolean> {
    if (this.#standIn) return this.#standIn.consent(request);
    return (await this.#dialogs.ask({ dialog: { type: "consent", request } })) !== undefined;
  }

  #drawProgress(): void {
    const tasks = [...this.#tasks];
    const [first] = tasks;
    if (!first) return void this.#stage.hide("progress");
    this.#stage.show({
      kind: "progress",
      content: tasks.map((task) => task.title),
      placement: { position: first.anchor ? "auto" : "bottom-center", anchor: first.anchor },
    });
  }

  #route({ kind, gesture }: PanelGesture): void {
    if (kind === "popup") this.#onPopupGesture?.(gesture);
    if (kind === "palette") this.#onPaletteGesture?.(gesture);
    if (kind === "bar") this.#onBarPress?.(gesture.id, gesture.secondary);
    if (kind === "notices") this.#notices.handle(gesture);
    if (kind === "progress") for (const task of Array.from(this.#tasks)) task.cancel();
  }
}
