// A stand-in for host/desktop/macos/native: the window server, a pasteboard and one text field.
// All above that folder is the real code, and it speaks the real protocol over streams.
import { EventEmitter } from "node:events";
import { PassThrough } from "node:stream";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { describeRefusal } from "../../../host/desktop/macos/capabilities.ts";
import { FLAG, NAMED_KEYS } from "../../../host/desktop/macos/helper/key-codes.ts";
import { Keymap } from "../../../host/desktop/macos/helper/keymap.ts";
import { MARK_SIZES, ownKeys } from "../../../host/desktop/macos/helper/own-keys.ts";
import { PASTEBOARD_TYPES } from "../../../host/desktop/macos/helper/pasteboard-types.ts";
import { requestReader } from "../../../host/desktop/macos/helper/requests.ts";
import { KeyTap } from "../../../host/desktop/tap/key-tap.ts";
import { callsOf, Lender } from "../../../host/desktop/tap/lender.ts";
import { Marks } from "../../../host/desktop/tap/marks.ts";
import { keyCombo } from "../../../host/engine/input.ts";
import { LAYOUTS } from "./layouts.ts";

export const TEXT = "public.utf8-plain-text";
export const itemOf = (types) =>
  new Map(Object.entries(types).map(([type, bytes]) => [type, Buffer.from(bytes)]));

function createPasteboard() {
  let count = 0;
  let onRead;
  const board = {
    items: [],
    changeCount: () => count,
    read(type) {
      const bytes = board.items.find((item) => item.has(type))?.get(type);
      if (bytes) onRead?.();
      return bytes;
    },
    readAll: () => board.items.map((item) => new Map(item)),
    write(items) {
      count++;
      onRead = undefined;
      board.items = items;
    },
    offer(item, labels, listener) {
      board.write([new Map([...item, ...labels.map((label) => [label, Buffer.alloc(0)])])]);
      onRead = listener;
    },
  };
  return board;
}

function createField(mac) {
  const field = {
    text: "",
    start: 0,
    end: 0,
    selected: () => field.text.slice(field.start, field.end),
    replace(text) {
      field.text = field.text.slice(0, field.start) + text + field.text.slice(field.end);
      field.start = field.end = field.start + text.length;
    },
    receive(stroke) {
      const typed = mac.layout.translate(stroke, 0).text;
      const action = stroke.flags & FLAG.meta ? `cmd+${typed}` : NAMED_KEYS.get(stroke.code);
      if (action === undefined) field.replace(typed);
      else actions[action]?.();
    },
  };
  const copy = () => field.selected() && mac.board.write([itemOf({ [TEXT]: field.selected() })]);
  const actions = {
    Enter: () => field.replace("\n"),
    Tab: () => field.replace("\t"),
    Left: () => (field.start = field.end = Math.max(0, field.start - 1)),
    Backspace() {
      if (field.start === field.end) field.start = Math.max(0, field.start - 1);
      field.replace("");
    },
    "cmd+a": () => Object.assign(field, { start: 0, end: field.text.length }),
    "cmd+c": copy,
    "cmd+x": () => (copy(), field.replace("")),
    "cmd+v": () => field.replace(mac.board.read(TEXT)?.toString() ?? ""),
  };
  return field;
}

export function simulateMac() {
  const stream = [];
  const helpers = {};
  let tap;

  /** Events reach the tap, and then the app, in order and a little later. */
  function post(event) {
    stream.push(event);
    setImmediate(() => {
      const next = stream.shift();
      const keep = () => ({ post: (mark) => post({ ...next, mark }), discard() {} });
      if (tap?.onKey({ isRepeat: false, ...next, keep }) === false) return;
      if (!next.isDown) return void mac.keysDown.delete(next.code);
      mac.keysDown.add(next.code);
      mac.field.receive(next);
    });
  }

  const roles = {
    keys(report) {
      const postKey = (stroke, isDown, mark) => post({ ...stroke, isDown, mark });
      const [ownKeymap, marks] = [new Keymap(() => mac.layout), new Marks(7, MARK_SIZES)];
      const own = new KeyTap({ marks, hear: (key) => ownKeymap.hear(key, key), report });
      return {
        ...own.calls,
        ...ownKeys(ownKeymap, marks, postKey),
        listen() {
          if (!mac.isTrusted) throw new Error(describeRefusal("accessibility"));
          tap = own;
        },
        finish() {
          if (tap === own) tap = undefined;
          own.deliverAll();
        },
      };
    },
    apps(report) {
      const lender = new Lender(mac.board, PASTEBOARD_TYPES, () => report({ type: "loanRead" }));
      return {
        front: () => mac.front,
        selection: () => ({
          text: mac.tellsSelection ? mac.field.selected() : undefined,
          editable: true,
        }),
        fieldText: () => mac.field.text,
        maySelectAt: () => true,
        ...callsOf(lender),
        finish: () => lender.giveBack(),
      };
    },
    permissions: () => ({
      granted: () => ({ accessibility: mac.isTrusted, "input-monitoring": true }),
      ask: (permission) => void mac.asked.push(permission),
    }),
  };

  function launch(role) {
    const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
    const child = Object.assign(new EventEmitter(), { stdin, stdout, stderr });
    const send = (message) => setImmediate(() => stdout.write(`${JSON.stringify(message)}\n`));
    const report = (content) => void send({ type: "report", report: content });
    const calls = roles[role](report);
    const receive = requestReader(calls, send);
    let isRunning = true;
    child.kill = () => {
      isRunning = false;
      calls.finish?.();
      setImmediate(() => child.emit("close"));
    };
    stdin.on("data", (bytes) => setImmediate(() => isRunning && receive(bytes)));
    stdin.on("end", () => setImmediate(child.kill));
    helpers[role] = { report, kill: child.kill };
    return child;
  }

  function strike(stroke) {
    post({ ...stroke, isDown: true, mark: 0 });
    post({ ...stroke, isDown: false, mark: 0 });
  }

  const keymap = new Keymap(() => mac.layout);
  const mac = {
    launch,
    helpers,
    layout: LAYOUTS.us,
    board: createPasteboard(),
    isTrusted: true,
    tellsSelection: true,
    asked: [],
    keysDown: new Set(),
    front: {
      focus: {
        window: "9:1",
        app: { id: "com.apple.TextEdit", name: "TextEdit" },
        title: "",
        pid: 9,
      },
      isPassword: false,
      isObserved: true,
    },
    changeFront(changes) {
      mac.front = { ...mac.front, ...changes };
      helpers.apps.report({ type: "front", front: mac.front });
    },
    press: (key, modifiers) => strike(keymap.strokeFor(keyCombo(key, modifiers))),
    async type(text, interval = 0) {
      for (const character of text) {
        if (character === "\t") mac.press("Tab");
        else strike(keymap.strokesToType(character)[0]);
        await (interval > 0 ? sleep(interval) : nextTurn());
      }
    },
    click(clicks = 1, place = { x: 10, y: 10, width: 0, height: 0 }) {
      helpers.keys.report({ type: "mouseDown", place });
      helpers.keys.report({ type: "mouseUp", place, clicks });
    },
    selectFirstWord() {
      Object.assign(mac.field, { start: 0, end: mac.field.text.indexOf(" ") });
      mac.click(2);
    },
  };
  mac.field = createField(mac);
  return mac;
}
