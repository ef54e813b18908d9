/** A system that Tabext is packaged for, by the names that each supplier has for it. */
export interface Target {
  /** As Node and npm name them. */
  os: NodeJS.Platform;
  cpu: NodeJS.Architecture;
  /** conda-forge's build of Node. */
  node: { subdir: string; version: string; sha256: string };
}

export const WINDOWS: Target = {
  os: "win32",
  cpu: "x64",
  node: {
    subdir: "win-64",
    version: "22.22.2",
    sha256: "cfc634e30f0a8346eff67d9f49590c41d906907bb0cf34b8ef92a28b65c7c72a",
  },
};
