import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { lacks } from "../support/needs.ts";
import { extension, usePlayground } from "./playground.ts";

const snippets = [
  { key: "sig", abbreviation: "!sig", expand: "Regards" },
  { key: "signal", expand: "Beep" },
  { key: "tag", expand: "<b>{cursor}</b>" },
  { key: "home", abbreviation: "!addr", expand: "Home" },
  { key: "work", abbreviation: "!addr", expand: "Work" },
  { key: "btw", abbreviation: "btw", word_boundary: true, follow_case: true, expand: "by the way" },
];

describe.skipIf(lacks("chromium"))("the popup", () => {
  const open = usePlayground();

  it("follows the rules of typing", async () => {
    const { gives } = await open({ config: { snippets } });
    await gives("a ;;sig⇥ b", "a Regards b");
    await gives(";;sig↓⏎", "Beep");
    await gives(";;tag⇥x", "<b>x</b>");
    await gives("x) y;;⏎esac", "x) y;;\nesac");
    await gives(";; ;;;;z", ";; ;;z");
    await gives(";;sig⎋⏎", ";;sig\n");
    await gives(";;qzqzq⏎.", ";;qzqzq\n.");
    await gives(";;@us⇥sig⇥", "Regards");
    await gives("!addr↓⇥", "Work");
    await gives("Btw⏎.", "By the way\n.");
    await gives("!sig.;;sig⇥⏎;;shrug⇥!", "Regards.Regards\n¯\\_(ツ)_/¯!");
  });

  it("gives back what was typed on Backspace", async () => {
    const { gives, typeOn, text } = await open({ config: { snippets } });
    await gives(";;sig⇥", "Regards");
    await typeOn("⌫");
    await expect.poll(text).toBe(";;sig");
  });

  it("lists what was used under Recent, and stores no typed text", async () => {
    const { gives, type, rows, host, user } = await open({ config: { snippets } });
    await gives("hunter2 ;;signa⇥", "hunter2 Beep");
    await type(";;");
    await expect.poll(rows).toEqual([expect.stringContaining("signal")]);
    await gives(";;↓⏎", "Beep");
    await type(";;cr,lang=hunter2⇥");
    await host.stop();

    expect(JSON.parse(readFileSync(join(user.home, "usage.json"), "utf8")).uses).toContainEqual(
      expect.objectContaining({ key: "signal", count: 2 }),
    );
    const files = readdirSync(user.home, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const stored = files.map((file) => readFileSync(join(file.parentPath, file.name), "utf8"));
    expect([...stored, host.log].join()).not.toContain("hunter2");
  });

  it("keeps no statistics when they are off", async () => {
    const { gives, host, user } = await open({
      config: { snippets, settings: { statistics: false } },
    });
    await gives("!sig", "Regards");
    await host.stop();
    expect(existsSync(join(user.home, "usage.json"))).toBe(false);
  });

  it("erases the kept text as soon as keeping it is turned off", async () => {
    const { gives, user } = await open({
      config: { snippets, settings: { statistics_keep_text: true } },
    });
    const keepsText = () =>
      ["usage.json", "usage.json.last-good"].map((name) =>
        readFileSync(join(user.home, name), "utf8").includes("Regards"),
      );
    await gives("!sig", "Regards");
    await expect.poll(keepsText).toEqual([true, true]);
    user.write({ "config.json": { snippets, settings: { statistics: false } } });
    await expect.poll(keepsText).toEqual([false, false]);
  });

  it("previews a result without running a macro that has an effect", async () => {
    const config = {
      snippets: [{ key: "run", expand: "{date:'year' y} {shell:touch \"$HOME/ran\"}done" }],
    };
    const { type, typeOn, shows, text, user } = await open({ config });
    await type(";;run");
    await shows(/year \d{4} \{shell:/);
    expect(existsSync(join(user.root, "ran"))).toBe(false);
    await typeOn("⇥");
    await expect.poll(text).toMatch(/^year \d{4} done$/);
    expect(existsSync(join(user.root, "ran"))).toBe(true);
  });

  it("drops a live source's stale answer, and tells it no query outside its scope", async () => {
    const body = `const seen = [];
      sources.register("echo", { async query({ query }) {
        seen.push(query);
        await new Promise((done) => setTimeout(done, query.length === 1 ? 400 : 0));
        return [{ key: query || "empty", text: query === "seen" ? seen.join() : "echo " + query }];
      } });`;
    const sources = [{ id: "echo", title: "Echo", scope: "echo", live: true, scopedOnly: true }];
    const { gives, type, text } = await open({
      config: { snippets },
      packages: { echo: extension("Echo", { sources }, body) },
    });
    await gives(";;@echo ab⇥", "echo ab");
    await gives(";;signal⇥", "Beep");
    await type(";;@echo seen⇥");
    await expect.poll(text).toMatch(/seen$/);
    expect(await text()).not.toContain("sig");
  });

  it("continues a query, however late its source answers", async () => {
    const body = `sources.register("steps", { async query({ query }) {
      await new Promise((done) => setTimeout(done, 500));
      return [query.length === 1 ? { key: query + "-", continues: true } : { key: query, text: "<" + query + ">" }];
    } });`;
    const sources = [{ id: "steps", title: "Steps", scope: "steps", live: true, scopedOnly: true }];
    const { gives } = await open({ packages: { steps: extension("Steps", { sources }, body) } });
    await gives(";;@steps a⇥bc⇥⏎.", "<a-bc>\n.");
  });

  it("takes in a saved config, keeps it through a broken save, and follows the installed set", async () => {
    const { user, gives, type, rows, shows, install } = await open({ config: { snippets } });
    user.write({ "config.json": { trigger: "//", snippets: [{ key: "new", expand: "New" }] } });
    await expect
      .poll(async () => (await type("//new"), rows()))
      .toContainEqual(expect.stringContaining("New"));
    user.write({ "config.json": '{\n"snippets": [\n{ "key" "x" }] }' });
    await shows(/config\.json:3:\d+: .*colon is missing/);
    await gives("//new⇥", "New");

    await install("pack", {
      "Config.yaml": "name: Pack\nsnippets: [{ key: packed, expand: Packed }]",
    });
    await type("//packed");
    await expect.poll(rows).toContainEqual(expect.stringContaining("Packed"));
    await user.output(["disable", "Pack"]);
    await expect.poll(rows).toEqual([]);
  });
});

describe.skipIf(lacks("chromium"))("Enter in the popup", () => {
  const open = usePlayground();
  const office = { key: "office", label: "Harbour Road", description: "parcels", expand: "Oslo" };
  const wordy = { key: "late", label: "Tell them that the van is delayed", expand: "Late" };
  const config = { snippets: [...snippets, office, wordy] };

  it("goes to the app past a loose match, however fast it is pressed", async () => {
    const { gives, type, typeOn, text, rows, page } = await open({ config });
    for (const typed of ["a) echo A ;;esac", ";;parcels", ";;ofce", ";;offcie", ";;van"]) {
      await gives(`${typed}⏎.`, `${typed}\n.`);
      await type(typed);
      await page.locator(".popup p:first-of-type", { hasText: typed.split(";;")[1] }).waitFor();
      await expect.poll(rows).not.toEqual([]);
      await typeOn("⏎");
      await expect.poll(text).toBe(`${typed}\n`);
      await expect.poll(rows).toEqual([]);
    }
  });

  it("takes a row that was named, moved to, or found inside a scope", async () => {
    const { gives } = await open({ config });
    await gives(";;offi⏎", "Oslo");
    await gives(";;harb⏎", "Oslo");
    await gives(";;parcels↓⏎", "Oslo");
    await gives(";;parcels⇥", "Oslo");
    await gives(";;@us⏎parcels⏎", "Oslo");
    await gives("!addr⏎", "Home");
  });

  it("takes a directive that is typed in full", async () => {
    const { gives, user } = await open();
    const directives = ["sum", "sum.blt", "sum,blt,l2", "cas,l1", "git.cm", "sum,l2;cr,lang=go"];
    for (const directive of directives) {
      await gives(`;;${directive}⏎`, await user.output(["expand", `;;${directive}`]));
    }
  });

  it("follows the same rule for what a slow source finds", async () => {
    const body = `sources.register("slow", { async query({ query }) {
      await new Promise((done) => setTimeout(done, query === "parcel" ? 1500 : 400));
      return [{ key: "parcel-post", description: "zebra", text: "Late" }];
    } });`;
    const sources = [{ id: "slow", title: "Slow", live: true }];
    const slow = extension("Slow", { sources, permissions: ["queries"] }, body);
    const { gives } = await open({ config, packages: { slow } });
    await gives(";;zebra⏎.", ";;zebra\n.");
    await gives(";;zebra⇥.", "Late.");
    // The loose match that is on show at once does not cut the wait short.
    await gives(";;parcel⏎.", "Late.");
  });
});

describe.skipIf(lacks("chromium"))("a project's snippet that needs a permission", () => {
  const open = usePlayground();

  it("waits for trust, and waits again when it changes", async () => {
    const file = (word, ...more) => ({
      ".tabext.json": { snippets: [{ key: "who", expand: `{shell:echo ${word}}` }, ...more] },
    });
    const { user, type, shows, text, gives, page } = await open({ project: file("first") });
    await type(";;who⇥");
    await shows(/waits until you trust its folder/);
    expect(await text()).toBe(";;who");

    await type(";;who");
    await page.getByRole("button", { name: /trust/i }).first().click();
    await page.getByRole("dialog").getByText("{shell:echo first}").waitFor();
    await page.getByRole("dialog").getByRole("button", { name: "Trust" }).click();
    await expect.poll(() => existsSync(join(user.home, "trusted-folders.json"))).toBe(true);
    await gives(";;who⇥", "first");

    const expand = () => user.run(["expand", ";;who"], { cwd: join(user.root, "project") });
    user.folder("project", file("first", { key: "plain", expand: "text" }));
    expect(await expand()).toMatchObject({ code: 0, stdout: "first" });
    user.folder("project", file("second"));
    expect(await expand()).toMatchObject({ code: 1, stdout: "" });
  });
});
