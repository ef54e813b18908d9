import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { withLibrary } from "../extensions-official/snippets/support/library.ts";
import {
  answerPath,
  editorIn,
  useWindows,
} from "../extensions-official/snippets/support/window.ts";
import { lacks } from "../support/needs.ts";
import { testUser } from "../support/user.ts";

/** It has no slash, so it can name a file too. */
const MARKUP = `"'><img class=injected src=x onerror=alert(1)>`;
const marked = (place) => `${place}${MARKUP}`;

const EXTENSION = {
  "Config.json": {
    name: marked("name"),
    identifier: "com.example.hostile",
    description: marked("description"),
    icon: marked("icon"),
    main: "main.ts",
    views: [{ id: "page", title: marked("view"), icon: marked("icon"), script: "page.ts" }],
    actions: [{ title: marked("action"), icon: marked("icon"), url: "https://example.com/" }],
    options: [{ identifier: "one", type: "string", label: marked("option") }],
  },
  "main.ts": `import { defineExtension } from "@tabext/sdk"; export default defineExtension(() => {});`,
  "page.ts": "document.body.append('A page');",
};

async function showsAsText(frame, ...places) {
  for (const place of places) await frame.getByText(marked(place)).first().waitFor();
  expect(await frame.locator(".injected").count()).toBe(0);
}

describe.skipIf(lacks("chromium"))("the library window", () => {
  const openWindow = useWindows();

  test("shows markup in a name, a label, an icon or a file's name as text", async () => {
    const snippet = { key: "k", label: marked("label"), expand: marked("text"), category: "c" };
    const user = testUser({
      ...withLibrary([snippet], [{ id: "c", name: marked("category"), color: MARKUP }]),
      "config.json": { snippets: [{ key: marked("key") }] },
    });
    await user.output(["install", user.folder("Hostile", EXTENSION), "--yes"]);
    const page = await openWindow(user, { env: { TABEXT_ICON_API: "" } });
    const pages = {
      "extensions/com.example.hostile": ["name", "description", "option", "view"],
      "extensions/~order": ["action"],
      problems: ["key"],
    };
    for (const [route, places] of Object.entries(pages)) {
      await page.evaluate((hash) => (location.hash = hash), route);
      await showsAsText(page, ...places);
    }

    const { frame, button } = await editorIn(page);
    await showsAsText(frame, "label", "text", "category");
    const name = `${marked("file")}.csv`;
    await button("Import…").click();
    await answerPath(page, `${user.folder("in", { [name]: "" })}/${name}`);
    await showsAsText(frame, "file");
  });

  test("gives a page of another origin nothing, even one that knows the token", async () => {
    const page = await openWindow(testUser());
    const address = page.url();
    const other = createServer((_request, response) => response.end("Another site"));
    await once(other.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void other.close());
    await page.goto(`http://127.0.0.1:${other.address().port}/`);

    const outcomes = await page.evaluate(async (url) => {
      const outcomeOf = (target, success) =>
        new Promise((resolve) => {
          target.addEventListener(success, () => resolve("allowed"));
          target.addEventListener("error", () => resolve("refused"));
        });
      const fetched = (mode) =>
        fetch(url, { mode }).then(
          () => "allowed",
          () => "refused",
        );
      const socket = new WebSocket(
        url.replace("http", "ws").replace("/?", "/socket?").split("#")[0],
      );
      const frame = Object.assign(document.createElement("iframe"), { src: url });
      const framed = outcomeOf(document.body.appendChild(frame), "load");
      const all = await Promise.all([
        outcomeOf(socket, "open"),
        fetched("cors"),
        fetched("no-cors"),
      ]);
      await framed;
      return all;
    }, address);
    expect(outcomes).toEqual(["refused", "refused", "refused"]);
    await expect.poll(() => page.frames()[1].url()).toMatch(/^chrome-error:/);
  });
});
