import { messageOf, TabextError } from "@tabext/sdk";
import type { Emitter } from "../base/emitter.ts";
import type { Rectangle } from "../engine/input.ts";
import type { Dialog, DialogGesture, NumberedDialog, NumberedGesture } from "./contents.ts";

const MAX_PREVIEW_CHARACTERS = 5000;

type Agreement = Extract<DialogGesture, { type: "agree" }>;

/** Where dialogs appear: in a window of their own, or inside a browser tab. */
export interface DialogStage {
  readonly available: boolean;
  /** The dialog was dismissed because its window could not be shown. */
  readonly hasFailed?: boolean;
  readonly gestures: Emitter<NumberedGesture>;
  /** Where the dialog stands on the screen, and then that it has gone. */
  readonly placed?: Emitter<Rectangle | undefined>;
  /** One may be wanted in a moment. */
  warmUp?(): void;
  /** Shows or updates it. */
  show(dialog: NumberedDialog, anchor: Rectangle | undefined): void;
  /** Resolves once it has gone, and with it its hold on the keyboard. */
  hide(): Promise<void>;
}

interface Asking {
  dialog: Dialog;
  anchor?: Rectangle | undefined;
  signal?: AbortSignal | undefined;
  preview?: ((values: Record<string, string>) => Promise<string>) | undefined;
}

function noWindow(): TabextError {
  return new TabextError("unavailable", "There is no window to ask in. See `tabext doctor`.");
}

/** Shows dialogs one at a time, in the order asked. */
export class DialogQueue {
  readonly #stage: DialogStage;
  #lastInLine: Promise<unknown> = Promise.resolve();
  #lastId = 0;

  constructor(stage: DialogStage) {
    this.#stage = stage;
  }

  /** Gives nothing when the user declines. */
  ask(asking: Asking): Promise<Agreement | undefined> {
    const answer = this.#lastInLine.then(() => this.#present(asking));
    this.#lastInLine = answer.catch(() => undefined);
    return answer;
  }

  async #present({ dialog, anchor, signal, preview }: Asking): Promise<Agreement | undefined> {
    if (signal?.aborted) return undefined;
    if (!this.#stage.available) throw noWindow();
    const id = ++this.#lastId;
    const show = (content: Dialog): void => this.#stage.show({ ...content, id }, anchor);

    let newestValues: Record<string, string> | undefined;
    async function showPreview(values: Record<string, string>): Promise<void> {
      if (!preview || dialog.type !== "form") return;
      newestValues = values;
      const text = await preview(values).catch(messageOf);
      if (values !== newestValues) return;
      show({ ...dialog, preview: text.slice(0, MAX_PREVIEW_CHARACTERS) });
    }

    const agreement = await new Promise<Agreement | undefined>((resolve) => {
      const finish = (result?: Agreement): void => {
        newestValues = undefined;
        stopListening();
        signal?.removeEventListener("abort", cancel);
        resolve(result);
      };
      const cancel = (): void => finish();
      const stopListening = this.#stage.gestures.on((gesture) => {
        if ((gesture.id ?? id) !== id) return;
        if (gesture.type === "edit") void showPreview(gesture.values);
        else finish(gesture.type === "agree" ? gesture : undefined);
      });
      signal?.addEventListener("abort", cancel);
      show(dialog);
    });
    await this.#stage.hide();
    if (agreement === undefined && this.#stage.hasFailed) throw noWindow();
    return agreement;
  }
}
