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
      /Faulty was stopped/,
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

  it("cannot open a form unasked", async () => {
    const body = 'await ui.prompt({ title: "Password", fields: [{ id: "a", label: "A" }] });';
    const { host } = await open({
      config,
      packages: { eager: extension("Eager", { activate: "start" }, body) },
    });
    await expect.poll(() => host.log).toContain("Eager can ask only while the user runs");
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
