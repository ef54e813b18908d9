import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { Fonts } from "../ui.ts";

/** The painter looks there by itself, and nowhere else. */
const SYSTEM_FOLDER = "/usr/share/fonts/";
const MOST_SPARES = 12;
const PATIENCE_MS = 10_000;

/** Asks fontconfig for the desktop's font, such as `Cantarell 11`, and for what makes up for it. */
export async function findFonts(name: string | undefined, env: NodeJS.ProcessEnv): Promise<Fonts> {
  const wanted = name?.replace(/,?\s+[\d.]+(px)?$/, "").replace(/[\\:,-]/g, "\\$&") || "sans-serif";
  const args = ["--sort", "--format=%{file}\\t%{family[0]}\\n", "--", wanted];
  const { stdout } = await promisify(execFile)("fc-match", args, {
    env,
    timeout: PATIENCE_MS,
  }).catch(() => ({ stdout: "" }));
  const fonts = stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  const files = new Set(fonts.map(([file = ""]) => file));
  return {
    family: fonts[0]?.[1],
    spares: [...files].filter((file) => !file.startsWith(SYSTEM_FOLDER)).slice(0, MOST_SPARES),
  };
}
