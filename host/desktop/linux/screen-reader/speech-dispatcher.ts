import { createConnection } from "node:net";
import { homedir } from "node:os";
import { join } from "node:path";

const PATIENCE_MS = 1000;
const CANCEL = ["SET self CLIENT_NAME user:tabext:main", "CANCEL all", "QUIT", ""].join("\r\n");

/** Gives nothing for a server on the network, which is left alone. */
function socketPath(env: NodeJS.ProcessEnv): string | undefined {
  const [method, path] = (env["SPEECHD_ADDRESS"] || "unix_socket").split(":");
  if (method !== "unix_socket") return undefined;
  const cache = env["XDG_CACHE_HOME"] || join(env["HOME"] || homedir(), ".cache");
  return path || join(env["XDG_RUNTIME_DIR"] || cache, "speech-dispatcher", "speechd.sock");
}

/**
 * Stops what is being spoken. Orca does so only for a key that it sees or a move of the focus, and
 * a panel's keys give it neither. So this asks the server that Orca speaks through.
 */
export function cutSpeech(env: NodeJS.ProcessEnv): Promise<void> {
  const path = socketPath(env);
  if (!path) return Promise.resolve();
  return new Promise((resolve) => {
    const socket = createConnection({ path, timeout: PATIENCE_MS });
    socket.on("timeout", () => socket.destroy());
    socket.on("error", () => undefined);
    // The server hangs up once it has obeyed.
    socket.on("close", () => resolve());
    socket.resume().write(CANCEL);
  });
}
