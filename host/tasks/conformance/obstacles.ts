import { decodeText } from "@tabext/sdk";
import { os } from "../../os/current.ts";
import { type Behavior, behaviorsOf } from "../../packages/action.ts";
import type { Package } from "../../packages/package.ts";
import { findInterpreter, interpreterName, missingHere } from "../../packages/runs-here.ts";

const MACOS_PROGRAM =
  /(?<![\w.-])(osascript|mdfind|plutil|textutil|afplay|automator|defaults (read|write))\b|^\s*say\s|\/Applications\//m;

/** What keeps an action from working here. Unlike `whyNotHere`, it also guesses from a script's text. */
async function obstacleTo(behavior: Behavior, owner: Package): Promise<string | undefined> {
  const { actions } = owner.manifest;
  const need = missingHere(behavior, actions);
  if (need) return `needs macOS for ${need}`;
  if (behavior.type !== "shell") return undefined;

  const { script } = behavior;
  const file = "file" in script ? (await owner.readFiles()).get(script.file) : undefined;
  const source = "source" in script ? script.source : decodeText(file?.content ?? new Uint8Array());
  if (!os.hasMacPrograms && MACOS_PROGRAM.test(source)) {
    return "needs macOS for a program that its shell script calls";
  }
  if (findInterpreter(behavior, await os.searchPath())) return undefined;
  return `needs ${interpreterName(behavior).toLowerCase()}, which is not installed`;
}

/** Gives `undefined` when at least one of a package's actions can work here. */
export async function findObstacle(owner: Package): Promise<string | undefined> {
  const behaviors = behaviorsOf(owner.manifest.actions);
  const obstacles = await Promise.all(behaviors.map((behavior) => obstacleTo(behavior, owner)));
  return obstacles.includes(undefined) ? undefined : obstacles[0];
}
