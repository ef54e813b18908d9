import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { openHost } from "../../host/app/host.ts";
import { atTerminal } from "../../host/cli/terminal.ts";
import { Finder } from "../../host/contributions/sources/finder.ts";
import { findProgram } from "../../host/os/programs.ts";
import { createUser } from "../support/home.ts";
import { percentile, timeOf } from "./library.ts";

const FILES = 100_000;
const WORDS = `account api auth billing cache chart client config editor event export filter gateway
  graph image invoice layout locale mailer metric model order parser payment profile query queue
  render report router schema search server session socket storage stream theme token upload`.split(
  /\s+/,
);
const ENDINGS = ["ts", "tsx", "css", "md", "json"];
/** Names, fuzzy initials, a folder with a name, a typo, and one with no match. */
const QUERIES = ["invoiceparser", "bilgwtok", "auth/session", "queue report md", "scehma", "zzqx"];

/** 5,000 folders, three levels deep, of 20 files each. */
function pathOf(index) {
  const word = (number) => WORDS[Math.floor(number) % WORDS.length];
  const folder = Math.floor(index / 20);
  const name = `${word(index)}-${word(index / 7)}${index % 20}.${ENDINGS[index % 5]}`;
  return `${word(folder / 1600)}/${word(folder / 40)}/${word(folder)}/${name}`;
}

function createProject(user) {
  const root = user.folder("project", { ".git/info/exclude": "*.log\n/coverage\n" });
  const paths = Array.from({ length: FILES }, (_, index) => pathOf(index));
  for (const folder of new Set(paths.map(dirname)))
    mkdirSync(join(root, folder), { recursive: true });
  for (const path of paths) writeFileSync(join(root, path), "");
  execFileSync("git", ["init", "--quiet", root]);
  return { root, paths };
}

/** Times each key of each query. */
async function timeKeys(search) {
  const prefixes = QUERIES.flatMap((query) => [...query].map((_, end) => query.slice(0, end + 1)));
  const times = [];
  for (const prefix of prefixes) times.push(await timeOf(() => search(prefix)));
  const [median, p95] = [0.5, 0.95].map((share) => percentile(times, share));
  return { p95, text: `${p95.toFixed(1)} ms (median ${median.toFixed(1)})` };
}

async function timeFzf(paths) {
  if (!findProgram("fzf")) return "fzf is not installed";
  const options = { input: paths.join("\n"), stdio: ["pipe", "ignore", "inherit"] };
  const { text } = await timeKeys((query) => spawnSync("fzf", ["--filter", query], options));
  return `fzf --filter: ${text}`;
}

export default async () => {
  const user = createUser({ "config.json": {} });
  let host;
  try {
    const { root, paths } = createProject(user);
    host = await openHost(atTerminal({ home: user.home, resident: true, warm: true, quiet: true }));
    await host.catalog.loadSteady();

    const stalls = monitorEventLoopDelay({ resolution: 1 });
    stalls.enable();
    const startedAt = performance.now();
    await host.projects.switchTo(root);
    await host.configLink.pending;
    const finder = new Finder(host, { limit: 200, interactive: true, onChange: () => {} });
    async function search(query) {
      finder.search(`@file ${query}`);
      await finder.settled();
      return finder.choices();
    }
    const [found] = await search(paths.at(-1));
    const scanTime = performance.now() - startedAt;
    stalls.disable();
    const { length } = host.catalog.find("org.tabext.scopes", "files").index.entries;
    if (length !== FILES || found?.entry.item.text !== paths.at(-1))
      throw new Error(`Only ${length} files were listed, or one was not found. ${finder.errors()}`);

    const keys = await timeKeys(search);
    return [
      {
        what: "a project of 100,000 files, from the switch to searchable and watched",
        measured: `${scanTime.toFixed(0)} ms (host held up ${(stalls.max / 1e6).toFixed(0)} ms at most)`,
        target: "3000 ms",
        met: scanTime <= 3000,
      },
      {
        what: "a key in @file over 100,000 files, p95",
        measured: keys.text,
        peer: await timeFzf(paths),
        target: "25 ms",
        met: keys.p95 <= 25,
      },
    ];
  } finally {
    await host?.close();
    await user.remove();
  }
};
