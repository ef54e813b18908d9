import { FIELDS } from "../../support/x11/chromium.ts";
import { openKate, openTextEditor } from "./editors.ts";
import { openFirefox } from "./firefox.ts";
import { startIBus } from "./ibus.ts";
import { openCalc, openWriter } from "./office.ts";
import { openVim, openZsh } from "./terminals.ts";

const inFirefox = (selector) => async (screen) =>
  (await openFirefox(screen, { html: FIELDS })).field(selector);

/**
 * How to open each app. It gives `enter`, which empties a field and puts the caret there, `text`,
 * `commit` where the text counts only after a last key, and `type` where keys need their own pace.
 */
export const APPS = {
  Writer: openWriter,
  Calc: openCalc,
  Kate: openKate,
  "GNOME Text Editor": openTextEditor,
  "GNOME Text Editor with IBus": async (screen) => openTextEditor(screen, await startIBus(screen)),
  "a Firefox textarea": inFirefox("#textarea"),
  "a Firefox rich field": inFirefox("#editable"),
  "vim in a VTE terminal": openVim,
  "zsh in a VTE terminal": openZsh,
};
