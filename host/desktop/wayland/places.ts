// Where the host and an agent find each other.
import { randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { SECRET_NAME, socketName } from "./protocol.ts";

export function dataFolder(env: NodeJS.ProcessEnv): string {
  return env["XDG_DATA_HOME"] || join(env["HOME"] || homedir(), ".local", "share");
}

export function socketPath(env: NodeJS.ProcessEnv): string {
  const runtime = env["XDG_RUNTIME_DIR"];
  if (!runtime) throw new Error("Wayland needs XDG_RUNTIME_DIR, which is not set.");
  return join(runtime, socketName(env["WAYLAND_DISPLAY"] || "wayland-0"));
}

export function readSecret(env: NodeJS.ProcessEnv): string | undefined {
  try {
    return readFileSync(join(dataFolder(env), SECRET_NAME), "utf8") || undefined;
  } catch {
    return undefined;
  }
}

/** Makes one if there is none. */
export function ensureSecret(env: NodeJS.ProcessEnv): string {
  const known = readSecret(env);
  if (known) return known;
  const path = join(dataFolder(env), SECRET_NAME);
  const secret = randomBytes(32).toString("hex");
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, secret, { mode: 0o600 });
  return secret;
}
