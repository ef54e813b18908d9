import { defineExtension, type MacroHandler } from "@tabext/sdk";
import { defaultShell } from "../../sdk/shared/shells.ts";
import { withEscapeHint } from "./code.ts";
import { dateMacro } from "./date.ts";
import { fillMacro } from "./fill.ts";
import { keyMacro } from "./key.ts";
import { randomMacro } from "./random.ts";
import { shellMacro } from "./shell.ts";

const clipboardMacro: MacroHandler = (_, call) =>
  call.parts.length === 0 ? (call.clipboard ?? "") : undefined;

const uuidMacro: MacroHandler = (_, call) =>
  call.parts.length === 0 ? crypto.randomUUID() : undefined;

export default defineExtension(({ extension, macros, programs }) => {
  const handlers = {
    date: dateMacro({ single: "MMMM d, yyyy", double: "yyyy-MM-dd" }),
    time: dateMacro({ single: "h:mm a", double: "HH:mm" }),
    clipboard: clipboardMacro,
    uuid: uuidMacro,
    fill: fillMacro,
    key: keyMacro,
    random: randomMacro,
    shell: shellMacro(programs, defaultShell(extension.platform)),
  };
  for (const [name, handler] of Object.entries(handlers)) {
    macros.register(name, withEscapeHint(handler));
  }
});
