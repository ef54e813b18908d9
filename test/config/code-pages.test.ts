import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Configuration } from "../../host/config/configuration.ts";
import { encodeLike } from "../../host/config/saved-text.ts";
import { parseConfig } from "../../host/config/jsonc.ts";
import { PackageStore } from "../../host/install/store.ts";
import { loadPackage } from "../../host/packages/load.ts";
import { installPackage } from "../../host/tasks/install.ts";
import { decodeText, doubtAboutCodePage } from "../../sdk/index.ts";
import { testUser } from "../support/user.ts";

/** Node only decodes these code pages, so each character's bytes are found by trying them. */
const tables = new Map();
function encode(text, codePage) {
  if (!tables.has(codePage)) {
    const decoder = new TextDecoder(codePage);
    const decode = (bytes) =>
      codePage === "windows-1252" ? decodeText(bytes) : decoder.decode(bytes);
    const table = new Map();
    for (let code = /jis|gbk|kr/.test(codePage) ? 0xffff : 0xff; code >= 0x80; code--) {
      const bytes = Buffer.from(code > 0xff ? [code >> 8, code & 0xff] : [code]);
      table.set(decode(bytes), bytes);
    }
    tables.set(codePage, table);
  }
  return Buffer.concat(
    [...text].map((each) => tables.get(codePage).get(each) ?? Buffer.from(each)),
  );
}

const configWith = (text) => `{\n  "_note": "${text}",\n  "trigger": "//"\n}\n`;
const EDIT = [{ path: ["trigger"], value: "!!" }];

async function open(content) {
  const user = testUser({ "config.json": content });
  const configuration = new Configuration(user.home);
  await configuration.reload();
  return { user, configuration, path: join(user.home, "config.json") };
}

describe("config.json in another code page", () => {
  it.each([
    ["windows-1251", "С уважением"],
    ["koi8-r", "Спасибо"],
    ["windows-1253", "Καλημέρα"],
    ["windows-1250", "Dziękuję, miłego dnia"],
    ["shift_jis", "こんにちは"],
    ["shift_jis", "予定表"],
    ["gbk", "谢谢你的来信"],
    ["gbk", "你好"],
    ["euc-kr", "감사합니다"],
    ["macintosh", "Un café"],
    ["macintosh", "Grüße"],
    ["macintosh", "It’s done"],
  ])("is named, and never edited, in %s with %s", async (codePage, text) => {
    const bytes = encode(configWith(text), codePage);
    const { configuration, path } = await open(bytes);
    const message = expect.stringMatching(/not UTF-8.*code page.*save it as UTF-8/);
    expect(configuration.problems.at(-1)).toMatchObject({ file: path, message });
    await expect(configuration.edit(EDIT)).rejects.toThrow(/config\.json.*not UTF-8/);
    expect(readFileSync(path)).toEqual(bytes);
  });

  it("still applies, and so does a project's file, with a warning at the line", async () => {
    const bytes = encode(configWith("Спасибо"), "windows-1251");
    const { user, configuration, path } = await open(bytes);
    const root = user.folder("app", { ".tabext.json": bytes });
    await configuration.setProject(root);
    expect(configuration.trigger).toBe("//");
    expect(configuration.problems).toMatchObject([
      { severity: "warning", file: path, line: 2 },
      { severity: "warning", file: join(root, ".tabext.json"), line: 2 },
    ]);
  });
});

it.each([
  "Viele Grüße, „Änderung“ – 5 € für 3 m²…",
  "« Déjà créé » à l’été, cœur",
  "¿Qué tal? ¡Añádelo! Nº 1, 2.ª",
  "Informações, não. AÇÃO",
  "Hyvää päivää, ääliö",
  "Þýðing á íslensku",
  "© Tabext™ ½ × ¼ ±5 °C £3 µs",
])("Windows-1252 raises no doubt: %s", (text) => {
  const bytes = encode(text, "windows-1252");
  expect(decodeText(bytes)).toBe(text);
  expect(doubtAboutCodePage(bytes, text)).toBeUndefined();
});

describe("an edit in place", () => {
  it.each([
    ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 with no mark, big-endian", (text) => Buffer.from(text, "utf16le").swap16()],
    ["Turkish, which passes for Windows-1252", (text) => encode(text, "windows-1254")],
  ])("changes no other byte of %s", async (_title, save) => {
    const text = configWith("Teşekkürler");
    const { configuration, path } = await open(save(text));
    await configuration.edit(EDIT);
    expect(readFileSync(path)).toEqual(save(text.replace("//", "!!")));
  });

  it("is refused where reading has lost a byte", async () => {
    const bytes = Buffer.from(`\ufeff${configWith("\ud83d")}`, "utf16le");
    const { configuration, path } = await open(bytes);
    await expect(configuration.edit(EDIT)).rejects.toThrow(/by hand/);
    expect(readFileSync(path)).toEqual(bytes);
  });

  it("can write any text into a file of Windows-1252", () => {
    const original = encode(configWith("café 5 €"), "windows-1252");
    const property = fc.property(fc.string({ unit: "binary" }), (added) => {
      const value = { note: "café 5 €", added };
      expect(parseConfig(decodeText(encodeLike(original, JSON.stringify(value))))).toEqual({
        value,
      });
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("a package in another code page", () => {
  const pack = encode(
    "#tabext\nname: Pack\nsnippets: [{key: a, expand: Спасибо}]\n",
    "windows-1251",
  );

  it.each([
    [
      "a folder",
      (user) => ({ path: user.folder("p", { "Config.yaml": pack }) }),
      /Config\.yaml:3: /,
    ],
    [
      "a file",
      (user) => ({ path: join(user.folder("p", { "a.txt": pack }), "a.txt") }),
      /a\.txt:3: /,
    ],
    ["a pipe", () => ({ text: pack }), /snippet:3: /],
    [
      "a script",
      (user) => ({
        path: user.folder("p", {
          "Config.yaml": "name: P\nmain: a.ts",
          "a.ts": encode("// Спасибо", "windows-1251"),
        }),
      }),
      /a\.ts:1: /,
    ],
  ])("is named in the consent dialog, from %s", async (_title, source, place) => {
    const user = testUser();
    let shown;
    await installPackage(new PackageStore(user.home), source(user), {
      consent: async ({ warnings }) => void (shown = warnings),
    });
    expect(shown.find((warning) => warning.includes("not UTF-8"))).toMatch(place);
  });

  it("names the line of a stray byte in what is otherwise UTF-8", async () => {
    const config = Buffer.concat([Buffer.from("name: Café\ndescription: caf"), Buffer.of(0xe9)]);
    const { problems } = await loadPackage(testUser().folder("p", { "Config.yaml": config }));
    expect(problems).toMatchObject([{ line: 2, message: expect.stringContaining("garbled") }]);
  });

  it("names the code page as the likely cause of a fault", async () => {
    // The last byte of this word is a backslash.
    const config = encode('{"name": "こんにちは予定表"}', "shift_jis");
    const folder = testUser().folder("p", { "Config.json": config });
    await expect(loadPackage(folder)).rejects.toThrow(/not valid JSON[^]*not UTF-8/);
  });
});
