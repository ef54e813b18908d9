import { TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { chmod, mkdir, mkdtemp, readdir, rename, rm, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { shellWord } from "../../base/quoting.ts";
import { readTextIfThere } from "../file-errors.ts";
import type { SystemSetup, WriteFile } from "../os.ts";
import { tabextHome } from "../paths.ts";
import { launcherFault, launcherScript } from "../posix/launcher.ts";
import { ownSearchPath, runProgram } from "../programs.ts";
import { appletScript, BUNDLE_ID, infoPlist, launchAgent } from "./setup-files.ts";

const TOOLS = {
  osacompile: "/usr/bin/osacompile",
  xattr: "/usr/bin/xattr",
  codesign: "/usr/bin/codesign",
  lsregister:
    "/System/Library/Frameworks/CoreServices.framework/Frameworks/LaunchServices.framework/Support/lsregister",
};

type Wanted = Awaited<ReturnType<SystemSetup["status"]>>;

async function run(tool: string, args: readonly string[]): Promise<void> {
  const { exitCode, stderr } = await runProgram(tool, args);
  if (exitCode !== 0) throw new TabextError("failed", `${tool} failed: ${stderr.trim()}`);
}

/** An app has neither the shell's PATH nor its TABEXT_HOME. */
function launcher(): string {
  const env = { PATH: ownSearchPath(), TABEXT_HOME: tabextHome() };
  const exports = Object.entries(env).map(([name, value]) => `export ${name}=${shellWord(value)}`);
  return launcherScript([...exports, "cd"]);
}

export function macosSetup(write: WriteFile, home = homedir(), tools = TOOLS): SystemSetup {
  const app = join(home, "Applications", "Tabext.app");
  const info = join(app, "Contents", "Info.plist");
  const agent = join(home, "Library", "LaunchAgents", `${BUNDLE_ID}.plist`);
  // It lies outside the app, which loses its permissions whenever a byte of it changes.
  const launcherPath = join(home, "Library", "Application Support", "Tabext", "launch.sh");
  const script = appletScript(launcherPath);
  const sourceIn = (bundle: string): string => join(bundle, "Contents", "Resources", "source.js");

  async function infoFor(bundle: string, wanted: Wanted): Promise<string> {
    const [executable = "applet"] = await readdir(join(bundle, "Contents", "MacOS"));
    return infoPlist(executable, wanted);
  }

  async function isCurrent(wanted: Wanted): Promise<boolean> {
    if ((await readTextIfThere(sourceIn(app))) !== script) return false;
    return (await readTextIfThere(info)) === (await infoFor(app, wanted));
  }

  async function removeApp(): Promise<void> {
    if (!existsSync(app)) return;
    // It fails for an app that it never knew, which is as good.
    await runProgram(tools.lsregister, ["-u", app]);
    await rm(app, { recursive: true });
  }

  /** Built beside its place, so that a failure leaves the old app as it is. */
  async function buildApp(wanted: Wanted): Promise<void> {
    await mkdir(dirname(app), { recursive: true });
    const scratch = await mkdtemp(join(dirname(app), ".tabext-"));
    try {
      const [source, fresh] = [join(scratch, "source.js"), join(scratch, "Tabext.app")];
      await writeFile(source, script);
      await run(tools.osacompile, ["-l", "JavaScript", "-s", "-o", fresh, source]);
      await rename(source, sourceIn(fresh));
      await writeFile(join(fresh, "Contents", "Info.plist"), await infoFor(fresh, wanted));
      // codesign refuses files that carry Finder information.
      await run(tools.xattr, ["-cr", fresh]);
      // An applet may save its state in its script, which would break the signature.
      await chmod(join(fresh, "Contents", "Resources", "Scripts", "main.scpt"), 0o444);
      await run(tools.codesign, ["--force", "--sign", "-", fresh]);
      await removeApp();
      await rename(fresh, app);
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  }

  async function status(): Promise<Wanted> {
    const fileTypes = (await readTextIfThere(info))?.includes("CFBundleDocumentTypes") ?? false;
    return { fileTypes, startAtLogin: existsSync(agent) };
  }

  async function change(changes: Partial<Wanted>): Promise<void> {
    const wanted = { ...(await status()), ...changes };
    if (existsSync(app) && !(await readTextIfThere(info))?.includes(BUNDLE_ID)) {
      throw new TabextError("failed", `${app} is another app. Move it, and try again.`);
    }
    if (wanted.fileTypes || wanted.startAtLogin) {
      await write(launcherPath, launcher());
      if (!(await isCurrent(wanted))) await buildApp(wanted);
      await run(tools.lsregister, ["-f", app]);
    } else {
      await removeApp();
      await rm(launcherPath, { force: true });
    }
    if (wanted.startAtLogin) await write(agent, launchAgent(app), { mode: 0o644 });
    else await rm(agent, { force: true });
  }

  return {
    status,
    fault: async () => (existsSync(app) ? launcherFault(launcherPath) : undefined),
    setFileTypes: (fileTypes) => change({ fileTypes }),
    setStartAtLogin: (startAtLogin) => change({ startAtLogin }),
  };
}
