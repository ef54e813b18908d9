import { messageOf, TabextError } from "@tabext/sdk";
import type { Rectangle } from "../engine/input.ts";
import type { Dialog, DialogGesture } from "./contents.ts";
import type { Stage } from "./stage.ts";

const MAX_PREVIEW_CHARACTERS = 5000;

type Agreement = Extract<DialogGesture, { type: "agree" }>;

interface Asking {
  dialog: Dialog;
  anchor?: Rectangle | undefined;
  signal?: AbortSignal | undefined;
  preview?: ((values: Record<string, string>) => Promise<string>) | undefined;
}

/** Shows dialogs one at a time, in the order asked. */
export class DialogQueue {
  readonly #stage: Stage;
  #lastInLine: Promise<unknown> = Promise.resolve();
  #lastId = 0;

  constructor(stage: Stage) {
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
    if (!this.#stage.available) {
      throw new TabextError("unavailable", "There is no window to ask in. See `tabext doctor`.");
    }
    const id = ++this.#lastId;
    const show = (content: Dialog): void =>
      this.#stage.show({
        kind: "dialog",
        content: { ...content, id },
        placement: { position: "auto", anchor },
      });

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
      const stopListening = this.#stage.gestures.on(({ kind, gesture }) => {
        if (kind !== "dialog" || (gesture.id ?? id) !== id) return;
        if (gesture.type === "edit") void showPreview(gesture.values);
        else finish(gesture.type === "agree" ? gesture : undefined);
      });
      signal?.addEventListener("abort", cancel);
      show(dialog);
    });
    await this.#stage.hide("dialog");
    return agreement;
  }
}
