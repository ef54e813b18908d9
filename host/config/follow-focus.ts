import type { Project } from "@tabext/sdk";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import type { Focus } from "../engine/input.ts";
import { os } from "../os/current.ts";
import { isLocalPath, isPath } from "../os/paths.ts";
import { findProjectRoot } from "./project-root.ts";
import type { Projects } from "./projects.ts";

const TERMINALS =
  /term|konsole|kitty|alacritty|tilix|ghostty|warp|rxvt|mintty|powershell|pwsh|\bcmd\b/i;

/** Apps whose titles name what is open. Any web page can set a browser's title, so not those. */
const EDITORS = new RegExp(
  [
    "\\bcode\\b|codium|vscode|cursor|windsurf|\\bzed\\b|sublime|jetbrains|android.?studio|xcode",
    "emacs|vim\\b|neovide|gedit|text.?editor|\\bkate\\b|geany|mousepad|\\bxed\\b|pluma|bbedit|\\bnova\\b",
    TERMINALS.source,
  ].join("|"),
  "i",
);

/** The playground is there to try everything, and of an unknown app nothing can be said. */
export function hasProject(focus: Focus | undefined, projects: Projects): boolean {
  return (
    focus === undefined || focus.window === "playground" || projects.isWorkedOnIn(focus.window)
  );
}

function titleParts(title: string): string[] {
  return title
    .split(/\s[-–—|·•]\s|:(?!\\)|[()[\]]/)
    .map((part) => part.replace(/^[\s*●•+]+|[\s*]+$/g, ""))
    .filter(Boolean);
}

function pathsIn(parts: readonly string[]): string[] {
  const words = parts.flatMap((part) => [part, ...part.split(/\s+/)]);
  return words.map((word) => word.replace(/^~(?=[/\\])/, homedir)).filter(isLocalPath);
}

function rootsOf(paths: readonly string[]): string[] {
  return paths.flatMap((path) => findProjectRoot(path) ?? []);
}

/** An editor's title may give only a folder's name. Projects tend to lie side by side. */
function namedNeighbour(parts: readonly string[], known: readonly string[]): string | undefined {
  const names = parts.filter((part) => !part.startsWith(".") && !isPath(part));
  const folders = new Set(known.map((root) => dirname(root)));
  const paths = [...folders].flatMap((folder) => names.map((name) => join(folder, name)));
  return paths.find((path) => findProjectRoot(path) === path);
}

/** What a terminal or an editor is working in. Any other app gives nothing. */
export async function projectInFocus(
  focus: Focus,
  recent: readonly Project[],
): Promise<{ root: string | undefined } | undefined> {
  const folders = focus.pid === undefined ? undefined : await os.workingFoldersOf(focus.pid);
  const { terminals = [], own = [] } = folders ?? {};
  const app = `${focus.app.id} ${focus.app.name}`;
  if (terminals.length === 0 && !EDITORS.test(app)) return undefined;

  // One process may serve many windows and tabs, and then only the title tells them apart.
  const parts = titleParts(focus.title);
  const [titled] = rootsOf(pathsIn(parts));
  const inTerminals = rootsOf(terminals);
  const candidates = [...inTerminals, ...rootsOf(own), ...recent.map(({ root }) => root)];
  const isEditor = EDITORS.test(app) && !TERMINALS.test(app);
  const named =
    candidates.find((root) => parts.includes(basename(root))) ??
    (isEditor ? namedNeighbour(parts, candidates) : undefined);
  const [latest] = rootsOf(terminals.slice(0, 1));
  const isPlainTerminal =
    terminals.length === 1 && (named === undefined || /term/i.test(focus.app.id));
  return { root: isPlainTerminal && latest ? latest : (titled ?? named ?? latest) };
}
