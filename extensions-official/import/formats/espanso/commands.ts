import { buildShellScript, type ShellPart } from "@tabext/sdk";
import * as v from "valibot";
import { folderOf } from "../../reading/file.ts";
import { type Platform, runProgram } from "../../template/commands.ts";
import { isText, type Piece, Untranslatable } from "../../template/pieces.ts";
import { inWindowsShell } from "../../template/windows-commands.ts";
import type { Inject } from "./forms.ts";
import { Text } from "./match-file.ts";

export interface Origin {
  /** The match file, beside which a package keeps its scripts. */
  path: string;
  platform: Platform;
}

/** What a command can see of its match. */
export interface CommandContext extends Origin {
  inject: Inject;
  /** The value that espanso would put in an `ESPANSO_…` variable. */
  environmentValue(name: string): readonly Piece[] | undefined;
}

const SHELLS = ["sh", "bash", "zsh"];
const WINDOWS_SHELLS = ["powershell", "pwsh", "cmd"] as const;

/** espanso's folder, where the file lies inside it. */
const configFolder = (path: string): string => /^(.*)\/match\//s.exec(path)?.[1] ?? folderOf(path);

function withPaths(text: string, path: string): string {
  const config = configFolder(path);
  const isInstalled = config !== folderOf(path);
  const ownPackage = /(?:%CONFIG%\/match\/packages|%PACKAGES%)\/[^/]+/g;
  const home = /^(?:[A-Z]:)?\/(?:root|(?:home|Users)\/[^/]+)/.exec(path)?.[0];
  if (text.includes("%HOME%") && !home) throw new Untranslatable("Its script uses %HOME%.");
  return (isInstalled ? text : text.replace(ownPackage, () => config))
    .replaceAll("%PACKAGES%", () => `${config}/match/packages`)
    .replaceAll("%CONFIG%", () => config)
    .replaceAll("%HOME%", () => home ?? "");
}

function environmentOf(code: string, context: CommandContext): Map<string, readonly Piece[]> {
  const env = new Map<string, readonly Piece[]>();
  for (const [name] of code.matchAll(/\bESPANSO_\w+/g)) {
    const value = context.environmentValue(name);
    if (value) env.set(name, value);
  }
  if (/(?<!%)\bCONFIG\b/.test(code)) env.set("CONFIG", [configFolder(context.path)]);
  return env;
}

/** For the consent question, where it matters that a value is, say, the clipboard. */
function showPieces(pieces: readonly Piece[]): string {
  return pieces.map((piece) => (isText(piece) ? piece : piece.code)).join("");
}

/** espanso pastes values into the command. Here they travel in variables, and so stay data. */
export function shellCommand(params: unknown, context: CommandContext): Piece {
  const { cmd, shell } = v.parse(v.object({ cmd: v.string(), shell: Text }), params);
  const isOnWindows = context.platform === "windows";
  const ofWindows = WINDOWS_SHELLS.find((each) => isOnWindows && each === (shell ?? "powershell"));
  if (shell && !ofWindows && !SHELLS.includes(shell)) {
    const known = isOnWindows ? "PowerShell, cmd, sh, bash and zsh" : "sh, bash and zsh";
    throw new Untranslatable(`Its command is for ${shell}; only ${known} are carried over.`);
  }
  const env = environmentOf(cmd, context);
  const pieces = context.inject(cmd);
  if (ofWindows === "cmd") env.set("CONFIG", [configFolder(context.path)]);
  if (ofWindows) return inWindowsShell(ofWindows, pieces, env, showPieces(pieces));
  const parts = pieces.map((piece): ShellPart => {
    if (isText(piece)) return piece;
    if (piece.code === "") return "";
    const variable = `VALUE_${env.size + 1}`;
    env.set(variable, [piece]);
    return { variable };
  });
  const { script, uses } = buildShellScript(parts);
  if (uses.some(({ place }) => place === "quoted-heredoc")) {
    throw new Untranslatable("It pastes a value into a quoted here-document, which reads none.");
  }

  return runProgram(
    {
      words: [[shell ?? "bash"], ["-c"], [script]],
      env,
      shown: showPieces(pieces),
    },
    context.platform,
  );
}

export function scriptCommand(params: unknown, context: CommandContext): Piece {
  const { args } = v.parse(v.object({ args: v.pipe(v.array(v.string()), v.nonEmpty()) }), params);
  const words = args.map((word) => context.inject(withPaths(word, context.path)));
  const shown = words.map(showPieces).join(" ");
  return runProgram({ words, env: environmentOf(shown, context), shown }, context.platform);
}
