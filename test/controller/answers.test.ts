import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { activate } from "../../host/extensions/activation.ts";
import { directController } from "./direct.ts";
import { extension } from "./playground.ts";

const snippets = [
  { key: "home", label: "Home address", expand: "Ann Lee\n1 Harbour Road" },
  { key: "homepage", expand: "example.com" },
  { key: "work", label: "Work address", expand: "2 Mill Lane" },
  { key: "way", label: "Home btw", abbreviation: "btw", word_boundary: true, expand: "by the way" },
];

async function open(options) {
  const desk = await directController({ config: { snippets }, ...options });
  const { field, shown, type, click, desktop } = desk;
  async function begin(keys) {
    click();
    field.text = "";
    await type(keys);
  }
  return {
    ...desk,
    begin,
    keys: () => shown.popup?.view.rows.map(({ key }) => key.text),
    async gives(keys, text) {
      await begin(keys);
      await expect.poll(() => field.text).toBe(text);
    },
    moveTo(id, title = "") {
      desktop.focus = () => ({ window: id, app: { id, name: id }, title });
    },
  };
}

describe("a match in a text", () => {
  it("shows its line, and is taken by Tab, but by Enter only once moved to", async () => {
    const { begin, gives, shown } = await open();
    await begin(";;harbour");
    await expect
      .poll(() => shown.popup?.view.rows)
      .toMatchObject([{ description: { text: "1 Harbour Road", matches: [[2, 9]] } }]);
    await gives(";;harbour⇥", snippets[0].expand);
    await gives(";;harbour⏎.", ";;harbour<Enter>.");
    await gives(";;harbour↓⏎", snippets[0].expand);
  });

  it("does not take the place of a key that a slow source has yet to give", async () => {
    const body = `sources.register("slow", { async load() {
      await new Promise((done) => setTimeout(done, 1500));
      return [{ key: "harbour", text: "Late" }];
    } });`;
    const files = extension("Slow", { sources: [{ id: "slow", title: "Slow" }] }, body);
    await (await open({ files })).gives(";;harbour⇥", "Late");
  });
});

describe("several words", () => {
  it("narrow the list, and are accepted as one word is", async () => {
    const { begin, gives, keys } = await open();
    await begin(";;home addr");
    await expect.poll(keys).toEqual(["home"]);
    await gives("To ;;addr work⇥.", "To 2 Mill Lane.");
    await gives(";;work addr⏎", "2 Mill Lane");
    await gives(";;work mill⇥", "2 Mill Lane");
  });

  it("hide the popup while they find nothing", async () => {
    const { begin, type, keys } = await open();
    await begin(";;home ad");
    await expect.poll(keys).toEqual(["home"]);
    await type("z");
    await expect.poll(keys).toBeUndefined();
    await type("⌫");
    await expect.poll(keys).toEqual(["home"]);
  });

  it("leave prose and its keys to the app", async () => {
    const { gives } = await open();
    await gives(";;home ⇥", ";;home <Tab>");
    await gives(";;home ⏎", ";;home <Enter>");
    await gives(";;home is far⇥.", ";;home is far<Tab>.");
    await gives(";;work mill⏎.", ";;work mill<Enter>.");
    await gives(";;home btw⏎", ";;home by the way<Enter>");
    await gives(";;home or ;;work⇥", ";;home or 2 Mill Lane");
  });
});

it("lists first what was picked in this app", async () => {
  const { gives, begin, keys, moveTo } = await open();
  moveTo("mail");
  await gives(";;work⇥", "2 Mill Lane");
  moveTo("chat");
  await gives(";;home⇥ ;;home⇥", `${snippets[0].expand} ${snippets[0].expand}`);
  for (const [app, expected] of [
    ["mail", ["work", "home"]],
    ["chat", ["home", "work"]],
  ]) {
    moveTo(app);
    for (const typed of [";;", ";;address"]) {
      await begin(typed);
      await expect.poll(() => keys()?.slice(0, 2)).toEqual(expected);
    }
  }
});

describe("a project's items", () => {
  async function openInProject() {
    const providers = [{ id: "mine", command: "echo home-mine" }];
    const desk = await open({ config: { snippets, custom_providers: providers } });
    const root = desk.user.folder("shop", { ".tabext.json": {}, "homework.md": "" });
    await activate(desk.host.registry.extensions, "start");
    await desk.host.projects.switchTo(root);
    return { ...desk, root };
  }

  it("are offered in the editor that has the project, and elsewhere only in a scope", async () => {
    const { begin, gives, keys, moveTo, shown, root, user } = await openInProject();
    moveTo("code", `${join(root, "homework.md")} - Code`);
    await gives(";;homework⇥", "homework.md");

    for (const [app, title] of [
      ["mail", root],
      ["code", user.home],
    ]) {
      moveTo(app, title);
      await begin(";;home");
      await expect.poll(keys).toContain("home-mine");
      await expect.poll(keys).not.toContain("homework.md");
      await begin(";;");
      await expect.poll(() => shown.popup?.view.typed).toBe("");
      expect(shown.popup.view.categories.map(({ id }) => id)).not.toContain("files");
      expect(keys()).not.toContain("homework.md");
      await gives(";;@file homew⇥", "homework.md");
    }
  });

  it("come to any window in which the user picks the project", async () => {
    const { begin, gives, keys, moveTo, shown, root } = await openInProject();
    moveTo("mail");
    await begin(";;home");
    await expect.poll(() => shown.popup?.view.otherProjects).toMatchObject([{ root }]);
    shown.popup.click({ type: "project", root });
    await expect.poll(keys).toContain("homework.md");
    await gives(";;homework⇥", "homework.md");
  });
});

describe("a search that takes many slices", () => {
  /** The best rows come last, and the clock races, so that a slice is one step. */
  async function openLongList() {
    const body = `sources.register("long", { load: () => [
      ...Array.from({ length: 30000 }, (_, at) => ({ key: "x-zebra-" + at, text: "early" })),
      { key: "zebras", text: "second" },
      { key: "zebra", text: "first" },
      { key: "last", text: "A quagga" },
    ] });`;
    const sources = [{ id: "long", title: "Long", load: "start" }];
    const desk = await open({ files: extension("Long", { sources }, body) });
    let now = performance.now();
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 10));
    onTestFinished(() => clock.mockRestore());
    return desk;
  }

  it("shows rows before it ends, and then the best", async () => {
    const { begin, presenter, keys } = await openLongList();
    const painted = vi.spyOn(presenter, "showPopup");
    await begin(";;zebra");
    await expect.poll(() => keys()?.[0]).toBe("zebra");
    const views = painted.mock.calls.map(([view]) => view).filter(({ typed }) => typed === "zebra");
    expect(views.map(({ rows }) => rows[0]?.key.text)).toContain("x-zebra-0");
  });

  it("gives a fast typist what a slow one gets", async () => {
    const { gives, presenter } = await openLongList();
    await gives(";;zebra⇥.", "first.");
    await gives(";;zeb⏎.", "first.");
    await gives(";;zebra↓⇥.", "second.");
    await gives(";;quagga⇥.", "A quagga.");
    await gives(";;qqq⇥.", ";;qqq<Tab>.");
    presenter.available = false;
    await gives(";;zebra⇥.", "first.");
    await gives(";;zeb⇥.", ";;zeb<Tab>.");
  });
});

it("a row that continues keeps its source in the search, though its key has spaces", async () => {
  const files = extension(
    "Folders",
    { sources: [{ id: "all", title: "All", live: true }], permissions: ["queries"] },
    `sources.register("all", { query: ({ query }) =>
      query.startsWith("My old Docs/") ? [{ key: "My old Docs/notes", text: "found" }] : [{ key: "My old Docs/", continues: true }] });`,
  );
  const { gives } = await open({ files });
  await gives(";;My⇥no⇥", "found");
});
