import { zipSync } from "fflate";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { buildPath } from "../../os/paths.ts";
import { writeOutput } from "../output.ts";
import { appFiles, type Files } from "./app-files.ts";
import { fetchNode } from "./node.ts";
import { WINDOWS } from "./targets.ts";

const COMMAND = '@"%~dp0node.exe" "%~dp0app\\host\\cli\\bin.mjs" %*\r\n';

function gather(workFolder: string): Files {
  const nodeFolder = join(workFolder, "node");
  const { licence } = fetchNode(WINDOWS, nodeFolder);
  const app = Array.from(appFiles(WINDOWS, join(workFolder, "libraries")));
  return new Map([
    ["tabext.cmd", Buffer.from(COMMAND)],
    ["node.exe", readFileSync(join(nodeFolder, "node.exe"))],
    ["NODE-LICENSE.txt", readFileSync(licence)],
    ...app.map(([path, content]) => [`app/${path}`, content] as const),
  ]);
}

/** Writes the portable Tabext for Windows, which runs from wherever it is unpacked. Gives its path. */
export async function writeWindowsZip(): Promise<string> {
  const path = buildPath("dist", `tabext-${manifest.version}-win-${WINDOWS.cpu}.zip`);
  const workFolder = mkdtempSync(buildPath("cache", "windows-"));
  try {
    await writeOutput(path, zipSync({ Tabext: Object.fromEntries(gather(workFolder)) }));
  } finally {
    rmSync(workFolder, { recursive: true, force: true });
  }
  return path;
}
