import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { buildPath } from "../../os/paths.ts";
import { AgentLink } from "./agent-link.ts";
import type { Abilities, News, Refusal } from "./protocol.ts";
import { whyNoExtension } from "./setup/gnome.ts";
import { isChosenInKWin } from "./setup/kde.ts";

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

const KWIN_START = { ms: 3000, stepMs: 50 };
const HELPER = buildPath("desktop", "wayland-agent.js");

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

/** KWin may be starting its agent just now, at login or after a crash. */
async function awaitKWins(env: NodeJS.ProcessEnv): Promise<AgentLink | undefined> {
  for (let waited = 0; waited < KWIN_START.ms; waited += KWIN_START.stepMs) {
    await sleep(KWIN_START.stepMs);
    const link = await AgentLink.open(env);
    if (link) return link;
  }
  return undefined;
}

async function reach(
  env: NodeJS.ProcessEnv,
  compositor: Abilities["compositor"],
): Promise<AgentLink> {
  const known = await AgentLink.open(env);
  if (known) return known;
  if (compositor === "gnome") throw await whyNoExtension(env);
  const late = compositor === "kwin" && (await isChosenInKWin(env)) && (await awaitKWins(env));
  if (late) return late;
  await startHelper(env);
  const started = await AgentLink.open(env);
  if (!started) throw new Error(`Tabext's agent did not start. To see why, run: node ${HELPER}`);
  return started;
}

/** Starts an agent where none runs, and replaces that of an earlier release. */
export async function connect(
  env: NodeJS.ProcessEnv,
  wish: { role: "host" | "guest"; compositor: Abilities["compositor"] },
  mayReplace = wish.compositor !== "gnome",
): Promise<Greeted> {
  const link = await reach(env, wish.compositor);
  const early: News[] = [];
  const stopKeeping = link.news.on((news) => early.push(news));
  const abilities = await link.hello(wish.role);
  if (typeof abilities === "string") {
    link.close();
    if (abilities !== "other-version" || !mayReplace) throw new Refused(abilities);
    await AgentLink.retire(env);
    return connect(env, wish, false);
  }
  // KWin says that it has an input method even if that is ours, and has failed.
  if (wish.compositor === "kwin" && abilities.keys === "slot-taken" && (await isChosenInKWin(env)))
    abilities.keys = "not-set-up";
  function takeNews(): News[] {
    stopKeeping();
    return early;
  }
  return { link, abilities, takeNews };
}
