import { type CommandKey, parseKeySpec } from "../../sdk/shared/key-spec.ts";
import type { KeyCombo } from "./input.ts";

/**
 * Reads `command shift k` or `ctrl+shift+k`. `delete` is Backspace, as on a Mac;
 * `del` erases forwards. Throws a `TabextError` with the cause.
 */
export function parseKeyCombo(spec: string, commandKey: CommandKey): KeyCombo {
  const { key, modifiers } = parseKeySpec(spec);
  const command = modifiers.has("command");
  return {
    key,
    shift: modifiers.has("shift"),
    control: modifiers.has("control") || (command && commandKey === "control"),
    alt: modifiers.has("option"),
    meta: modifiers.has("super") || (command && commandKey === "meta"),
    ...(modifiers.has("keypad") && { keypad: true }),
  };
}
