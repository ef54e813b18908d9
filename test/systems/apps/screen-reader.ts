import { sourcePath } from "../../../host/os/paths.ts";
import { callsTo } from "../../support/x11/json-calls.ts";

/** Gives the function that calls the methods of screen-reader.js. */
export function openScreenReader(screen) {
  return callsTo(screen.launch("gjs", ["-m", sourcePath("test/systems/apps/screen-reader.js")]));
}
