import { spawn } from "node:child_process";
import { buildPath } from "../../os/paths.ts";
import { AgentLink } from "./agent-link.ts";
import type { Abilities, News, Refusal } from "./protocol.ts";
import { whyNoExtension } from "./setup/gnome.ts";

export interface Greeted {
  link: AgentLink;
  abilities: Abilities;
  /** What the agent has told so far. The listener for more must be added before the next await. */
  takeNews(): News[];
}

const REFUSALS: Record<Refusal, string> = {
  "wrong-secret":
    "The desktop's part of Tabext does not know this user's key. Start Tabext with the HOME and XDG_DATA_HOME of your session.",
  "other-version":
    'The desktop runs the part of another release of Tabext. Run "tabext setup", then log out and in again.',
  "other-host": "Another Tabext has the keys of this desktop. Quit that one first.",
};

export class Refused extends Error {
  readonly refusal: Refusal;

  constructor(refusal: Refusal) {
    super(REFUSALS[refusal]);
    this.refusal = refusal;
  }
}

export const HELPER = buildPath("desktop", "wayland-agent.js");

/** It has a process group of its own, so Ctrl+Z in Tabext's terminal does not stop the keyboard. */
async function startHelper(env: NodeJS.ProcessEnv): Promise<void> {
  const { WAYLAND_SOCKET: _notOurs, ...rest } = env;
  const helper = spawn(process.execPath, [HELPER], {
    env: rest,
    cwd: "/",
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  await new Promise((resolve) => {
    helper.stdout.once("data", resolve);
    helper.once("exit", resolve).once("error", resolve);
  });
  helper.stdout.destroy();
  helper.unref();
}

async function reach(env: NodeJS.ProcessEnv, isGnome: boolean): Promise<AgentLink> {
  const known = await AgentLink.open(env);
  if (known) return known;
  if (isGnome) throw await whyNoExtension(env);
  await startHelper(env);
  const started = await AgentLink.open(env);
  if (!started) throw new Error(`Tabext's agent did not start. To see why, run: node ${HELPER}`);
  return started;
}

/** Starts an agent where none runs, and replaces that of an earlier release. */
export async function connect(
  env: NodeJS.ProcessEnv,
  {
    role,
    isGnome,
    mayReplace = !isGnome,
  }: { role: "host" | "guest"; isGnome: boolean; mayReplace?: boolean },
): Promise<Greeted> {
  const link = await reach(env, isGnome);
  const early: News[] = [];
  const stopKeeping = link.news.on((news) => early.push(news));
  const abilities = await link.hello(role);
  if (typeof abilities !== "string")
    return { link, abilities, takeNews: () => (stopKeeping(), early) };
  link.close();
  if (abilities !== "other-version" || !mayReplace) throw new Refused(abilities);
  await AgentLink.retire(env);
  return connect(env, { role, isGnome, mayReplace: false });
}
