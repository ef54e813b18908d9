import type { Answer } from "@tabext/sdk";
import type {
  BarView,
  PaletteGesture,
  PaletteView,
  PopupGesture,
  Presenter,
} from "../controller/presenter.ts";
import type { Rectangle } from "../engine/input.ts";
import type { PopupView } from "../engine/popup/view.ts";
import type { ConfirmRequest, Dialogs, FormRequest, Notice } from "../extensions/dialogs.ts";
import type { ConsentRequest } from "../install/consent.ts";
import { DialogQueue, type DialogStage } from "./dialog-queue.ts";
import { NoticeBoard } from "./notice-board.ts";
import type { PaintedStage } from "./painted-stage.ts";

/** What a presenter needs that is no panel. */
export interface Surroundings extends Pick<Dialogs, "choosePath" | "openWindow"> {
  copy(text: string): void;
  /** Takes over what a stage that is not available would show. */
  standIn?(): Dialogs | undefined;
}

/** A snippet with fields that is only passed on the way to another starts nothing. */
const HIGHLIGHTED_FOR_MS = 150;

interface Task {
  title: string;
  anchor: Rectangle | undefined;
  cancel(): void;
}

/** Shows a controller's popup, bar and dialogs: the first two painted, and the last as pages. */
export class PanelPresenter implements Presenter {
  readonly choosePath: Dialogs["choosePath"];
  readonly openWindow: Dialogs["openWindow"];
  readonly #stage: PaintedStage;
  readonly #dialogStage: DialogStage;
  readonly #surroundings: Surroundings;
  readonly #notices: NoticeBoard;
  readonly #dialogs: DialogQueue;
  readonly #tasks = new Set<Task>();
  #formTimer: NodeJS.Timeout | undefined;

  constructor(stage: PaintedStage, dialogStage: DialogStage, surroundings: Surroundings) {
    this.#stage = stage;
    this.#dialogStage = dialogStage;
    this.#surroundings = surroundings;
    this.#notices = new NoticeBoard(stage, surroundings.copy);
    this.#dialogs = new DialogQueue(dialogStage);
    this.choosePath = surroundings.choosePath;
    this.openWindow = surroundings.openWindow;
    dialogStage.placed?.on((bounds) => stage.keepClear(bounds));
  }

  get available(): boolean {
    return this.#stage.available;
  }

  get canAsk(): boolean {
    return this.#dialogStage.available;
  }

  get #standIn(): Dialogs | undefined {
    return this.canAsk ? undefined : this.#surroundings.standIn?.();
  }

  expectForm(): void {
    this.#dialogStage.warmUp?.();
  }

  showPopup(view: PopupView, anchor: Rectangle, onGesture: (gesture: PopupGesture) => void): void {
    this.#stage.show("popup", view, { position: view.style.position, anchor }, onGesture);
    this.#watchForForm(view);
  }

  hidePopup(): void {
    this.#watchForForm(undefined);
    void this.#stage.hide("popup");
  }

  showPalette(view: PaletteView, onGesture: (gesture: PaletteGesture) => void): void {
    this.#stage.show("palette", view, { position: "center" }, onGesture);
    this.#watchForForm(view);
  }

  hidePalette(): Promise<void> {
    this.#watchForForm(undefined);
    return this.#stage.hide("palette");
  }

  showBar(view: BarView, anchor: Rectangle, onPress: (id: string, other: boolean) => void): void {
    const placement = { position: "above", anchor } as const;
    this.#stage.show("bar", view, placement, ({ id, secondary }) => onPress(id, secondary));
  }

  hideBar(): void {
    void this.#stage.hide("bar");
  }

  notify(notice: Notice): void {
    if (this.available) this.#notices.post(notice);
    else this.#surroundings.standIn?.()?.notify(notice);
  }

  showProgress(title: string, anchor: Rectangle | undefined, cancel: () => void): () => void {
    const standIn = this.available ? undefined : this.#surroundings.standIn?.();
    if (standIn) return standIn.showProgress(title, undefined, cancel);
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

  #watchForForm(view: PopupView | undefined): void {
    if (view?.detail?.action === "Fill in") {
      this.#formTimer ??= setTimeout(() => this.expectForm(), HIGHLIGHTED_FOR_MS).unref();
      return;
    }
    clearTimeout(this.#formTimer);
    this.#formTimer = undefined;
  }

  #drawProgress(): void {
    const tasks = [...this.#tasks];
    const [first] = tasks;
    if (!first) return void this.#stage.hide("progress");
    const { anchor } = first;
    const placement = { position: anchor ? "auto" : "bottom-center", anchor } as const;
    const titles = tasks.map((task) => task.title);
    this.#stage.show("progress", titles, placement, () => tasks.forEach((task) => task.cancel()));
  }
}
