import { spawn } from "node:child_process";
import { serialize } from "node:v8";
import { within } from "../../../base/time-limits.ts";
import { buildPath } from "../../../os/paths.ts";
import type { Contents } from "./contents.ts";

const KEEPER_PATIENCE_MS = 5000;

/** A clipboard dies with its owner, so before we quit, a small process takes it over. */
export async function handOver(contents: Contents, env: NodeJS.ProcessEnv): Promise<void> {
  const keeper = spawn(process.execPath, [buildPath("desktop", "clipboard-keeper.js")], {
    env,
    cwd: "/",
    detached: true,
    stdio: ["pipe", "pipe", "ignore"],
  });
  keeper.stdin.on("error", () => {}).end(serialize(contents));
  const started = new Promise((resolve) => {
    keeper.stdout.once("data", resolve);
    keeper.once("exit", resolve).once("error", resolve);
  });
  await within(KEEPER_PATIENCE_MS, started);
  keeper.stdout.destroy();
  keeper.unref();
}
