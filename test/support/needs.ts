const missing = (process.env.TABEXT_MISSING_PACKAGES ?? "").split(" ");

/** For `describe.skipIf`: true when `npm test` could not install one of these Debian packages. */
export function lacks(...packages) {
  return process.platform !== "linux" || packages.some((name) => missing.includes(name));
}

/** Suites that use the real desktop of a Mac are defined only there. */
export const isMac = process.platform === "darwin";

/** Suites that need Windows are defined only there, or inside Wine. */
export const isWindows = process.platform === "win32";
