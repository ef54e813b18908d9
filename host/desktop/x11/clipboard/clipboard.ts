import { spawn } from "node:child_process";
import { serialize } from "node:v8";
import type { OwnerChange } from "x11";
import { within } from "../../../base/time-limits.ts";
import { buildPath } from "../../../os/paths.ts";
import { Clipboard } from "../../linux/clipboard/clipboard.ts";
import type { Contents } from "../../linux/clipboard/contents.ts";
import type { Timeline } from "../../linux/timeline.ts";
import { type Connection, NONE } from "../connection.ts";
import { LendableSelection } from "./lendable-selection.ts";
import { SelectionReader } from "./selection-reader.ts";

export async function openClipboard(x: Connection, timeline: Timeline): Promise<Clipboard> {
  const open = (name: string): Promise<LendableSelection> =>
    LendableSelection.open(x, name, new SelectionReader(x));
  const selections = await Promise.all([open("CLIPBOARD"), open("PRIMARY")]);
  x.on("SelectionRequest", async (request) => {
    // The user's own Ctrl+V ends a loan, so that key must be heard first.
    await timeline.caughtUp();
    await selections.find(({ atom }) => atom === request.selection)?.answer(request);
  });
  const [clipboard, primary] = selections;
  const isCopy = ({ selection, owner }: OwnerChange): boolean =>
    selection === clipboard.atom && owner !== NONE && !x.isOurs(owner);
  return new Clipboard({
    clipboard,
    primary,
    roundTrip: () => x.roundTrip(),
    nextCopy: async (patience) => (await x.next("OwnerChange", isCopy, patience)) !== undefined,
    isSameApp: (window, other) => x.ofSameProgram(Number(window), Number(other)),
  });
}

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
