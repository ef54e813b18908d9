import { messageOf, TabextError } from "@tabext/sdk";
import { createDesktop, describeNoDesktop, withDesktop } from "../../desktop/current.ts";
import type { Capability } from "../../desktop/desktop.ts";
import type { InputEvent } from "../../engine/input.ts";
import { ProbeWindow } from "./probe-window.ts";
import { type Bench, expectSoon, listen, stopped, type Trial, TRIALS, TYPED } from "./trials.ts";

/** No key is sent unless our own window has the keyboard. */
async function enterField({ desktop, window }: Bench, { field = "plain" }: Trial): Promise<void> {
  const hasKeyboard = async (): Promise<boolean> =>
    (await window.enter(field)).focused === field && desktop.focus()?.own === "library";
  await expectSoon("Whether the test's window has the keyboard", hasKeyboard, true);
}

async function attempt({ name, detail, run }: Trial, bench: Bench): Promise<Capability> {
  try {
    await run(bench);
    return { name, works: true, detail };
  } catch (error) {
    return { name, works: false, detail: messageOf(error) };
  } finally {
    bench.desktop.intercept({ keys: [], leadIn: "" });
  }
}

/** Types into a window of its own, and gives one line for each thing that it tried. */
export async function selfTest(): Promise<Capability[]> {
  const desktop = await createDesktop();
  const results: Capability[] = [];
  const heard: InputEvent[] = [];
  let window: ProbeWindow | undefined;
  try {
    if (!desktop) throw new TabextError("unavailable", describeNoDesktop());
    await listen(desktop, (event) => heard.push(event));
    window = await ProbeWindow.open(desktop.ui);
    const asUser: Bench["asUser"] = async (...steps) => {
      await withDesktop(
        (other) => other.edit(() => ({ steps, delivery: TYPED })),
        describeNoDesktop(),
      );
    };
    const bench = { desktop, window, heard, asUser };
    for (const trial of TRIALS) {
      await enterField(bench, trial);
      heard.length = 0;
      results.push(await attempt(trial, bench));
    }
  } catch (error) {
    results.push(stopped(error));
  } finally {
    window?.close();
    await Promise.all([desktop?.stop(), desktop?.ui.stop()]);
  }
  return results;
}
