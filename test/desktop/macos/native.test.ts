import koffi from "koffi";
import { expect, test, vi } from "vitest";
import { appsRole } from "../../../host/desktop/macos/helper/apps-role.ts";
import { keysRole } from "../../../host/desktop/macos/helper/keys-role.ts";
import { callback, throwFaultOfCallback } from "../../../host/desktop/macos/native/library.ts";

const { calls, answers } = vi.hoisted(() => ({ calls: [], answers: {} }));

// koffi's callbacks are real here. Each function of macOS is a stub, and a string is its own object.
vi.mock("koffi", async (importOriginal) => {
  const { default: real } = await importOriginal();
  function func(prototype) {
    const [, name] = /(\w+)\(/.exec(prototype);
    return (...args) => {
      calls.push([name, ...args]);
      return answers[name]?.(...args) ?? null;
    };
  }
  const load = () => ({ func, symbol: () => real.alloc("void *", 1) });
  return { default: { ...real, load } };
});

Object.assign(answers, {
  AXIsProcessTrusted: () => true,
  CGEventTapCreate: () => 1n,
  CGEventGetFlags: () => 0,
  CGEventGetIntegerValueField: () => 0,
  CFAutorelease: (object) => object,
  CFStringCreateWithCString: (_allocator, text) => text,
  CFGetTypeID: () => -1,
  objc_getClass: (name) => name,
  objc_msgSend: () => 9,
  AXUIElementCreateApplication: () => "app",
  AXObserverCreate: (_pid, _callback, into) => ((into[0] = "observer"), 0),
  AXObserverAddNotification: () => 0,
});

const callsOf = (name) => calls.filter((call) => call[0] === name).map((call) => call.slice(1));
const context = { report: vi.fn(), quit: vi.fn() };
const apps = appsRole(context);

/** As the run loop runs a request. */
function insideCallback(name, work) {
  koffi.call(callback(`void ${name}()`, work), koffi.proto(`void ${name}Call()`));
  throwFaultOfCallback();
}

test("taps that a request starts hear keys, and end the helper when macOS turns them off", () => {
  const role = keysRole(context);
  insideCallback("Listen", () => role.calls.listen());
  const [[, , , keyMask, onKey], [, , , mouseMask]] = callsOf("CGEventTapCreate");
  expect([keyMask, mouseMask]).toEqual([0xc00, 0x200_000e]);

  const type = koffi.proto("void *TapCall(void *, uint32_t, void *, void *)");
  expect(koffi.call(onKey, type, null, 10, 77n, null)).toBe(77n);
  expect(context.report.mock.calls).toMatchObject([[{ type: "key", fate: "passed" }]]);
  koffi.call(onKey, type, null, 0xffff_fffe, 77n, null);
  expect(context.quit).toHaveBeenCalledOnce();
});

test("an app is asked for its role once, which makes Chromium show its pages", () => {
  apps.calls.front();
  apps.calls.front();
  const asked = callsOf("AXUIElementCopyAttributeValue").filter(([, name]) => name === "AXRole");
  expect(asked.map(([element]) => element)).toEqual(["app"]);
});

test("the front app is asked what is under the pointer when the system does not say", () => {
  apps.calls.maySelectAt({ x: 3, y: 4, width: 0, height: 0 });
  expect(callsOf("AXUIElementCopyElementAtPosition").at(-1).slice(0, 3)).toEqual(["app", 3, 4]);
});

// Last, since a fault stays.
test("a callback cannot be made inside another, where koffi would mistake its stack", () => {
  const makeAnother = () => callback("void Inner()", () => undefined);
  expect(() => insideCallback("Outer", makeAnother)).toThrow("made inside another");
});
