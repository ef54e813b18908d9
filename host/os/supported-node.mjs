// This runs on any Node that a user may have, so it keeps to the syntax of Node 12.

/** isolated-vm supports no odd release, and needs new code for each even one. */
const LEAST_MINOR_BY_MAJOR = new Map([
  [20, 19],
  [22, 0],
  [24, 0],
  [26, 0],
]);

/**
 * @param {string} version Such as `22.1.0`.
 * @returns {string | undefined} Why Tabext cannot run on it.
 */
export function refusalOf(version) {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  const leastMinor = LEAST_MINOR_BY_MAJOR.get(major);
  if (leastMinor !== undefined && minor >= leastMinor) return undefined;
  return `Tabext needs Node 22, 24 or 26, or Node 20 from 20.19 on. This is Node ${version}.`;
}

export function requireSupportedNode() {
  const refusal = refusalOf(process.versions.node);
  if (refusal === undefined) return;
  console.error(`${refusal} Install one of those: https://nodejs.org/en/download`);
  process.exit(1);
}
