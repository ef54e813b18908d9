// Tries the ways to insert text in an app of the user's choice, and names the first that works.
import { TabextError } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import { Emitter } from "../../base/emitter.ts";
import { within } from "../../base/time-limits.ts";
import { createDesktop, describeNoDesktop } from "../../desktop/current.ts";
import type { Capability, Desktop } from "../../desktop/desktop.ts";
import { type Delivery, USUAL_DELIVERY } from "../../engine/delivery.ts";
import type { Edit, EditOutcome, Focus, InputEvent } from "../../engine/input.ts";
import { listen, stopped } from "./trials.ts";

/** Stands for an abbreviation. Every layout has digits, and no autocorrect changes them. */
const CUE = "123";
const CUE_PATIENCE_SECONDS = 60;
const AS_A_PERSON_TYPES: Delivery = { insert: "type", keyDelay: 80 };
/** Autocorrect and auto-brackets have acted by then. */
const SETTLING_MS = 500;

const WAYS: readonly Delivery[] = [
  USUAL_DELIVERY,
  { insert: "paste", keyDelay: 0 },
  { insert: "type", keyDelay: 0 },
  { insert: "paste", keyDelay: 40 },
  { insert: "type", keyDelay: 40 },
];

/** The text that a way inserts is its own setting, so that it can be judged by eye too. */
function settingFor({ insert, keyDelay }: Delivery): string {
  return `{"insert": "${insert}", "key_delay": ${keyDelay}}`;
}

/** Typing the cue shows that the field takes text, and that the user wants it tried. */
async function awaitCue(desktop: Desktop, say: (text: string) => void): Promise<Focus> {
  const cued = new Emitter();
  let typed = "";
  await listen(desktop, (event: InputEvent) => {
    typed = event.type === "text" ? (typed + event.text).slice(-CUE.length) : "";
    if (typed === CUE) cued.emit();
  });
  say(`Click into an empty text field of the app, type ${CUE}, and leave the keys alone.`);
  const hasCome = await within(
    CUE_PATIENCE_SECONDS * 1000,
    cued.next().then(() => true),
  );
  const focus = desktop.focus();
  if (hasCome && focus) return focus;
  throw new TabextError("timeout", `${CUE} was not typed within ${CUE_PATIENCE_SECONDS} s.`);
}

class AppTest {
  readonly #desktop: Desktop;
  readonly #focus: Focus;

  constructor(desktop: Desktop, focus: Focus) {
    this.#desktop = desktop;
    this.#focus = focus;
  }

  async run(): Promise<Capability> {
    const { id, name } = this.#focus.app;
    const isReadable = (await this.#settledText())?.includes(CUE) === true;
    for (const way of WAYS) {
      if (!(await this.#works(way))) continue;
      const detail =
        way === USUAL_DELIVERY
          ? "Text goes in exactly, with no setting."
          : `Add to "settings" in config.json: "app_insertion": {${JSON.stringify(id)}: ${settingFor(way)}}`;
      return { name, works: true, detail };
    }
    const cause = isReadable ? "No way was seen to work" : "Its text cannot be read";
    const detail =
      `${cause}, so look at the field. The first setting that stands there whole, with no ${CUE} ` +
      `before it, is the one for ${JSON.stringify(id)} in "app_insertion".`;
    return { name, works: false, detail };
  }

  /** Puts the setting in the cue's place. If it comes out wrong, it stays, with a new cue behind. */
  async #works(delivery: Delivery): Promise<boolean> {
    const text = settingFor(delivery);
    if (delivery !== USUAL_DELIVERY) {
      const steps = [{ type: "insert", content: { text: ` ${CUE}` } }] as const;
      await this.#edit({ steps, delivery: AS_A_PERSON_TYPES });
    }
    const before = await this.#desktop.readField();
    const erase = { text: CUE, presses: CUE.length, follows: "" };
    const steps = [{ type: "insert", content: { text } }] as const;
    const outcome = await this.#edit({ erase, steps, delivery });
    if (outcome === "not-there") {
      const message = `The field does not show ${CUE}. An input method may have taken the keys.`;
      throw new TabextError("unavailable", message);
    }
    const after = await this.#settledText();
    const place = before?.lastIndexOf(CUE) ?? -1;
    if (before === undefined || place < 0 || outcome !== "made") return false;
    return after === before.slice(0, place) + text + before.slice(place + CUE.length);
  }

  async #settledText(): Promise<string | undefined> {
    await sleep(SETTLING_MS);
    return this.#desktop.readField();
  }

  async #edit(edit: Edit): Promise<EditOutcome> {
    const desktop = this.#desktop;
    let refusal: string | undefined;
    const outcome = await desktop.edit(() => {
      if (desktop.focus()?.window !== this.#focus.window) refusal = "The focus has left the app.";
      if (desktop.inPasswordField()) refusal = "This is a password field.";
      return refusal === undefined ? edit : undefined;
    });
    if (refusal !== undefined) throw new TabextError("unavailable", refusal);
    return outcome;
  }
}

export async function testApp(say: (text: string) => void): Promise<Capability[]> {
  const desktop = await createDesktop();
  try {
    if (!desktop) throw new TabextError("unavailable", describeNoDesktop());
    return [await new AppTest(desktop, await awaitCue(desktop, say)).run()];
  } catch (error) {
    return [stopped(error)];
  } finally {
    await desktop?.stop();
  }
}
