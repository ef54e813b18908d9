import type { Focus } from "../../engine/input.ts";

const APPS = /libreoffice-calc|gnumeric|calligrasheets|planmaker|excel|iwork\.numbers|^et$/i;
/** A suite has one name for all its parts, and a browser one for all its pages. */
const TITLES = /\b(Calc|Excel|Google Sheets|spreadsheets?)\b|\.(xlsx?|ods)\b/i;

/** In a cell that is being typed in, an arrow ends the entry and goes to another cell. */
export function isSpreadsheet(focus: Focus | undefined): boolean {
  return focus !== undefined && (APPS.test(focus.app.id) || TITLES.test(focus.title));
}
