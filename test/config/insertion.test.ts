import { expect, onTestFinished, test } from "vitest";
import { Configuration } from "../../host/config/configuration.ts";
import { testUser } from "../support/user.ts";

async function read(content, project?) {
  const user = testUser({ "config.json": content });
  const configuration = new Configuration(user.home);
  onTestFinished(() => configuration.close());
  await configuration.setProject(project && user.folder("project", { ".tabext.json": project }));
  const { insert, key_delay, app_insertion } = configuration.settings;
  const problems = configuration.problems.map(
    ({ severity, line, message }) => `${severity} ${line}: ${message}`,
  );
  return { insert, key_delay, app_insertion, problems };
}

const DEFAULTS = { insert: "auto", key_delay: 0, app_insertion: {} };

test("other letter case and numbers in quotes read like a clean file", async () => {
  const App_Insertion = {
    "org.kde.Kate": { INSERT: "Type", Key_Delay: "5" },
    xterm: { insert: null, key_delay: "" },
    unset: null,
  };
  expect(await read({ Settings: { Insert: "PASTE", KEY_DELAY: "200", App_Insertion } })).toEqual({
    insert: "paste",
    key_delay: 200,
    app_insertion: { "org.kde.Kate": { insert: "type", key_delay: 5 }, xterm: {} },
    problems: [],
  });
});

test("a faulty entry is named with its line and cause, and the others apply", async () => {
  const { app_insertion, problems } = await read(`{ "settings": { "app_insertion": {
    "kate": { "insert": "type", "speed": 3 },
    "org.gnome.gedit": { "insert": "paste",
      "key_delay": 201 },
    "xterm": "type",
    "code": { "insert": "keys" },
    "Kate": { "insert": "paste" },
    "": { "insert": "paste" },
    "slack": { "key_delay": 0 }
  } } }`);
  expect(app_insertion).toEqual({ kate: { insert: "type" }, slack: { key_delay: 0 } });
  expect(problems).toEqual([
    'warning 2: "speed" is neither "insert" nor "key_delay", so it is ignored.',
    'error 4: "key_delay" must be a number from 0 to 200, so the entry for "org.gnome.gedit" is ignored.',
    'error 5: The entry for "xterm" must be an object such as { "insert": "type", "key_delay": 5 }, so it is ignored.',
    'error 6: "insert" must be one of auto, paste, type, so the entry for "code" is ignored.',
    'warning 7: "Kate" is the same app as "kate", so it is ignored.',
    "error 8: An entry needs a window class or a bundle id, so it is ignored.",
  ]);
});

test("faulty values for all apps are reported, and the defaults apply", async () => {
  const settings = { insert: "keys", key_delay: -1, app_insertion: ["kate"] };
  expect(await read({ settings })).toEqual({
    ...DEFAULTS,
    problems: [
      expect.stringContaining('"insert" must be one of auto, paste, type'),
      expect.stringContaining('"key_delay" must be a number from 0 to 200'),
      expect.stringContaining('"app_insertion" must be an object'),
    ],
  });
});

test("a project cannot set them", async () => {
  const settings = { insert: "type", key_delay: 9, app_insertion: { kate: { insert: "type" } } };
  expect(await read({}, { settings })).toEqual({
    ...DEFAULTS,
    problems: Object.keys(settings).map((name) =>
      expect.stringContaining(`A project cannot set "${name}"`),
    ),
  });
});
