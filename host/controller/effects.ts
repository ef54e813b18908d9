import { normalizeLineEnds, type RichText, TabextError } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import { parseWait } from "../../sdk/shared/key-spec.ts";
import type { Configuration } from "../config/configuration.ts";
import type { Desktop } from "../desktop/desktop.ts";
import { deliveryFor } from "../engine/delivery.ts";
import type { EditOutcome, EditStep } from "../engine/input.ts";
import { parseKeyCombo } from "../engine/key-combo.ts";
import type { Typing } from "../engine/typing/typing.ts";
import type { Effects } from "../extensions/frontend.ts";
import { os } from "../os/current.ts";
import type { Desk } from "./desk.ts";
import { offerInstead, Setbacks } from "./setbacks.ts";

const ASK_AGAIN_MS = 30;
/** An app that corrects what is typed never shows it. */
const PATIENCE_MS = 3000;
/** Short, so that a word which the app has corrected further back does not matter. */
const TELLING_LENGTH = 12;

export interface EffectsOptions {
  /** Who speaks in a notice. */
  title: string;
  configuration: Configuration;
  typing: Typing;
  openPalette(): Promise<void>;
}

/** Reads the focused field once it shows the last keys. Chromium tells of them late. */
async function readSettledField(desktop: Desktop, lastTyped: string): Promise<string | undefined> {
  const lastKeys = lastTyped.slice(-TELLING_LENGTH);
  const giveUpAt = performance.now() + PATIENCE_MS;
  for (;;) {
    const text = await desktop.readField();
    // A rich field stores some spaces as no-break ones.
    const hasCaughtUp = text?.replaceAll("\u00a0", " ").includes(lastKeys) ?? true;
    if (hasCaughtUp || performance.now() > giveUpAt) return text;
    await sleep(ASK_AGAIN_MS);
  }
}

/** Acts on the window that was in front when an action or a command began, and on no other. */
export function createEffects(desk: Desk, options: EffectsOptions): Effects {
  const { desktop, presenter } = desk;
  const { title, configuration, typing, openPalette } = options;
  // As they were when the action began. No extension gets either.
  const { lastTyped, inputs } = typing;
  const window = desktop.focus()?.window;
  const isSameWindow = (): boolean => desktop.focus()?.window === window;
  const isInPlace = (): boolean => isSameWindow() && typing.inputs === inputs;
  let fieldAsRead: string | undefined;
  let expanded: { text: string; count(): void } | undefined;

  /** Nothing if the condition no longer holds when the edit's turn comes. */
  async function editIf(
    condition: () => boolean,
    step: EditStep,
  ): Promise<EditOutcome | undefined> {
    const delivery = deliveryFor(configuration.insertion, desktop.focus()?.app);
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
    if (outcome) new Setbacks(desk).report(outcome, { title, text });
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
        if (typeof step === "number") await sleep(step);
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
