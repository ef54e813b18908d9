/** Spelling through hunspell or aspell, and definitions through sdcv, where they are installed. */
import { type Lexicon, TabextError } from "@tabext/sdk";
import { basename } from "node:path";
import { findProgram, runProgram } from "../../os/programs.ts";
import { userLanguage } from "../../packages/manifest/languages.ts";

const TIMEOUT_MS = 3000;

function findChecker(): string | undefined {
  return findProgram("hunspell") ?? findProgram("aspell");
}

export async function spellingLanguages(): Promise<string[]> {
  const checker = findChecker();
  if (!checker) return [];
  const args = basename(checker) === "aspell" ? ["dicts"] : ["-D"];
  const { stdout, stderr } = await runProgram(checker, args, { timeout: TIMEOUT_MS });
  const codes = new Set(
    `${stdout}\n${stderr}`.match(/(?<=^([^:\n]*\/)?)[a-z]{2,3}(_[A-Z]{2})?$/gm),
  );
  const own = userLanguage()
    .replace(/^(c|posix)$/, "en-us")
    .replace("-", "_");
  const closeness = (code: string): number =>
    Number(code.toLowerCase() === own) + Number(code.slice(0, 2) === own.slice(0, 2));
  return [...codes].sort((one, other) => closeness(other) - closeness(one));
}

export async function misspellings(
  text: string,
  language: string,
): Promise<ReturnType<Lexicon["misspellings"]>> {
  const checker = findChecker();
  const wanted = language.replace("-", "_");
  const known = await spellingLanguages();
  const code =
    known.find((each) => each === wanted) ?? known.find((each) => each.startsWith(`${wanted}_`));
  if (!checker || !code) {
    throw new TabextError(
      "unavailable",
      `No hunspell or aspell dictionary for "${language}" is installed.`,
    );
  }
  const encoding = basename(checker) === "aspell" ? ["--encoding=utf-8"] : ["-i", "utf-8"];
  // In their pipe protocol, a line that starts with ^ is text and never a command.
  const stdin = `${text.replace(/^/gm, "^")}\n`;
  const { stdout } = await runProgram(checker, ["-a", "-d", code, ...encoding], {
    stdin,
    timeout: TIMEOUT_MS,
  });
  return Array.from(
    stdout.matchAll(/^[&#] (\S+) [\d ]+(?:: (.*))?$/gm),
    ([, word = "", guesses]) => ({
      word,
      guesses: guesses?.split(", ") ?? [],
    }),
  );
}

export async function define(term: string): Promise<string | undefined> {
  const sdcv = findProgram("sdcv");
  if (!sdcv) return undefined;
  const args = ["--non-interactive", "--exact-search", "--json-output", "--", term.trim()];
  const { stdout } = await runProgram(sdcv, args, { timeout: TIMEOUT_MS });
  const entries: { definition: string }[] = JSON.parse(/^\[.*/ms.exec(stdout)?.[0] ?? "[]");
  return entries[0]?.definition.trim();
}
