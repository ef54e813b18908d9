import { join } from "node:path";
import { writeFiles } from "../../support/home.ts";
import { until } from "../../support/x11/waiting.ts";
import { openScreenReader } from "./screen-reader.ts";

let opened = 0;

/** An editor with an empty file. Start Tabext first, which switches accessibility on. */
export async function openEditor(screen, program, args, env, keyboard = screen) {
  const name = `notes-${++opened}.txt`;
  writeFiles(screen.folder, { [name]: "" });
  const child = screen.launch(program, [...args, join(screen.folder, name)], { env });
  const window = await screen.findWindow(name);
  await screen.activate(window);
  const read = openScreenReader(screen);
  const text = () => read("editorText", child.pid);
  await until(async () => (await text()) === "", `the editor in ${program}`);
  return {
    child,
    window,
    text,
    type: keyboard.type,
    async enter() {
      await screen.activate(window);
      await keyboard.press("Escape", "ctrl+a", "Delete");
      await until(async () => (await text()) === "", "an empty editor");
    },
  };
}

export function openKate(screen, { env } = {}) {
  writeFiles(screen.folder, { ".config/katerc": "[KTextEditor View]\nAuto Brackets=true\n" });
  return openEditor(screen, "kate", ["--block", "--new"], env);
}

export function openTextEditor(screen, { env, keyboard } = {}) {
  const fullEnv = { GSK_RENDERER: "cairo", ...env };
  return openEditor(screen, "gnome-text-editor", ["--standalone"], fullEnv, keyboard);
}
