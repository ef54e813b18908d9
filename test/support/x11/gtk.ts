import { sourcePath } from "../../../host/os/paths.ts";
import { callsTo } from "./json-calls.ts";
import { until } from "./waiting.ts";

let opened = 0;

/**
 * A GTK 3 window of class `Fields`, with the fields `entry` (focused), `view` (several lines),
 * `password`, `completing` (suggests ";;signature" and "brbecue" inline), `suggesting` (the same,
 * with a list that grabs the keyboard), `late` (pastes 600 ms late) and `readonly`.
 */
export async function openGtk(screen, { title = `Fields ${++opened}`, env } = {}) {
  const script = sourcePath("test/support/x11/gtk-app.js");
  const child = screen.launch("gjs", ["-m", script, title], { env });
  const call = callsTo(child);

  const window = await screen.findWindow(`^${title}$`);
  const app = {
    child,
    window,
    title,
    call,
    text: (field = "entry") => call("text", field),
    setText: (text, field = "entry") => call("setText", field, text),
    /** The field's place on the screen. */
    bounds: (field = "entry") => call("bounds", field),
    /** How often any field has lost the focus. */
    blurs: () => call("blurs"),
    async focus(field = "entry") {
      await screen.activate(window);
      await until(() => call("focus", field), `the focus in ${field}`);
    },
    close: () => child.kill(),
  };
  await app.focus();
  return app;
}
