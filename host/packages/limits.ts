const MEGABYTE = 1024 * 1024;

/** What a package may not exceed. docs/limits.md lists them. */
export const PACKAGE_LIMITS = {
  /** All files together, unpacked; also an archive's own size. */
  bytes: 64 * MEGABYTE,
  /** Files, folders and links. */
  entries: 5000,
  pathBytes: 512,
  nameBytes: 255,
  /** A config or a snippet, as written and with its aliases expanded. */
  configBytes: 8 * MEGABYTE,
  /** The values in a config, with its aliases expanded. */
  configValues: 500_000,
  listEntries: 100_000,
  dictionaryKeys: 1000,
  configDepth: 64,
} as const;

export function inMegabytes(bytes: number): string {
  return `${bytes / MEGABYTE} MB`;
}
