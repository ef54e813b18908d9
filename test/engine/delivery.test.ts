import { expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../host/config/settings.ts";
import { deliveryFor, USUAL_DELIVERY } from "../../host/engine/delivery.ts";

const settings = {
  ...DEFAULT_SETTINGS,
  insert: "paste",
  key_delay: 10,
  app_insertion: {
    Kate: { insert: "type", key_delay: 5 },
    "com.apple.mail": { key_delay: 0 },
    Mail: { key_delay: 99 },
    terminal: { insert: "auto" },
  },
};
const app = (id, name = id) => ({ id, name });

test("the default settings give the usual delivery", () => {
  expect(USUAL_DELIVERY).toEqual({ insert: "auto", keyDelay: 0 });
  expect(deliveryFor(DEFAULT_SETTINGS, app("kate"), {})).toEqual(USUAL_DELIVERY);
});

test.each([
  ["an unknown app", undefined, "paste", 10],
  ["an app with no entry", app("xterm"), "paste", 10],
  ["an app whose id only holds an entry's", app("kate2"), "paste", 10],
  ["an app named like a member of every object", app("constructor"), "paste", 10],
  ["an app by its id, in another case", app("kATE", "Editor"), "type", 5],
  ["an app by its name, set back to auto", app("com.apple.Terminal", "Terminal"), "auto", 10],
  ["an app with two entries, by the first", app("com.apple.mail", "Mail"), "paste", 0],
])("%s", (_, target, insert, keyDelay) => {
  expect(deliveryFor(settings, target)).toEqual({ insert, keyDelay });
});

test.each([
  [{ insert: "paste" }, "paste", 5],
  [{ keyDelay: 0 }, "type", 0],
  [{ insert: "auto", keyDelay: 30 }, "type", 30],
])("a snippet with %j comes before its app's entry", (item, insert, keyDelay) => {
  expect(deliveryFor(settings, app("kate"), item)).toEqual({ insert, keyDelay });
});
