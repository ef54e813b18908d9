import { type Item, type RunResult, TabextError } from "@tabext/sdk";
import type { Listing, Scan } from "./listing.ts";

/** These read refs and settings. None opens the index, runs a hook or checks a signature. */
type ReadingCommand = "rev-parse" | "for-each-ref" | "config";

const TIMEOUT_MS = 10_000;

/** Options on the command line win over the repository's own config. */
const NO_HELPERS = ["--no-pager", "-c", "core.fsmonitor=false", "-c", "core.hooksPath=/dev/null"];

const ENVIRONMENT = {
  // In a partial clone, a missing object starts a fetch by whatever command the config names.
  GIT_NO_LAZY_FETCH: "1",
  // Stops that fetch in older versions too, whatever `protocol.*.allow` says.
  GIT_ALLOW_PROTOCOL: "",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_TERMINAL_PROMPT: "0",
  LC_ALL: "C",
};

const DAY_MS = 24 * 60 * 60 * 1000;
const PREFIXES = ["refs/heads/", "refs/remotes/", "refs/tags/"];
const NAME_FIELDS = "%(refname)%00%(symref)%00%(HEAD)%00%(worktreepath)";
const COMMIT_FIELDS = "%00%(creatordate:unix)%00%(contents:subject)";

const SCHEME = /^(?:[\w+.-]+::)?[\w+.-]+:\/\//;
/** An address with no user, in which any `@` belongs to the path or the query. */
const STARTS_WITH_HOST = /^(?:[\w-]+\.[\w.-]+(?::\d+)?|[.~]*)\//;
/** An SSH address needs its user in order to work, and that is no secret. */
const SSH_USER = /^[\w.-]+@$/;

/** Everything in git's folder but its refs, its config and each worktree's HEAD. */
const NOT_REFS = [
  "/*",
  ...["refs", "reftable", "packed-refs", "HEAD", "config", "worktrees"].map((name) => `!/${name}`),
  "/worktrees/*/*",
  "!/worktrees/*/HEAD",
  "*.lock",
];

/** Runs git on a repository that may be a stranger's, so that none of its code runs. */
function runGit(
  { tabext, root }: Scan,
  command: ReadingCommand,
  args: readonly string[],
): Promise<RunResult> {
  // `-C`, not `cwd`: with `.` in PATH, the project's own `git` would be found.
  return tabext.programs.run("git", [...NO_HELPERS, "-C", root, command, ...args], {
    env: ENVIRONMENT,
    timeout: TIMEOUT_MS,
  });
}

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
  const read = (format: string): Promise<RunResult> =>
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
    badge: isTag ? "git tag" : "git branch",
    icon: isTag ? "lucide:tag" : undefined,
  };
}

/** The current branch, then local branches, remote ones and tags, each newest first. */
async function refItems(scan: Scan): Promise<Item[]> {
  const { maxBranchAgeDays } = scan.settings;
  const oldest = maxBranchAgeDays > 0 ? Date.now() - maxBranchAgeDays * DAY_MS : -Infinity;
  const isShown = (ref: Ref): boolean =>
    ref.prefix === "refs/tags/" || ref.worktree !== "" || (ref.time ?? Infinity) >= oldest;
  return (await readRefs(scan)).filter(isShown).sort(compareRefs).map(refItem);
}

/**
 * Drops the user, the password and the query, since a token can stand in any of them.
 * A password may hold an unescaped `/` or `@`, which is why this cuts at the last `@`.
 */
export function withoutCredentials(address: string): string {
  const scheme = SCHEME.exec(address)?.[0] ?? "";
  const rest = address.slice(scheme.length);
  const user = STARTS_WITH_HOST.test(rest) ? "" : rest.slice(0, rest.lastIndexOf("@") + 1);
  const keepsUser = (scheme === "" || scheme.includes("ssh")) && SSH_USER.test(user);
  return scheme + rest.slice(keepsUser ? 0 : user.length).replace(/[?#].*/s, "");
}

async function remoteItems(scan: Scan): Promise<Item[]> {
  const args = ["--local", "--includes", "--null", "--get-regexp", "^remote\\..*\\.url$"];
  const { stdout } = await runGit(scan, "config", args);
  return [...stdout.matchAll(/remote\.(.*)\.url\n([^\0]+)\0/g)].map(([, name = "", url = ""]) => {
    const address = withoutCredentials(url);
    return {
      key: withoutCredentials(name),
      description: address,
      text: address,
      kind: "remote",
      badge: "git remote",
      icon: "lucide:cloud",
    };
  });
}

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
