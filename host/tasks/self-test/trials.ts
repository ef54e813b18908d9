import { messageOf, type RichText, TabextError } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { type Capability, DEAF, type Desktop, type SystemDesktop } from "../../desktop/desktop.ts";
import type { Delivery } from "../../engine/delivery.ts";
import { type EditStep, type InputEvent, keyCombo } from "../../engine/input.ts";
import type { Field, ProbeWindow } from "./probe-window.ts";

const PATIENCE_MS = 4000;
const CHECK_MS = 25;
export const TYPED: Delivery = { insert: "type", keyDelay: 0 };

export interface Bench {
  desktop: SystemDesktop;
  window: ProbeWindow;
  /** What the desktop has reported during this trial. An intercepted key is never let through. */
  heard: readonly InputEvent[];
  /** Presses keys that the desktop takes for the user's. */
  asUser(...steps: EditStep[]): Promise<void>;
}

export interface Trial {
  name: string;
  /** What has been seen to work, if `run` does not throw. */
  detail: string;
  field?: Field;
  run(bench: Bench): Promise<void>;
}

/** Waits for something to become as expected, and else says what it is. */
export async function expectSoon(
  what: string,
  read: () => unknown,
  expected: unknown,
): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS;
  for (let found = await read(); !isDeepStrictEqual(found, expected); found = await read()) {
    if (performance.now() > deadline) {
      throw new Error(`${what} is ${JSON.stringify(found)}, not ${JSON.stringify(expected)}.`);
    }
    await sleep(CHECK_MS);
  }
}

function inserting(text: string, formats: Partial<RichText> = {}): EditStep {
  return { type: "insert", content: { text, ...formats } };
}

function expectText({ window }: Bench, text: string): Promise<void> {
  return expectSoon("The field's text", async () => (await window.read()).text, text);
}

async function insert(bench: Bench, text: string, formats?: Partial<RichText>): Promise<void> {
  await bench.desktop.edit(() => ({ steps: [inserting(text, formats)] }));
  await expectText(bench, text);
}

/** Keys that must be heard are digits, which every layout types. */
/** Gives the function that hides it. */
async function showPanel({ desktop, window }: Bench): Promise<() => Promise<void>> {
  const { surfaces, pages } = desktop.ui;
  const bounds = { x: 80, y: 80, width: 200, height: 60 };
  if (surfaces) {
    await expectSoon("Whether panels can be shown", () => surfaces.display !== undefined, true);
    const pixels = new Uint8Array(4 * bounds.width * bounds.height).fill(0xff);
    const picture = { ...bounds, pixels, cornerRadius: 0, isGlass: false, parts: [], spoken: "" };
    await surfaces.show("popup", picture, bounds);
    return () => surfaces.hide("popup");
  }
  pages.load("popup", window.blankUrl);
  pages.show("popup", bounds);
  // The shell answers in order, so after this the popup is on show.
  await pages.hide("bar");
  return () => pages.hide("popup");
}

export const TRIALS: readonly Trial[] = [
  {
    name: "Typing",
    detail: "Text was typed, erased and replaced, and our own keys were not heard.",
    async run(bench) {
      await insert(bench, "Hello, 123");
      const erase = { text: "123", presses: 3, follows: "Hello, " };
      await bench.desktop.edit(() => ({ erase, steps: [inserting("Tabext!")], delivery: TYPED }));
      await expectText(bench, "Hello, Tabext!");
      const keys = bench.heard.filter(({ type }) => type === "text" || type === "key");
      await expectSoon("The number of keys heard", () => keys.length, 0);
    },
  },
  {
    name: "Pasting",
    detail: "Any Unicode and line breaks arrived, and the clipboard is as it was.",
    async run(bench) {
      const before = await bench.desktop.readClipboard();
      await insert(bench, "Grüße, 世界 🙂\nsecond line");
      // Any command ends the loan of the clipboard.
      await bench.desktop.perform("select-all");
      const isBack = async (): Promise<boolean> =>
        isDeepStrictEqual(await bench.desktop.readClipboard(), before);
      await expectSoon("Whether the clipboard is back", isBack, true);
    },
  },
  {
    name: "Rich text",
    detail: "Bold text arrived as bold.",
    field: "rich",
    async run(bench) {
      await insert(bench, "bold", { html: "<b>bold</b>" });
      await expectSoon("Whether it is bold", async () => (await bench.window.read()).hasBold, true);
    },
  },
  {
    name: "Hearing keys",
    detail: "Keys were heard as their characters, and reached the app.",
    async run(bench) {
      await bench.asUser(inserting("2468"));
      await expectText(bench, "2468");
      const typed = (): string =>
        bench.heard.map((event) => (event.type === "text" ? event.text : "")).join("");
      await expectSoon("The text heard", typed, "2468");
    },
  },
  {
    name: "Capturing keys",
    detail: "Tab came to Tabext, and did not reach the app.",
    async run(bench) {
      const tab = keyCombo("Tab");
      bench.desktop.intercept({ keys: [tab], leadIn: "" });
      await bench.asUser({ type: "keys", combo: tab });
      const keys = (): InputEvent[] => bench.heard.filter(({ type }) => type === "key");
      await expectSoon("The keys heard", keys, [{ type: "key", combo: tab, intercepted: true }]);
      await insert(bench, "1");
      await expectSoon("The focus", async () => (await bench.window.read()).focused, "plain");
    },
  },
  {
    name: "Caret",
    detail: "Its place is known, so the popup opens there.",
    async run(bench) {
      await bench.asUser(inserting("12"));
      await expectText(bench, "12");
      const isKnown = async (): Promise<boolean> => (await bench.desktop.anchor()).height > 0;
      await expectSoon("Whether its place is known", isKnown, true);
    },
  },
  {
    name: "Field and selection",
    detail: "The field's text and the selected text were read.",
    async run(bench) {
      const { desktop } = bench;
      await insert(bench, "13579");
      await expectSoon("The text read", () => desktop.readField(), "13579");
      await desktop.perform("select-all");
      const selected = async (): Promise<string | undefined> =>
        (await desktop.readSelection({ formatted: false }))?.text;
      await expectSoon("The selection", selected, "13579");
    },
  },
  {
    name: "Popup",
    detail: "Typing went on in the app while a panel was on show.",
    async run(bench) {
      const hide = await showPanel(bench);
      await insert(bench, "42").finally(hide);
    },
  },
  {
    name: "Password fields",
    detail: "One was recognised, so nothing expands there.",
    field: "password",
    async run({ desktop, asUser }) {
      // Some apps are asked about their field only when a key comes.
      await asUser(inserting("1"));
      await expectSoon("Whether it is recognised", () => desktop.inPasswordField(), true);
    },
  },
];

/** Starts the desktop. An intercepted key is never let through. */
export async function listen(desktop: Desktop, hear: (event: InputEvent) => void): Promise<void> {
  let outage: string | undefined;
  await desktop.start({
    ...DEAF,
    onInput(event) {
      hear(event);
      return event.type === "key" && event.intercepted;
    },
    onOutage: (reason) => (outage = reason),
  });
  if (outage === undefined) return;
  const lacking = (await desktop.capabilities()).find(({ remedy }) => remedy !== undefined);
  if (lacking) await desktop.mend?.(lacking.name, { onlyByAsking: true });
  throw new TabextError("unavailable", outage);
}

export function stopped(error: unknown): Capability {
  return { name: "Self-test", works: false, detail: `It stopped. ${messageOf(error)}` };
}
