import { parseKeySpec } from "../../sdk/shared/key-spec.ts";
import type { KeyCombo } from "./input.ts";

/**
 * Reads `command shift k` or `ctrl+shift+k`. `command` is Ctrl on Linux, and `delete` is
 * Backspace, as on a Mac; `del` erases forwards. Throws a `TabextError` with the cause.
 */
export function parseKeyCombo(spec: string, platform: "linux" | "macos"): KeyCombo {
  const { key, modifiers } = parseKeySpec(spec);
  const command = modifiers.has("command");
  return {
    key,
    shift: modifiers.has("shift"),
    control: modifiers.has("control") || (command && platform === "linux"),
    alt: modifiers.has("option"),
    meta: modifiers.has("super") || (command && platform === "macos"),
    ...(modifiers.has("keypad") && { keypad: true }),
  };
}
