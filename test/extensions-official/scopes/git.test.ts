import { chmodSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { completer, createRepository, git } from "./repository.ts";

function projectWithRefs(config = {}) {
  const user = testUser({ "config.json": config });
  const folder = createRepository(user, "project");
  const old = git(folder, ["commit-tree", "-m", "Old", "HEAD^{tree}"], { daysAgo: 200 });
  git(folder, ["branch", "stale", old]);
  git(folder, ["tag", "release-0", old]);
  git(folder, ["branch", "feat/login"]);
  git(folder, ["pack-refs", "--all"]);
  git(folder, ["branch", "release-next"]);
  git(folder, ["tag", "-a", "release-1", "-m", "First"]);
  git(folder, ["remote", "add", "origin", "https://user:hunter2@example.com/a.git"]);
  git(folder, ["update-ref", "refs/remotes/origin/main", "HEAD"]);
  git(folder, ["symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/main"]);
  return { user, folder, ...completer(user, folder) };
}

describe.skipIf(lacks("git"))("the git scopes", () => {
  it("list loose and packed branches, tags and remotes, with no credentials", async () => {
    const { items, keys, texts } = projectWithRefs();
    const all = await items("@git ");
    expect(all.map(({ key }) => key)).toEqual([
      "main",
      "feat/login",
      "release-next",
      "origin/main",
      "release-1",
      "release-0",
      "origin",
    ]);
    expect(JSON.stringify(all)).not.toContain("hunter2");
    expect(await texts("@r ")).toEqual(["https://example.com/a.git"]);
    expect(await keys("@g/feat")).toEqual(["feat/login"]);
  });

  it("put the named kind first", async () => {
    const { keys } = projectWithRefs();
    expect((await keys("@b release"))[0]).toBe("release-next");
    expect((await keys("@t release")).at(-1)).toBe("release-next");
  });

  it("show old branches when max_branch_age_days is 0", async () => {
    const { keys } = projectWithRefs({ settings: { max_branch_age_days: 0 } });
    expect(await keys("@branch stale")).toEqual(["stale"]);
  });

  it("work in a worktree, whose branch is shown however old it is", async () => {
    const { user, folder } = projectWithRefs();
    const worktree = join(user.root, "worktree");
    git(folder, ["worktree", "add", worktree, "stale"]);
    const [first, ...rest] = await completer(user, worktree).items("@git ");
    expect(first).toMatchObject({ key: "stale", description: "Current branch" });
    expect(rest.find(({ key }) => key === "main").description).toBe(`Worktree ${folder}`);
  });

  it("list nothing, and warn of nothing, in a project without git", async () => {
    const user = testUser();
    const folder = user.folder("plain", { ".tabext.json": {} });
    const result = await user.run(["complete", "@git ", "--json", "--cwd", folder]);
    expect([JSON.parse(result.stdout), result.stderr]).toEqual([[], ""]);
  });
});

describe.skipIf(lacks("git"))("a stranger's repository", () => {
  function configureHelpers(user) {
    const folder = createRepository(user, "stranger", { ".gitattributes": "* filter=x diff=x" });
    const marks = user.folder("marks");
    const helper = join(folder, ".git", "helper");
    writeFileSync(helper, `#!/bin/sh\ntouch ${marks}/ran\nexit 1\n`);
    chmodSync(helper, 0o755);
    const commands = [
      "core.fsmonitor core.pager pager.for-each-ref pager.config pager.rev-parse core.sshCommand",
      "core.alternateRefsCommand core.askPass credential.helper gpg.program filter.x.clean",
      "diff.x.textconv remote.origin.uploadpack",
    ].flatMap((line) => line.split(" "));
    const settings = {
      ...Object.fromEntries(commands.map((name) => [name, helper])),
      "log.showSignature": "true",
      "core.repositoryFormatVersion": "1",
      "extensions.partialClone": "origin",
      "remote.origin.promisor": "true",
      "remote.origin.url": `ext::${helper}`,
      "protocol.ext.allow": "always",
    };
    for (const [name, value] of Object.entries(settings)) git(folder, ["config", name, value]);
    // Reading this branch's commit makes git fetch it.
    writeFileSync(join(folder, ".git/refs/heads/absent"), `${"1".repeat(40)}\n`);
    writeFileSync(join(folder, "Makefile"), `X := $(shell touch ${marks}/make)\nbuild:\n`);
    return { folder, marks };
  }

  it("runs its helpers under plain git, which shows that they are armed", () => {
    const { folder, marks } = configureHelpers(testUser());
    expect(() => git(folder, ["for-each-ref", "--format=%(subject)"])).toThrow();
    expect(existsSync(join(marks, "ran"))).toBe(true);
  });

  it("runs none of them when it is browsed, even with no bubblewrap", async () => {
    const user = testUser();
    const { folder, marks } = configureHelpers(user);
    const bin = user.folder("bin", { bwrap: "#!/bin/sh\nexit 1\n" });
    chmodSync(join(bin, "bwrap"), 0o755);
    const env = { PATH: `${bin}:${process.env.PATH}` };
    const items = await user.json(["complete", "", "--cwd", folder, "--limit", "100"], { env });
    expect(items.map(({ key }) => key)).toEqual(
      expect.arrayContaining(["main", "absent", "build"]),
    );
    expect(readdirSync(marks)).toEqual([]);
  });
});
