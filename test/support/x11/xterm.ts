import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { sourcePath } from "../../../host/os/paths.ts";
import { until } from "./waiting.ts";

let opened = 0;

/** An xterm with a line editor whose text can be read, or else with `command`, in `cwd`. */
export async function openXterm(screen, { title = `Terminal ${++opened}`, command, cwd } = {}) {
  const file = join(screen.folder, `${title}.txt`);
  const editor = [process.execPath, sourcePath("test/support/x11/line-editor.mjs"), file];
  const args = ["-u8", "-T", title, "-e", ...(command ?? editor)];
  const child = screen.launch("xterm", args, { cwd });
  const window = await screen.findWindow(`^${title}$`);
  if (!command) await until(() => existsSync(file), "the line editor");
  const text = async () => readFileSync(file, "utf8");
  await screen.activate(window);
  return {
    child,
    window,
    text,
    focus: () => screen.activate(window),
    async clear() {
      await screen.press("ctrl+u");
      await until(async () => (await text()) === "", "an empty line");
    },
    close: () => child.kill(),
  };
}
