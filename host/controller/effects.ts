import { normalizeLineEnds, type RichText, TabextError } from "@tabext/sdk";
import { setTimeout as delay } from "node:timers/promises";
import { parseWait } from "../../sdk/shared/key-spec.ts";
import { deliveryFor } from "../engine/delivery.ts";
import type { EditOutcome, EditStep } from "../engine/input.ts";
import { parseKeyCombo } from "../engine/key-combo.ts";
import type { Effects } from "../extensions/frontend.ts";
import { os } from "../os/current.ts";
import { Setbacks } from "./setbacks.ts";
import { readSettledField } from "./settled-field.ts";
import { offerInstead, type Stage } from "./stage.ts";

export interface EffectsOptions {
  /** Who speaks in a notice. */
  title: string;
  /** What the user typed last, before the action began. No extension gets it. */
  lastTyped: string;
  /** The user has not typed, clicked or changed window since the action began. */
  isUndisturbed(): boolean;
  openPalette(): Promise<void>;
}

/** Acts on the window that was in front when an action or a command began, and on no other. */
export function createEffects(stage: Stage, options: EffectsOptions): Effects {
  const { host, desktop, presenter } = stage;
  const { title, lastTyped, isUndisturbed, openPalette } = options;
  const window = desktop.focus()?.window;
  const isSameWindow = (): boolean => desktop.focus()?.window === window;
  const isInPlace = (): boolean => isSameWindow() && isUndisturbed();
  let fieldAsRead: string | undefined;
  let expanded: { text: string; count(): void } | undefined;

  /** Nothing if the condition no longer holds when the edit's turn comes. */
  async function editIf(
    condition: () => boolean,
    step: EditStep,
  ): Promise<EditOutcome | undefined> {
    const delivery = deliveryFor(host.configuration.insertion, desktop.focus()?.app);
    let isTried = false;
    const outcome = await desktop.edit(() => {
      isTried = condition();
      return isTried ? { steps: [step], delivery } : undefined;
    });
    return isTried ? outcome : undefined;
  }

  async function paste({ text, html, rtf }: RichText): Promise<void> {
    const content = { text: normalizeLineEnds(text), html, rtf };
    // Inserting nothing leaves a selection standing.
    const step: EditStep =
      text === "" && !html
        ? { type: "keys", combo: parseKeyCombo("backspace", os.commandKey) }
        : { type: "insert", content };
    const outcome = await editIf(isInPlace, step);
    if (outcome) new Setbacks(stage).report(outcome, { title, text });
    else offerInstead(presenter, { title, text });
    if (outcome && outcome !== "not-there") countExpansionsIn(text);
  }

  function countExpansionsIn(pasted: string): void {
    if (expanded && pasted.includes(expanded.text)) expanded.count();
    expanded = undefined;
  }

  /** Replacing it now would erase text that the extension never saw. */
  async function hasFieldChanged(): Promise<boolean> {
    if (fieldAsRead === undefined) return false;
    const field = await desktop.readField();
    return field !== undefined && field !== fieldAsRead;
  }

  function requireSameWindow(): void {
    if (!isSameWindow()) throw new TabextError("unavailable", "Another window is in front now.");
  }

  return {
    paste,
    openPalette,
    countIfPasted: (text, count) => void (expanded = { text, count }),
    show: async (text) => presenter.notify({ severity: "info", title, message: "", text }),
    open: (url) => desktop.open(url),

    async pressKeys(entries) {
      // All are read first, so that a bad one presses nothing.
      const steps = entries.map((entry) => parseWait(entry) ?? parseKeyCombo(entry, os.commandKey));
      for (const step of steps) {
        if (typeof step === "number") await delay(step);
        else if (!(await editIf(isSameWindow, { type: "keys", combo: step }))) requireSameWindow();
      }
    },

    async perform(command) {
      requireSameWindow();
      await desktop.perform(command);
    },

    async readField() {
      requireSameWindow();
      fieldAsRead = await readSettledField(desktop, lastTyped);
      return fieldAsRead;
    },

    async replaceField(text) {
      const hasChanged = await hasFieldChanged();
      if (!isInPlace()) return offerInstead(presenter, { title, text });
      if (hasChanged) return offerInstead(presenter, { title, text }, "The field has changed");
      fieldAsRead = undefined;
      await desktop.perform("select-all");
      await paste({ text });
    },
  };
}
