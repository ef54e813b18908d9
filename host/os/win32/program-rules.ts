import { TabextError } from "@tabext/sdk";
import { win32 } from "node:path";
import type { Launch, ProgramRules } from "../family.ts";
import { systemPath } from "./dll.ts";
import { grouping } from "./jobs.ts";
import { windowsPaths } from "./path-rules.ts";

/** PATHEXT also lists documents, such as `.js`, which only Explorer knows how to open. */
const PROGRAM = /\.(com|exe|bat|cmd)$/i;
const BATCH_FILE = /\.(bat|cmd)$/i;
/** cmd acts on these even between quotes. */
const UNQUOTABLE = /["%\r\n]/;
const ABORTED = 134;
/** Windows ends a process with the number of the exception that it did not handle. */
const FIRST_EXCEPTION = 0x8000_0000;
const CONTROL_C = 0xc000_013a;

const PLAIN_VARIABLES = [
  "PATH|PATHEXT|COMSPEC|OS|SYSTEMROOT|SYSTEMDRIVE|WINDIR|TEMP|TMP|TZ|LANG",
  "HOME|HOMEDRIVE|HOMEPATH|USERNAME|USERPROFILE|APPDATA|LOCALAPPDATA|PROGRAMDATA",
  "(COMMON)?PROGRAM(FILES|FILES\\(X86\\)|W6432)|PROCESSOR_ARCHITECTURE|NUMBER_OF_PROCESSORS",
];

function candidates(name: string, folders: readonly string[]): string[] {
  const listed = (process.env["PATHEXT"] || ".COM;.EXE;.BAT;.CMD").toLowerCase().split(";");
  const endings = PROGRAM.test(name) ? [""] : listed.filter((ending) => PROGRAM.test(ending));
  // Git for Windows puts only its `cmd` folder on the PATH, and has its sh beside that.
  const ofGit = folders.filter((folder) => name === "sh" && /\\git\\cmd\\?$/i.test(folder));
  return [...folders, ...ofGit.map((folder) => win32.join(folder, "..", "bin"))].flatMap((folder) =>
    endings.map((ending) => win32.join(folder, name + ending)),
  );
}

/** A name is one variable in any letter case, and the last one given wins. */
function environmentOf(given: NodeJS.ProcessEnv = process.env): NodeJS.ProcessEnv {
  // Without it, cmd would prefer a project's own git.bat to git.
  const entries = Object.entries({ ...given, NoDefaultCurrentDirectoryInExePath: "1" });
  return Object.fromEntries(
    new Map(entries.map((entry) => [entry[0].toUpperCase(), entry])).values(),
  );
}

/** Windows runs a batch file through cmd, which takes its arguments for code unless they are quoted. */
function throughCmd(launch: Launch): Launch {
  const name = win32.basename(launch.path);
  const words = [launch.path, ...launch.args];
  if (words.some((word) => UNQUOTABLE.test(word))) {
    const rule = 'its path and arguments cannot hold ", % or a line break';
    throw new TabextError("invalid", `${name} is a batch file, so ${rule}.`);
  }
  // It would go on in the Windows folder.
  if (windowsPaths.shareOf(launch.cwd ?? "")) {
    throw new TabextError("invalid", `cmd cannot work in the network folder ${launch.cwd}.`);
  }
  // To the program that gets the argument next, a backslash would escape the closing quote.
  const line = words.map((word) => `"${word.replace(/\\+$/, "$&$&")}"`).join(" ");
  const args = ["/d", "/e:on", "/v:off", "/s", "/c", `"${line}"`];
  return { ...launch, path: systemPath("cmd.exe"), args, windowsVerbatimArguments: true };
}

export const windowsPrograms: ProgramRules = {
  plainVariables: new RegExp(`^(${PLAIN_VARIABLES.join("|")})$`, "i"),
  candidates,
  prepare(given) {
    // Not detached: it would have no console, and so each program that it starts would open one.
    const launch = { ...given, env: environmentOf(given.env), windowsHide: true };
    return BATCH_FILE.test(launch.path) ? throughCmd(launch) : launch;
  },
  grouping,
  hasCrashed: (code) => code === ABORTED || ((code ?? 0) >= FIRST_EXCEPTION && code !== CONTROL_C),
};
