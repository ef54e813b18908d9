/** A Mac has no `DISPLAY` to unset. This keeps Tabext off its desktop and out of its Keychain. */
export function isHeadlessMac(env = process.env): boolean {
  return process.platform === "darwin" && env["TABEXT_HEADLESS"] === "1";
}
