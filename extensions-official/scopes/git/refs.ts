import { type Item, TabextError } from "@tabext/sdk";
import type { Scan } from "../listing.ts";
import { runGit } from "./run-git.ts";

const DAY_MS = 24 * 60 * 60 * 1000;
const PREFIXES = ["refs/heads/", "refs/remotes/", "refs/tags/"];
const NAME_FIELDS = "%(refname)%00%(symref)%00%(HEAD)%00%(worktreepath)";
const COMMIT_FIELDS = "%00%(creatordate:unix)%00%(contents:subject)";

interface Ref {
  name: string;
  prefix: string;
  isCurrent: boolean;
  /** The folder where it is checked out, if it is. */
  worktree: string;
  /** Milliseconds since 1970, where its commit could be read. */
  time: number | undefined;
  subject: string;
}

function parseRef(line: string): Ref | [] {
  const [fullName = "", symref, head, worktree = "", seconds, subject = ""] = line.split("\0");
  const prefix = PREFIXES.find((each) => fullName.startsWith(each));
  // A symbolic ref, such as `origin/HEAD`, only repeats another.
  if (!prefix || symref) return [];
  const name = fullName.slice(prefix.length);
  const time = seconds ? Number(seconds) * 1000 : undefined;
  return { name, prefix, isCurrent: head === "*", worktree, time, subject };
}

async function readRefs(scan: Scan): Promise<Ref[]> {
  const read = (format: string): ReturnType<typeof runGit> =>
    runGit(scan, "for-each-ref", [`--format=${format}`, ...PREFIXES]);
  let result = await read(NAME_FIELDS + COMMIT_FIELDS);
  // One missing commit fails the whole listing. The names need no commits.
  if (result.exitCode !== 0) result = await read(NAME_FIELDS);
  if (result.exitCode !== 0) throw new TabextError("failed", `git: ${result.stderr.trim()}`);
  return result.stdout.split("\n").flatMap(parseRef);
}

function compareRefs(a: Ref, b: Ref): number {
  return (
    Number(b.isCurrent) - Number(a.isCurrent) ||
    PREFIXES.indexOf(a.prefix) - PREFIXES.indexOf(b.prefix) ||
    (b.time ?? 0) - (a.time ?? 0)
  );
}

function describe(ref: Ref): string | undefined {
  if (ref.isCurrent) return "Current branch";
  return ref.worktree ? `Worktree ${ref.worktree}` : undefined;
}

function refItem(ref: Ref): Item {
  const isTag = ref.prefix === "refs/tags/";
  return {
    key: ref.name,
    description: describe(ref),
    // Not in the description, where a commit's words would match a search for a name.
    details: ref.subject || undefined,
    text: ref.name,
    kind: isTag ? "tag" : "branch",
    icon: isTag ? "lucide:tag" : undefined,
  };
}

/** The current branch, then local branches, remote ones and tags, each newest first. */
export async function refItems(scan: Scan): Promise<Item[]> {
  const { maxBranchAgeDays } = scan.settings;
  const oldest = maxBranchAgeDays > 0 ? Date.now() - maxBranchAgeDays * DAY_MS : -Infinity;
  const isShown = (ref: Ref): boolean =>
    ref.prefix === "refs/tags/" || ref.worktree !== "" || (ref.time ?? Infinity) >= oldest;
  return (await readRefs(scan)).filter(isShown).sort(compareRefs).map(refItem);
}
