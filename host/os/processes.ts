/** Where the processes of one app are working. */
export interface WorkingFolders {
  /** Those of the foreground process in each of its terminals, the last one typed in first. */
  terminals: string[];
  /** Its own, and the paths that it was started with. */
  own: string[];
}

export async function workingFoldersOf(pid: number): Promise<WorkingFolders> {
  const system = await (process.platform === "darwin"
    ? import("./macos/processes.ts")
    : import("./linux/processes.ts"));
  return system.workingFoldersOf(pid);
}
