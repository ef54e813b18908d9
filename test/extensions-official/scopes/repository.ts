import { execFileSync } from "node:child_process";

/** Runs git apart from the configuration of whoever runs the tests. */
export function git(folder, args, { daysAgo = 0 } = {}) {
  const date = new Date(Date.now() - daysAgo * 86_400_000).toISOString();
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1", GIT_COMMITTER_DATE: date };
  const options = { cwd: folder, env, encoding: "utf8", stdio: "pipe" };
  return execFileSync("git", [...identity, ...args], options).trim();
}

/** A repository beside the user's home, with its files committed on `main`. */
export function createRepository(user, name, files = {}) {
  const folder = user.folder(name, files);
  git(folder, ["init", "-b", "main"]);
  git(folder, ["add", "."]);
  git(folder, ["commit", "--allow-empty", "-m", "Start"]);
  return folder;
}

/** What `tabext complete` lists in a folder. */
export function completer(user, folder) {
  const items = (query) => user.json(["complete", query, "--cwd", folder, "--limit", "100"]);
  const field = (name) => async (query) => (await items(query)).map((item) => item[name]);
  return { items, keys: field("key"), texts: field("text") };
}
