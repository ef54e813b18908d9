import { loadAll } from "js-yaml";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import semver from "semver";
import { withHost } from "../../host/app/host.ts";
import { atTerminal } from "../../host/cli/terminal.ts";
import { TextExpander } from "../../host/contributions/macros/expand-text.ts";
import { groupBy } from "../../host/engine/search/item-index.ts";
import { createUser } from "../support/home.ts";

/** Any macro but the caret and the escapes. A snippet that has one is never run. */
const ACTIVE_MACRO = /\{\{(?!(?:cursor|lbrace|rbrace|backslash)\}\})/;

/** Reads a package's latest version apart from the importer, so that the two can disagree. */
function readPackage(parent) {
  const [latest] = semver.rsort(readdirSync(parent).filter((name) => semver.valid(name)));
  const folder = join(parent, latest);
  const files = readdirSync(folder, { recursive: true })
    .filter((name) => /^[^_].*\.ya?ml$/.test(name))
    .map((name) => loadAll(readFileSync(join(folder, name), "utf8"))[0] ?? {});
  const globals = files.flatMap((file) => file.global_vars ?? []).map(({ name }) => name);
  const usesGlobal = (text) =>
    [...text.matchAll(/\{\{\s*(\w+)/g)].some(([, name]) => globals.includes(name));
  const matches = files.flatMap((file) => file.matches ?? []);
  const statics = matches.filter(
    ({ replace, vars }) => typeof replace === "string" && !vars && !usesGlobal(replace),
  );
  return { count: matches.length, statics };
}

function triggersOf(match) {
  const triggers = match.trigger ?? match.triggers ?? [];
  const isSet = typeof triggers === "object" && !Array.isArray(triggers);
  return isSet ? Object.keys(triggers) : [triggers].flat();
}

/** Several matches may share a trigger. The user then chooses, so one of them must be right. */
async function findWrongTriggers(host, cases) {
  await host.catalog.loadSteady();
  const expander = new TextExpander(host, { frontend: host.frontend() });
  const wrong = [];
  for (const [trigger, sharing] of groupBy(cases, (each) => each.trigger)) {
    // Those that fire at once come before those that wait for the word's end, so ask for each.
    const candidates = [false, true].flatMap((waits) => {
      const isOfKind = ({ item }) => Boolean(item.wordBoundary) === waits;
      return host.catalog.abbreviations.matchWhole(trigger, isOfKind)?.candidates ?? [];
    });
    const inert = candidates.filter(({ entry }) => !ACTIVE_MACRO.test(entry.item.template ?? ""));
    const results = await Promise.all(inert.map((candidate) => expander.item(candidate)));
    const texts = new Set(results.map(({ text }) => text));
    // `$|$` is the caret.
    wrong.push(...sharing.filter(({ replace }) => !texts.has(replace.replaceAll("$|$", ""))));
  }
  return wrong;
}

/** Imports a checkout of espanso/hub, and expands what is static. None of its commands runs. */
export default async (checkout) => {
  if (!checkout) throw new Error("Name the folder of a checkout of espanso/hub.");
  const folder = join(checkout, "packages");
  const packages = readdirSync(folder).map((name) => readPackage(join(folder, name)));
  const total = packages.reduce((sum, { count }) => sum + count, 0);
  const cases = packages
    .flatMap(({ statics }) => statics)
    .flatMap((match) => triggersOf(match).map((trigger) => ({ trigger, replace: match.replace })));

  const user = createUser({ "config.json": {} });
  try {
    const { imported, skipped } = await user.json(["import", folder, "--yes"], { cwd: "." });
    for (const { name, reason } of skipped) console.error(`Skipped ${name}: ${reason}`);
    const wrong = await withHost(atTerminal({ home: user.home, quiet: true }), (host) =>
      findWrongTriggers(host, cases),
    );
    for (const { trigger } of wrong) console.error(`Wrong text for ${JSON.stringify(trigger)}`);
    return [
      {
        what: `matches imported, from ${packages.filter(({ count }) => count > 0).length} packages`,
        measured: `${imported} of ${total} (${((imported / total) * 100).toFixed(2)}%)`,
        target: "98%",
        met: imported / total >= 0.98,
      },
      {
        what: "triggers of static matches that give exactly their text",
        measured: `${cases.length - wrong.length} of ${cases.length}`,
        target: "all",
        met: wrong.length === 0,
      },
    ];
  } finally {
    await user.remove();
  }
};
