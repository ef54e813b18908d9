// Runs inside Wine.
import { EDIT, showFields } from "./fields-window.ts";

showFields(process.argv[2], [
  ["Edit", EDIT.line],
  ["Edit", EDIT.password],
  ["Edit", EDIT.readOnly],
  ["ListBox", 0],
]);
