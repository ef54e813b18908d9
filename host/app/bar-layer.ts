import { BarHotkey } from "../controller/bar-hotkey.ts";
import { Bar } from "../controller/bar/bar.ts";
import type { Layer, Stage } from "../controller/stage.ts";
import { installPackage } from "../tasks/install.ts";

/** The bar over selected text, able to install what is selected, and its hotkey. */
export function createBarLayers(stage: Stage): Layer[] {
  const { host, frontend } = stage;
  const bar = new Bar(stage, async (text) => {
    const options = { consent: frontend.dialogs.consent, alwaysAsk: true };
    return installPackage(host.store, { text }, options);
  });
  return [new BarHotkey(stage, bar), bar];
}
