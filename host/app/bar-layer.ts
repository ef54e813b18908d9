import { BarHotkey } from "../controller/bar-hotkey.ts";
import { Bar } from "../controller/bar/bar.ts";
import type { Layer, Stage } from "../controller/stage.ts";

/** The bar over selected text, able to install what is selected, and its hotkey. */
export function createBarLayers(stage: Stage): Layer[] {
  const { host, surface } = stage;
  const bar = new Bar(stage, async (text) => {
    const { installPackage } = await import("../tasks/install.ts");
    const options = { consent: surface.dialogs.consent, alwaysAsk: true };
    const installed = await installPackage(host.home, { text }, options);
    // Its actions are on the bar by the time that the user is told.
    await host.registry.reload();
    return installed;
  });
  return [new BarHotkey(stage, bar), bar];
}
