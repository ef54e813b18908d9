import fc from "fast-check";
import { expect, test } from "vitest";
import { KeyGate } from "../../../host/desktop/win32/thread/key-gate.ts";
import { MODIFIER_KEYS, modifiersOf, VK } from "../../../host/desktop/win32/thread/virtual-keys.ts";
import { keyCombo } from "../../../host/engine/input.ts";
import { CODE, german } from "./layouts.ts";

const CONTROL_OF_ALT_GRAPH = 0x21d;
const HELD = [VK.leftShift, VK.rightControl, VK.leftAlt, VK.rightAlt, VK.leftWindows];

/** What Windows does with a key: the hook comes first, and AltGr brings a Control with it. */
function simulate({ isHooked = true } = {}) {
  const layout = german();
  const system = {
    down: new Set(),
    capsLock: false,
    got: [],
    reports: [],
    loneTaps: 0,
    meanwhile: [],
  };
  let lastPress;

  function deliver({ code, isDown }) {
    if (!isDown) {
      if (code === lastPress && (code === VK.leftAlt || code === VK.leftWindows)) system.loneTaps++;
      return system.down.delete(code);
    }
    lastPress = code;
    if (code === VK.capsLock) system.capsLock = !system.capsLock;
    const isTyping = !MODIFIER_KEYS.has(code) && code !== VK.unassigned && code !== VK.capsLock;
    if (isTyping) system.got.push({ code, ...modifiersOf(system.down), capsLock: system.capsLock });
    system.down.add(code);
  }

  function enter(event) {
    const control = { ...event, code: VK.leftControl, scan: CONTROL_OF_ALT_GRAPH, mark: 0 };
    for (const each of event.code === VK.rightAlt ? [control, event] : [event]) {
      if (!isHooked || gate.onKey(each)) deliver(each);
    }
  }

  const device = {
    send(events) {
      for (const event of events) {
        enter(event);
        system.meanwhile.shift()?.();
      }
      return true;
    },
    isDown: (code) => system.down.has(code),
    isCapsLockOn: () => system.capsLock,
  };
  const gate = new KeyGate({
    owner: 7,
    device,
    layout: () => layout,
    report: (report) => system.reports.push(report),
  });
  const user = (code, isDown) => enter({ code, scan: 0, isExtended: false, isDown, mark: 0 });
  return Object.assign(system, {
    gate,
    user,
    tap: (code) => [true, false].forEach((isDown) => user(code, isDown)),
  });
}

function drain({ gate }) {
  do {
    gate.calls.settle("deliver");
    gate.output.flush();
  } while (!gate.calls.open());
  gate.output.flush();
}

const step = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({ tap: fc.constantFrom(CODE.q, CODE.e, CODE.tab, VK.capsLock) }),
  },
  { weight: 3, arbitrary: fc.record({ toggle: fc.constantFrom(...HELD) }) },
  {
    weight: 3,
    arbitrary: fc.record({
      host: fc.constantFrom("close", "paste", "paste amid keys", "settle", "drain"),
    }),
  },
);

function play(system, steps) {
  const held = new Set();
  for (const { tap, toggle, host } of steps) {
    if (tap) system.tap(tap);
    if (toggle) system.user(toggle, !held.delete(toggle) && held.add(toggle).has(toggle));
    if (host === "paste amid keys") system.meanwhile.push(() => system.tap(CODE.e));
    if (host?.startsWith("paste") || host === "close") system.gate.calls.close();
    if (host?.startsWith("paste"))
      system.gate.calls.press({ combo: keyCombo("x", { control: true }), times: 1 });
    if (host === "settle") system.gate.calls.settle("deliver");
    if (host === "drain") drain(system);
    system.gate.output.flush();
  }
  drain(system);
}

test("however keys and edits interleave, each key reaches the app in order, with its own modifiers", () => {
  const holds = (steps) => {
    const [hooked, bare] = [simulate(), simulate({ isHooked: false })];
    hooked.gate.calls.intercept({ keys: [keyCombo("Tab")], leadIn: "@" });
    play(hooked, steps);
    const withoutHost = (each) =>
      each.host === "paste amid keys" ? { tap: CODE.e } : { ...each, host: undefined };
    play(bare, steps.map(withoutHost));

    const isOurs = ({ code }) => code === CODE.x;
    expect(hooked.got.filter((key) => !isOurs(key))).toEqual(bare.got);
    for (const key of hooked.got.filter(isOurs))
      expect(key).toMatchObject(modifiersOf(new Set([VK.leftControl])));
    expect(hooked.down).toEqual(bare.down);
    expect(hooked.loneTaps).toBeLessThanOrEqual(bare.loneTaps);
    expect(hooked.reports.map(({ key }) => key.text).filter(Boolean)).toEqual(textsOf(bare.got));
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 40, size: "max" }), holds), {
    seed: 18,
    numRuns: 400,
  });
});

/** What the app makes of its keys. */
function textsOf(keys) {
  const layout = german();
  return keys.flatMap(({ code, shift, control, alt, meta, capsLock }) => {
    const isShortcut = meta || control !== alt;
    return (!isShortcut && layout.translate(code, { shift, altGraph: alt, capsLock }).text) || [];
  });
}

test("a hotkey with Alt that is kept from the app opens no menu there", () => {
  const system = simulate();
  system.gate.calls.intercept({ keys: [keyCombo("k", { alt: true })], leadIn: "" });
  system.user(VK.leftAlt, true);
  system.user(CODE.k, true);
  system.gate.calls.settle("drop");
  drain(system);
  system.user(CODE.k, false);
  system.user(VK.leftAlt, false);
  expect(system).toMatchObject({ got: [], loneTaps: 0, down: new Set() });
});
