import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { GRACE_MS } from "../../../host/controller/expander.ts";
import { lacks } from "../../support/needs.ts";
import { SCREEN_PACKAGES, startScreen } from "../../support/x11.ts";
import { BUG_LIBRARY, withWording, wording } from "../directives/starter.ts";
import { createAiUser } from "./ai-user.ts";
import { openAiError, openAiReply } from "./contracts.ts";

const snippets = [
  { key: "for", abbreviation: "!for", expand: "{ai: Rewrite for {fill:Reader}: {clipboard}}" },
  { key: "ask-ai", abbreviation: "!ai", expand: "{ai: Hi}" },
  { key: "note", abbreviation: "!note", expand: "{fill:Notes|multiline}" },
  {
    key: "order",
    abbreviation: "!ord",
    expand: "{fill:Item|default=tea} {fill:Size|choices=S,M,L|default=M} {fill:Item}: {{note}}",
  },
  { key: "form", abbreviation: "!tabs", expand: "one{key:tab}two{key:enter}thre{shell:echo e}" },
];

describe.skipIf(lacks(...SCREEN_PACKAGES, "gir1.2-webkit2-4.1"))("with real keys", () => {
  let screen, ai, app;

  beforeAll(async () => {
    screen = await startScreen();
    const settings = { action_order: ["org.tabext.ai"] };
    ai = await createAiUser("openai", { files: { "config.json": { snippets, settings } } });
    app = await screen.openGtk();
    await ai.user.start({ env: screen.env });
    return async () => {
      await ai.remove();
      await screen.stop();
    };
  });

  beforeEach(async () => {
    ai.server.requests.length = 0;
    await app.setText("", "view");
    await app.focus("view");
    // A caret move makes the host forget what the last test typed.
    await screen.press("End");
  });

  const text = () => app.text("view");
  const expectText = (expected) => expect.poll(text).toBe(expected);
  const activeTitle = () => screen.xdotool("getactivewindow", "getwindowname").catch(() => "");
  const expectActive = (title) => expect.poll(activeTitle).toBe(title);
  const isShown = (panel) =>
    screen
      .xdotool("search", "--onlyvisible", "--name", `^Tabext ${panel}$`)
      .then(Boolean, () => false);

  /** Types the AI snippet, and gives the function that lets the server answer it. */
  async function startWaiting() {
    let answer;
    ai.server.script.push(() => new Promise((resolve) => (answer = resolve)));
    await screen.type("!ai");
    await expect.poll(() => answer).toBeDefined();
    await expect.poll(() => isShown("progress")).toBe(true);
    return answer;
  }

  /** Earlier notices may still show, so a new one is known by their window's new size. */
  async function expectNoticeAfter(action) {
    const search = ["search", "--onlyvisible", "--name", "^Tabext notices$", "getwindowgeometry"];
    const geometry = () => screen.xdotool(...search).catch(() => "");
    const before = await geometry();
    action();
    await expect.poll(geometry).toSatisfy((now) => now !== "" && now !== before);
    await expect.poll(() => isShown("progress")).toBe(false);
  }

  test("an abbreviation goes through the form and the server to text in the app", async () => {
    await screen.copy("the {date} memo");
    await screen.type("See: !for");
    await expectActive("Tabext dialog");
    await screen.type("a child");
    expect(ai.server.requests).toEqual([]);
    await screen.press("Return");
    await expectText("See: «Rewrite for a child: the {date} memo»");
    await expect.poll(() => screen.clipboard()).toBe("the {date} memo");
  });

  test("Esc in the form leaves the typed text, and asks no model", async () => {
    await screen.type("!for");
    await expectActive("Tabext dialog");
    await screen.press("Escape");
    await expectActive(app.title);
    await screen.type(".");
    await expectText("!for.");
    expect(ai.server.requests).toEqual([]);
  });

  test("one form has defaults, choices and the several lines of a nested snippet", async () => {
    await screen.type("!ord");
    await expectActive("Tabext dialog");
    await screen.press("Tab", "Tab", "a", "shift+Return", "b");
    await screen.press("Return");
    await expectText("tea M tea: a\nb");
  });

  test("Esc while waiting ends the request and leaves the typed text", async () => {
    await startWaiting();
    await screen.press("Escape");
    await expect.poll(() => ai.server.requests[0].closed).toBe(true);
    await expect.poll(() => isShown("progress")).toBe(false);
    await screen.type(".");
    await expectText("!ai.");
  });

  test("an answer is offered, not typed, after the user has typed on", async () => {
    const answer = await startWaiting();
    // The indicator shows sooner, but until then what is typed counts as typed behind the answer.
    await sleep(GRACE_MS.costly);
    await screen.type(" more");
    await expectText("!ai more");
    await expectNoticeAfter(() => answer(openAiReply({ content: "Late" })));
    await screen.type(".");
    await expectText("!ai more.");
  });

  test("an answer is typed nowhere after a change of window", async () => {
    const answer = await startWaiting();
    const other = await screen.openGtk();
    await expectNoticeAfter(() => answer(openAiReply({ content: "Elsewhere" })));
    await screen.type(".");
    await expect.poll(() => other.text()).toBe(".");
    expect(await text()).toBe("!ai");
    other.close();
  });

  test("an error inserts nothing", async () => {
    const answer = await startWaiting();
    await expectNoticeAfter(() => answer(openAiError(400, "Broken")));
    await screen.type(".");
    await expectText("!ai.");
  });

  test("Tab in the popup completes an op, and then inserts the directive", async () => {
    await screen.type(";;sum,bl\t");
    await expectText(";;sum,blt");
    await screen.type(",l2\t");
    await expectText(wording("sum,blt,l2"));
  });

  test("the hotkey rewrites a field with two directives, once Apply is pressed", async () => {
    const before = "First ;;sum,blt,l2 then ;;cr,lang=go\nfor(;;){ ;;shrug";
    await app.setText(before, "view");
    await screen.press("ctrl+shift+semicolon");
    await expectActive("Tabext dialog");
    await screen.press("Escape");
    await expectActive(app.title);
    // Nothing is left selected, which the next key would erase.
    await screen.type(" ");
    await expectText(`${before} `);
    await app.setText(before, "view");

    await screen.press("ctrl+shift+semicolon");
    await expectActive("Tabext dialog");
    await screen.press("Return");
    await expectText(withWording("First <sum,blt,l2> then <cr,lang=go>\nfor(;;){ ¯\\_(ツ)_/¯"));
  });

  test("a hotkey that repeats until its dialog is there is not taken for moving on", async () => {
    await app.setText(";;rr", "view");
    await screen.xdotool("key", "--delay", 4, "--repeat", 12, "ctrl+shift+semicolon");
    await expectActive("Tabext dialog");
    await screen.press("Return");
    await expectText(wording("rr"));
  });

  test("a field that has changed since it was read is not replaced", async () => {
    await app.setText(";;rr", "view");
    await screen.press("ctrl+shift+semicolon");
    await expectActive("Tabext dialog");
    await app.setText(";;rr and more", "view");
    await expectNoticeAfter(() => screen.press("Return"));
    expect(await text()).toBe(";;rr and more");
  });

  test("a click on Apply or Insert is not taken for moving on", async () => {
    async function clickAgree() {
      await expectActive("Tabext dialog");
      const window = await screen.xdotool("getactivewindow");
      const geometry = await screen.xdotool("getwindowgeometry", window);
      const [width, height] = /(\d+)x(\d+)/.exec(geometry).slice(1).map(Number);
      await screen.xdotool("mousemove", "--window", window, width - 40, height - 26, "click", 1);
    }
    await app.setText(";;rr", "view");
    await screen.press("ctrl+shift+semicolon");
    await clickAgree();
    await expectText(wording("rr"));
    await screen.type(" !ord");
    await clickAgree();
    await expectText(`${wording("rr")} tea M tea: `);
  });

  test("the palette finds a namespace by its tag, and inserts it", async () => {
    await screen.press("ctrl+shift+slash");
    await expectActive("Tabext palette");
    await screen.type("tldr");
    await screen.press("Return");
    await expectText(wording("sum"));
  });

  test('after "don\'t ask again", only a warning brings the preview back', async () => {
    await app.setText(";;rr", "view");
    await screen.press("ctrl+shift+semicolon");
    await expectActive("Tabext dialog");
    await screen.press("shift+Tab", "shift+Tab", "space", "Return");
    await expectText(wording("rr"));

    await app.setText(";;qa", "view");
    await screen.press("ctrl+shift+semicolon");
    await expectText(wording("qa"));

    await app.setText(";;qa,nope", "view");
    await screen.press("ctrl+shift+semicolon");
    await expectActive("Tabext dialog");
    await screen.press("Return");
    await expectText(wording("qa"));
  });

  test.each([
    // The keys that carry a semicolon there: Shift+comma, and the one that has none in Russian.
    ["de", "ctrl+shift+59"],
    ["fr", "ctrl+shift+59"],
    ["ru,us", "ctrl+shift+47"],
  ])("the hotkey works on the layout %s", async (layout, keys) => {
    await screen.setLayout(layout);
    try {
      await app.setText(";;plan,nope", "view");
      // The host takes a moment to hear of the new layout.
      await expect.poll(() => screen.press(keys).then(activeTitle)).toBe("Tabext dialog");
      await screen.press("Return");
      await expectText(wording("plan"));
    } finally {
      await screen.setLayout("us");
    }
  });

  test("keys come in order with the text, so one snippet fills a form in Chromium", async () => {
    const browser = await screen.openChromium();
    await browser.focus("#input");
    await screen.type("!tabs");
    await expect.poll(() => browser.text("#textarea")).toBe("two\nthree");
    expect(await browser.text("#input")).toBe("one");

    // The page falls behind the keys, so at first it tells only a part of its text.
    await browser.page.$eval("#textarea", (field) =>
      field.addEventListener("keydown", () => {
        for (const until = Date.now() + 30; Date.now() < until;);
      }),
    );
    await browser.clear("#textarea");
    await screen.type("Do \\;;it ;;plan,nope ;;fmt,md ");
    await screen.press("ctrl+shift+semicolon");
    await expectActive("Tabext dialog");
    await screen.press("Return");
    const rewritten = withWording("Do ;;it <plan> <fmt,md> ");
    await expect.poll(() => browser.text("#textarea")).toBe(rewritten);
    // A key comes through only once the edit is over.
    await screen.type(".");
    await expect.poll(() => browser.text("#textarea")).toBe(`${rewritten}.`);
    await browser.close();
  });

  test("Ask AI on the bar asks for a prompt, and replaces the selection with the answer", async () => {
    await app.setText("teh text", "view");
    ai.server.script.push(() => openAiReply({ content: "the text" }));
    await screen.press("ctrl+a", "ctrl+alt+a");
    await expect.poll(() => isShown("bar")).toBe(true);
    await screen.press("Right", "Right", "Right", "Return");
    await expectActive("Tabext dialog");
    await screen.type("Mend it");
    await screen.press("Return");
    await expectText("the text");
    expect(ai.server.requests[0].body.messages[0].content).toMatch(/^Mend it[^]*teh text/);
  });

  test("a hotkey can be changed while the host runs", async () => {
    const settings = { hotkeys: { palette: "ctrl alt p" } };
    ai.user.write({ "config.json": { snippets, settings } });
    const titleAfterHotkey = () => screen.press("ctrl+alt+p").then(activeTitle);
    await expect.poll(titleAfterHotkey).toBe("Tabext palette");
    await screen.press("Escape");
    await expectActive(app.title);
  });

  test("a saved library is used at once, and a broken save keeps it", async () => {
    const expandBug = async () => {
      await app.setText("", "view");
      await screen.type(" ;;bug,l1\t");
      await expect.poll(text).toMatch(/[\t.]$/);
      return text();
    };
    ai.user.write({ "snippets.toml": BUG_LIBRARY });
    await expect.poll(expandBug).toBe(" File it with platform — One line only.");

    await expectNoticeAfter(() => ai.user.write({ "snippets.toml": "[[snippet" }));
    await app.setText(";;bug", "view");
    await screen.press("ctrl+shift+semicolon");
    await expectActive("Tabext dialog");
    await screen.press("Return");
    await expectText("File it with platform — Be brief.");
  });

  test("the hotkey in an empty field opens the library window", async () => {
    await screen.press("ctrl+shift+semicolon");
    await screen.findWindow("^Tabext ;;$");
    expect(await text()).toBe("");
  });
});
