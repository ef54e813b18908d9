import fc from "fast-check";
import { zipSync } from "fflate";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { Reader } from "../../../extensions-official/import/reader.ts";
import { strftime } from "../../../extensions-official/import/template/dates.ts";
import { fill } from "../../../extensions-official/import/template/macros.ts";
import { join } from "../../../extensions-official/import/template/pieces.ts";
import { fillMacro } from "../../../extensions-official/macros/fill.ts";
import { link } from "../../../host/engine/templates/link.ts";
import { Rendering } from "../../../host/engine/templates/render.ts";
import { SAMPLES } from "./samples.ts";

const RUNS = { seed: 7, numRuns: 300 };
const soup = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 12 });
const lookAlike = soup("{", "}", "{{", "\\", "fill:", "lbrace", "|", ",", '"', " a ", "é");

/** Reads one file that lives in memory, since thousands are tried. */
async function read(name, content) {
  const bytes = Buffer.from(content);
  const reader = new Reader(
    {
      stat: async (path) =>
        path === `/${name}` ? { type: "file", size: bytes.length } : undefined,
      readBytes: async () => new Uint8Array(bytes),
      resolve: async (path) => path,
    },
    "linux",
  );
  await reader.read([`/${name}`]);
  return reader.findings;
}

function render(template) {
  const values = { lbrace: "{", rbrace: "}", backslash: "\\" };
  const macros = new Map(Object.entries(values).map(([name, value]) => [name, { name, value }]));
  macros.set("fill", { name: "fill", role: "field" });
  const library = { macro: (name) => macros.get(name), itemByKey: () => undefined };
  const linked = link({ item: { key: "k", template }, source: { extension: "test" } }, library);
  return new Rendering(linked, async ({ spelling }, parts) => fillMacro("", { parts, spelling }));
}

describe("a translated template", () => {
  it("gives back the text around and inside its macros", async () => {
    const word = lookAlike.map((text) => text.trim()).filter(Boolean);
    const property = fc.asyncProperty(
      lookAlike,
      word,
      word,
      lookAlike,
      async (before, a, b, after) => {
        const field = fill({ label: a, choices: [a, b], default: b });
        const rendering = render(join([before, field, after]).code);
        expect(await rendering.fields()).toMatchObject([
          { label: a, choices: [...new Set([a, b])] },
        ]);
        expect((await rendering.render(new Map())).pieces).toMatchObject([
          { text: before + b + after },
        ]);
      },
    );
    await fc.assert(property, RUNS);
  });

  it.each([
    ["%Y-%m-%d at %-I:%M%p", "{{date:yyyy-MM-dd}} at {{date:h:mm}}{{date:a}}"],
    ["%d%e, 5%% %s", "{{date:dd}}{{date:d}}, 5% {{date:t}}"],
  ])("has the strftime format %s as %s", (format, template) => {
    expect(join(strftime(format)).code).toBe(template);
  });
});

describe("the readers", () => {
  it("give back every cell of a spreadsheet, in any delimiter and line end", async () => {
    const text = soup(",", ";", "\t", '"', "\n", " ", "a", "%d", "\\").map((each) => `x${each}`);
    const delimiter = fc.constantFrom(",", ";", "\t");
    const newline = fc.constantFrom("\n", "\r\n", "\r");
    const texts = fc.array(text, { minLength: 1 });
    const property = fc.asyncProperty(
      texts,
      delimiter,
      newline,
      async (cells, delimiter, newline) => {
        const rows = cells.map((cell, index) => [`;k${index}`, cell]);
        const { entries } = await read(
          "a.csv",
          Papa.unparse([["Abbreviation", "Text"], ...rows], { delimiter, newline }),
        );
        expect(entries.map(({ snippets: [one] }) => [one.abbreviation, one.expand])).toEqual(rows);
      },
    );
    await fc.assert(property, { ...RUNS, examples: [[["x, \n%d,a"], "\t", "\n"]] });
  });

  it.each([
    ["a byte-order mark and CRLF", '\ufeffa,"é, b"\r\n'],
    ["UTF-16 and tabs", Buffer.from("\ufeffa\té, b\n", "utf16le")],
    ["Windows-1252 and semicolons", Buffer.from("a;é, b\n", "latin1")],
    ["a declared delimiter", "sep=|\na|é, b\n"],
    ["a space after each delimiter", 'a, "é, b", label\n'],
    ["a title and empty rows", "Mine;\n;\n SHORTCUT ;Text\na;é, b\n;\n"],
    ["more columns", 'a,"é, b",label,2026\n'],
  ])("read a table with %s", async (_, content) => {
    const { entries } = await read("a.csv", content);
    expect(entries).toMatchObject([{ snippets: [{ abbreviation: "a", expand: "é, b" }] }]);
  });

  it.each([
    ["", "/a.csv", "It is empty."],
    ["Label,Shortcut,Wording\na,b,c", "/a.csv:1", "no column for the text"],
    [Buffer.from("a,b\nc,\xcf\xf0\xe8\xe2\xe5\xf2", "latin1"), "/a.csv:2", "save it as UTF-8."],
    [Buffer.from("a,b\nc,z\xb3oty", "latin1"), "/a.csv:2", "save it as UTF-8."],
    [Buffer.from("a,\xc3\xa9\nc,\xe9", "latin1"), "/a.csv:2", "This line is not UTF-8"],
  ])("refuse a table that they would misread (%#)", async (content, name, cause) => {
    const { skipped } = await read("a.csv", content);
    expect(skipped).toEqual([{ name, reason: expect.stringContaining(cause) }]);
  });

  it("make a key that can be typed of one with a space", async () => {
    const files = {
      "a.csv": "key,text\nmy sig,x",
      "a.json": JSON.stringify({ snippets: [{ key: "my sig", expand: "x" }] }),
    };
    for (const [name, content] of Object.entries(files)) {
      expect((await read(name, content)).entries).toMatchObject([
        { snippets: [{ key: "my-sig" }] },
      ]);
    }
  });

  it("refuse a psh file that would make the user's own unreadable", async () => {
    const { skipped } = await read(
      "a.toml",
      '[[snippet]]\nid = "a"\nnamespace = ""\ntemplate = "x"',
    );
    expect(skipped).toEqual([{ name: "/a.toml", reason: "Its “snippet.0.namespace” is empty." }]);
  });

  const INTERNAL_FAULT = /undefined|null|is not (a function|iterable)|call stack/;

  it("answer any damage to a sample with entries or with a cause", async () => {
    const samples = Object.entries(SAMPLES).filter(([name]) => !name.includes("/"));
    const inserted = soup("{", "}", "[", '"', "%", "$", "\\", ":", "\n", "<", "- ", "&a ", "*a");
    const damage = fc.tuple(fc.constantFrom(...samples), fc.nat(700), fc.nat(20), inserted);
    const property = fc.asyncProperty(damage, async ([[name, content], start, length, text]) => {
      const bytes = Buffer.from(content);
      const parts = [bytes.subarray(0, start), Buffer.from(text), bytes.subarray(start + length)];
      const { entries, skipped } = await read(name, Buffer.concat(parts));
      for (const { reason } of skipped) expect(reason).not.toMatch(INTERNAL_FAULT);
      for (const { key } of entries.flatMap(({ snippets }) => snippets))
        expect(key).toMatch(/^\S+$/);
    });
    await fc.assert(property, { ...RUNS, numRuns: 1000 });
  });

  it("refuse a file or an archive that is past its limit", async () => {
    const archive = zipSync({ "a.json": new Uint8Array(65 * 2 ** 20) }, { level: 1 });
    expect((await read("a.alfredsnippets", archive)).skipped[0].reason).toContain("64 MB");
    expect((await read("a.csv", Buffer.alloc(33 * 2 ** 20))).skipped[0].reason).toContain("32 MB");
  });

  it.each([
    ["a.csv", "a,b\n".repeat(700_000)],
    ["a.json", JSON.stringify(Array(300_001).fill(0))],
  ])("refuse a %s of too many snippets", async (name, content) => {
    await expect(read(name, content)).rejects.toThrow("300,000 snippets at most");
  });

  it("refuse variables that multiply, or that go round in a circle", async () => {
    const echo = (name, text) => ({ name, type: "echo", params: { echo: text } });
    const chain = Array.from({ length: 30 }, (_, n) =>
      echo(`v${n}`, n ? `{{v${n - 1}}}`.repeat(9) : ""),
    );
    const matches = [
      { trigger: "big", replace: "{{v29}}", vars: chain },
      { trigger: "loop", replace: "{{a}}", vars: [echo("a", "{{a}}")] },
    ];
    expect((await read("a.yml", JSON.stringify({ matches }))).skipped).toEqual([
      { name: "big", reason: "It is longer than 2,000,000 characters." },
      { name: "loop", reason: "Its variable “a” depends on itself." },
    ]);
  });
});
