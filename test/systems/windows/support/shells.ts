import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { installFor } from "../../../../host/build/dist/conda-forge.ts";
import { WINDOWS } from "../../../../host/build/dist/targets.ts";
import { supply } from "./supplies.ts";

/** MSYS2's sh is the one in Git for Windows. */
const PACKAGES = ["powershell=7.5.4", "m2-bash"];

function install(folder) {
  installFor(WINDOWS.node.subdir, folder, PACKAGES);
  // Wine's own powershell.exe does nothing, and 5.1 cannot be had.
  copyFileSync(join(folder, "powershell/pwsh.exe"), join(folder, "powershell/powershell.exe"));
}

/** Puts PowerShell 7 and sh on drive C, and gives the variables with which Wine finds them. */
export async function withShells(wine) {
  const supplied = await supply("windows-shells", PACKAGES.join(), install);
  const folder = join(wine.driveC, "Shells");
  execFileSync("cp", ["--recursive", "--reflink=auto", supplied, folder]);
  const paths = ["powershell", "Library/usr/bin"].map((name) => wine.pathOf(join(folder, name)));
  return {
    WINEPATH: paths.join(";"),
    // .NET's libraries load only with mscoree, which the usual setting leaves out.
    WINEDLLOVERRIDES: "mshtml=;winemenubuilder.exe,winedbg.exe=d",
  };
}
