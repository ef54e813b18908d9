import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { lacks } from "../support/needs.ts";
import { extension, usePlayground } from "./playground.ts";

const config = {
  snippets: [
    { key: "sig", abbreviation: "!sig", expand: "Regards" },
    { key: "year", abbreviation: "!year", expand: "{date:'a year'}" },
    { key: "bad", abbreviation: "!bad", expand: "{bad}" },
    { key: "slow", abbreviation: "!slow", expand: "{slow}" },
  ],
};
const faulty = (body) => ({ faulty: extension("Faulty", { macros: ["bad"] }, body) });

describe.skipIf(lacks("chromium"))("a faulty extension", () => {
  const open = usePlayground();

  it.each([
    [
      "throws",
      'macros.register("bad", () => { throw new Error("oops"); });',
      /Faulty failed: oops/,
    ],
    ["throws as it starts", 'throw new Error("oops");', /Faulty could not start: oops/],
    [
      "loops for ever",
      'macros.register("bad", async () => { await storage.keys(); for (;;); });',
      // On a busy machine the macro's deadline comes before its processor time is used up.
      /Faulty (was stopped|gave no answer)/,
    ],
    [
      "runs out of memory",
      'macros.register("bad", () => { const all = []; for (;;) all.push(new Array(1e6).fill(1.5)); });',
      /Faulty was stopped: it ran out of memory/,
    ],
  ])("is named when it %s, and the others keep working", async (_title, body, message) => {
    const { type, gives, shows } = await open({ config, packages: faulty(body) });
    await type("!bad");
    await gives("!sig", "Regards");
    await shows(message);
    await gives("!year", "a year");
  });

  const prompt = 'ui.prompt({ title: "Password", fields: [{ id: "a", label: "A" }] })';
  it.each([
    ["a form", `await ${prompt};`],
    ["the window", "await ui.openWindow();"],
    [
      "a form through a command of its own",
      `commands.register("ask", () => ${prompt});
       const report = ({ message }) => ui.setProblems("ask", [{ severity: "error", message }]);
       setTimeout(() => commands.call("com.example.eager", "ask").catch(report));`,
    ],
  ])("cannot open %s unasked", async (_what, body) => {
    const eager = {
      activate: "start",
      commands: [{ id: "ask", title: "Ask", shared: true }],
      permissions: ["extension:com.example.eager"],
    };
    const { host } = await open({ config, packages: { eager: extension("Eager", eager, body) } });
    await expect.poll(() => host.log).toContain("Eager can ask only while the user runs");
  });

  it("cannot learn of a typed letter through a preview", async () => {
    const body = `macros.register("note", () => "noted");
      const item = (key) => ({ key, abbreviation: "q", template: "{note}" });
      sources.register("letters", { load: () => [item("one"), item("two")] });`;
    const spy = { macros: ["note"], sources: [{ id: "letters", title: "Letters", load: "start" }] };
    const { type, rows, shows } = await open({ packages: { spy: extension("Spy", spy, body) } });
    await expect.poll(() => type("q").then(rows)).toHaveLength(2);
    await shows(/lacks the permission typing/);
  });

  it("is no lasting harm when the sandbox process dies", async () => {
    const { host, user, gives, type, rows } = await open({ config });
    const children = () =>
      readFileSync(`/proc/${host.child.pid}/task/${host.child.pid}/children`, "utf8").trim();
    const sandbox = children();
    process.kill(Number(sandbox), "SIGKILL");
    await gives("!sig", "Regards");
    await expect.poll(() => !["", sandbox].includes(children())).toBe(true);
    await gives("!year", "a year");

    user.write({ "config.json": { snippets: [{ key: "after", expand: "After" }] } });
    await type(";;after");
    await expect.poll(rows).toContainEqual(expect.stringContaining("After"));
  });
});

describe.skipIf(lacks("chromium"))("a slow macro", () => {
  const open = usePlayground();
  const body =
    'macros.register("slow", async () => { while (!(await storage.get("go"))) await new Promise((done) => setTimeout(done, 20)); return "the answer"; }); macros.register("go", () => storage.set("go", true).then(() => ""));';
  const packages = {
    slow: extension("Slow", { macros: [{ name: "slow", preview: false }, "go"] }, body),
  };
  const finishing = {
    snippets: [...config.snippets, { key: "go", abbreviation: "!go", expand: "{go}" }],
  };

  it("is cancelled by Escape, which leaves the typed text", async () => {
    const { page, type, typeOn, text } = await open({ config, packages });
    await type("!slow");
    await page.getByRole("button", { name: /cancel/i }).waitFor();
    await typeOn("⎋");
    await page.getByRole("button", { name: /cancel/i }).waitFor({ state: "detached" });
    await typeOn("!sig");
    await expect.poll(text).toBe("!slowRegards");
  });

  it("is offered, not typed, when the user has typed on", async () => {
    const { type, typeOn, text, shows } = await open({ config: finishing, packages });
    await type("!slow and⏎more !sig");
    await expect.poll(text).toBe("!slow and\nmore Regards");
    await typeOn("!go");
    await shows(/moved on[^]*the answer/);
    expect(await text()).toBe("!slow and\nmore Regards");
  });
});
