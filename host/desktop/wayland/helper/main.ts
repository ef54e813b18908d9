// The agent as a program of its own. KWin starts it as its input method; elsewhere Tabext does.
import { once } from "node:events";
import { mkdirSync, rmSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { dirname } from "node:path";
import { keepYoungHeapSmall } from "../../../base/young-heap.ts";
import { AgentLink } from "../agent-link.ts";
import { Agent } from "../agent/agent.ts";
import { readSecret, socketPath } from "../places.ts";
import { WireClient } from "../wire/client.ts";
import { wireCompositor } from "./wire-compositor.ts";

/** Whoever has started it needs a moment to connect. */
const IDLE_MS = 2000;

const { env } = process;
const isKWins = env["WAYLAND_SOCKET"] !== undefined;
const path = socketPath(env);

/** KWin starts its input method again only after a signal. Without one, it would swallow all keys. */
function end(): void {
  if (isKWins) process.kill(process.pid, "SIGKILL");
  process.exit();
}

process.on("uncaughtException", (error) => {
  console.error("Tabext's agent has failed:", error);
  end();
});

let idleTimer: NodeJS.Timeout | undefined;
function endWhenIdle(): void {
  clearTimeout(idleTimer);
  if (!isKWins) idleTimer = setTimeout(() => agent.isIdle && void leave(), IDLE_MS);
}

async function leave(): Promise<void> {
  server.close();
  await compositor.stop();
  agent.stop();
  end();
}

function accept(socket: Socket): void {
  const receive = agent.accept({
    send: (bytes) => void socket.write(bytes),
    close: () => socket.destroy(),
  });
  socket.on("data", receive).on("close", () => receive(undefined));
  socket.on("error", () => {});
}

const client = await WireClient.open(env);
client.closed.on((complaint) => {
  if (complaint) console.error(`The compositor has dropped Tabext's agent. ${complaint}`);
  server.close();
  end();
});
const agent = new Agent({
  readSecret: () => readSecret(env),
  retire: () => void leave(),
  onAlone: endWhenIdle,
});
const server = createServer(accept);
const compositor = await wireCompositor(client, agent, path);
agent.serve(compositor);

// The agent that Tabext had started has no keys here.
if (isKWins) await AgentLink.retire(env);
else if (await AgentLink.open(env)) process.exit();
mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
rmSync(path, { force: true });
await once(server.listen(path), "listening");
if (!isKWins) process.stdout.end("ready\n");
process.once("SIGTERM", leave);
endWhenIdle();
keepYoungHeapSmall();
