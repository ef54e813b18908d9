import type { InputEvent, Rectangle } from "../../engine/input.ts";
import { EditQueue } from "../editing/edit-queue.ts";
import { Diversion } from "../editing/diversion.ts";
import type { Stroke } from "../linux/keys/keymap.ts";
import {
  editingParts,
  type Session,
  type SessionField,
  type SessionListener,
} from "../linux/session.ts";
import { Timeline } from "../linux/timeline.ts";
import type { AgentLink } from "./agent-link.ts";
import { agentsClipboard } from "./clipboard.ts";
import { connect, type Greeted } from "./connect.ts";
import { FocusTracker } from "./focus.ts";
import { KeyStream } from "./key-stream.ts";
import { Keyboard } from "./keyboard.ts";
import { Panels } from "./panels.ts";
import type { Abilities, TextField } from "./protocol.ts";
import { SelectionWatch } from "./selection-watch.ts";
import { focusedPid, hidesCaretPopups } from "./sway.ts";
import { WantedKeys } from "./wanted-keys.ts";
import { WireClient } from "./wire/client.ts";
import { compositorOf } from "./wire/compositor-kind.ts";

const POINTER_PATIENCE_MS = 100;

/** The reason of an outage that the user need not hear of. */
export const LOCKED = "The screen is locked.";

export interface WaylandSession extends Session {
  abilities: Abilities;
  focus: FocusTracker;
  panels: Panels;
  placesAtCaret: boolean;
  anchor(): Promise<Rectangle>;
}

interface Wiring extends Greeted {
  env: NodeJS.ProcessEnv;
  client: WireClient;
  listener: SessionListener;
  field: SessionField;
}

function lossOf(link: AgentLink, client: WireClient): Promise<string> {
  let reason = "The connection to the compositor was lost.";
  link.news.on((news) => news.type === "locking" && (reason = LOCKED));
  return Promise.race([link.closed, client.closed.next()]).then(() => reason);
}

async function assemble({
  env,
  client,
  link,
  abilities,
  takeNews,
  listener,
  field,
}: Wiring): Promise<WaylandSession> {
  const lost = lossOf(link, client);
  const timeline = new Timeline();
  const keyboard = new Keyboard(client);
  const focus = new FocusTracker(link, timeline, () => focusedPid(env));
  const selection = new SelectionWatch(link, timeline, focus);
  const clipboard = agentsClipboard(link);
  const panels = new Panels(link, focus, abilities);
  let textField: TextField | undefined;
  const wanted = new WantedKeys(link, keyboard, focus);

  async function send(strokes: Stroke[]): Promise<void> {
    await clipboard.settled();
    const withLocks = strokes.map((stroke) => keyboard.underLocks(stroke));
    await link.call("tap", withLocks);
    selection.noteKey();
  }
  const { quirks, appKeys, editor } = editingParts({
    keyboard,
    sender: { send },
    clipboard,
    field,
    focus,
    text: { commit: (text) => link.call("commit", text) },
    borrower: () => focus.window?.id ?? "",
    isTerminal: () => textField?.isTerminal === true,
    place: () => focus.window && `${focus.window.id} ${keys.lapses}`,
  });

  function report(event: InputEvent): boolean {
    clipboard.noteKey(event);
    if (focus.inOverlay) {
      diversion.noteKey(event);
      panels.noteKey(event);
      return false;
    }
    if (event.type !== "key" || !event.intercepted) selection.noteKey(event);
    return listener.onInput(event);
  }
  const keys: KeyStream = new KeyStream({
    link,
    timeline,
    keyboard,
    wanted: () => wanted.combos,
    beforeKey: () => field.beforeKey(),
    relay: (key) => editor.relay(key),
    report,
  });
  const edits = new EditQueue(keys);
  const diversion = new Diversion({ edits, focus });

  function onLapse(): void {
    panels.dismissPalette();
    wanted.tell();
  }

  function onClick(selects: boolean | undefined): void {
    // GTK 3 tells of its caret as it was before the click that has selected.
    if (!selects && !abilities.hearsClicks && selection.isUnderWay) return;
    keys.decoder.reset();
    clipboard.noteUserAction();
    if (selects) selection.noteSelected();
    if (selects === false) selection.noteDeselected();
    if (focus.isInPalette) panels.dismissPalette();
    if (!focus.inOverlay) listener.onInput({ type: "click", window: focus.current?.window });
  }
  link.news.on((news) => {
    if (news.type === "lapsed") timeline.add(Promise.resolve(), onLapse);
    if (news.type === "keymap") keyboard.useAgents(news.text);
    if (news.type === "click") timeline.add(Promise.resolve(news.selects), onClick);
    if (news.type !== "field") return;
    timeline.add(Promise.resolve(news.field), (now) => {
      const hasChanged = Boolean(now?.isSecret) !== Boolean(textField?.isSecret);
      textField = now;
      if (hasChanged && !focus.inOverlay) listener.onInput({ type: "focus", focus: focus.current });
    });
  });
  for (const news of takeNews()) link.news.emit(news);
  await timeline.caughtUp();

  focus.retitled.on((window) => listener.onTitle(window));
  focus.moved.on((window) => {
    keys.decoder.reset();
    keys.forgetHeld();
    panels.dismissPalette();
    listener.onInput({ type: "focus", focus: window });
  });
  selection.cleared.on(() => onClick(false));
  selection.selected.on((place) => listener.onSelection(place));
  panels.barForgotten.on(() => listener.onInput({ type: "click" }));

  // The first brings the seat's keyboard, and the second its keymap.
  await client.roundTrip();
  await client.roundTrip();
  const placesAtCaret = !(await hidesCaretPopups(env));
  return {
    abilities,
    keyboard,
    focus,
    selection,
    clipboard,
    panels,
    placesAtCaret,
    quirks,
    appKeys,
    editor,
    diversion,
    edits,
    lost,
    hidesKeys: () => textField?.isSecret === true && !focus.inOverlay,
    want: async (interception) => wanted.want(interception),
    async roundTrip() {
      await link.call("ping");
      keyboard.state.mods = await link.call("modifiers");
    },
    async anchor() {
      const caret = await link.call("caret");
      if (typeof caret === "object") return caret;
      if (caret === "hidden" && placesAtCaret) return panels.hiddenCaret();
      return (await link.call("pointer", POINTER_PATIENCE_MS)) ?? panels.middleOfScreen();
    },
    async close() {
      await edits.idle();
      await clipboard.endLoan();
      await clipboard.settled().catch(() => {});
      keys.forgetHeld();
      link.close();
      client.close();
    },
  };
}

export async function openSession(
  env: NodeJS.ProcessEnv,
  role: "host" | "guest",
  listener: SessionListener,
  field: SessionField,
): Promise<WaylandSession> {
  const { WAYLAND_SOCKET: _notOurs, ...ownEnv } = env;
  const client = await WireClient.open(ownEnv);
  let greeted: Greeted | undefined;
  try {
    greeted = await connect(ownEnv, { role, compositor: compositorOf(client) });
    return await assemble({ ...greeted, env, client, listener, field });
  } catch (error) {
    greeted?.link.close();
    client.close();
    throw error;
  }
}
