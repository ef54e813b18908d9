import { sourcePath } from "../../../host/os/paths.ts";
import { callsTo } from "../../support/x11/json-calls.ts";
import { until } from "../../support/x11/waiting.ts";

let opened = 0;

/** A GTK 4 window with the fields `entry`, `view`, `password`, and `hidden`, a plain entry for one, and a list. */
export async function openGtk4(screen, { env } = {}) {
  const title = `Four ${++opened}`;
  const args = ["-m", sourcePath("test/systems/apps/gtk4-app.js"), title];
  const call = callsTo(screen.launch("gjs", args, { env: { GSK_RENDERER: "cairo", ...env } }));
  const window = await screen.findWindow(`^${title}$`);
  const field = (name) => ({
    text: () => call("text", name),
    bounds: () => call("bounds", name),
    async enter() {
      await screen.activate(window);
      await until(() => call("enter", name), `the focus in ${name}`);
      await screen.press("End");
    },
  });
  return { window, field, call };
}
