import { defineExtension, type MacroHandler } from "@tabext/sdk";
import { dateMacro } from "./date.ts";
import { fillMacro } from "./fill.ts";
import { keyMacro } from "./key.ts";
import { randomMacro } from "./random.ts";
import { shellMacro } from "./shell.ts";

const clipboardMacro: MacroHandler = (_, call) =>
  call.parts.length === 0 ? (call.clipboard ?? "") : undefined;

const uuidMacro: MacroHandler = (_, call) =>
  call.parts.length === 0 ? crypto.randomUUID() : undefined;

export default defineExtension(({ macros, programs }) => {
  macros.register("date", dateMacro({ single: "MMMM d, yyyy", double: "yyyy-MM-dd" }));
  macros.register("time", dateMacro({ single: "h:mm a", double: "HH:mm" }));
  macros.register("clipboard", clipboardMacro);
  macros.register("uuid", uuidMacro);
  macros.register("fill", fillMacro);
  macros.register("key", keyMacro);
  macros.register("random", randomMacro);
  macros.register("shell", shellMacro(programs));
});
