import { type Focus, keyCombo, type KeyCombo } from "../../engine/input.ts";
import type { StylePort } from "./ports.ts";

export type Style = "bold" | "italic" | "underline";

const GECKO = /firefox|thunderbird|librewolf|waterfox|^zen/i;
const CLEAR_FORMATTING_IN_WRITER = keyCombo("x", { control: true, shift: true });
const TOGGLES: Record<Style, string> = { bold: "b", italic: "i", underline: "u" };

/**
 * Each engine has its own way out of a style, and takes the others' for something else. Gecko puts
 * the caret in an empty element, which sends Chromium's to the start of the pasted text.
 */
export function styleCloser(
  window: () => Focus | undefined,
  togglesInForce = async (): Promise<Style[]> => [],
): StylePort {
  return {
    closingMarkup: () => (GECKO.test(window()?.app.id ?? "") ? "<span></span>" : ""),
    async closingKeys(): Promise<KeyCombo[]> {
      if (window()?.app.id === "libreoffice-writer") return [CLEAR_FORMATTING_IN_WRITER];
      return (await togglesInForce()).map((style) => keyCombo(TOGGLES[style], { control: true }));
    },
  };
}
