import { TabextError } from "@tabext/sdk";
import type { Listing, Scan } from "../listing.ts";
import { refItems } from "./refs.ts";
import { remoteItems } from "./remotes.ts";
import { runGit } from "./run-git.ts";

/** Everything in git's folder but its refs, its config and each worktree's HEAD. */
const NOT_REFS = [
  "/*",
  ...["refs", "reftable", "packed-refs", "HEAD", "config", "worktrees"].map((name) => `!/${name}`),
  "/worktrees/*/*",
  "!/worktrees/*/HEAD",
  "*.lock",
];

/** The folder with the refs, which all of a repository's worktrees share. */
async function findGitFolder(scan: Scan): Promise<string | undefined> {
  const args = ["--path-format=absolute", "--git-common-dir"];
  const { exitCode, stdout, stderr } = await runGit(scan, "rev-parse", args);
  if (exitCode === 0) return stdout.replace(/\n$/, "");
  const claimsToBeRepository = await scan.tabext.files.stat(`${scan.root}/.git`);
  if (claimsToBeRepository) throw new TabextError("failed", `git: ${stderr.trim()}`);
  return undefined;
}

export const gitListing: Listing = {
  source: "git",
  category: "git",

  async list(scan) {
    if (!(await findGitFolder(scan))) return [];
    const groups = await Promise.all([refItems(scan), remoteItems(scan)]);
    return groups.flat();
  },

  async watch(scan, onChange) {
    // Without a repository, this is where `git init` will make one.
    const folder = (await findGitFolder(scan)) ?? `${scan.root}/.git`;
    return [await scan.tabext.files.watch(folder, onChange, { recursive: true, ignore: NOT_REFS })];
  },
};
