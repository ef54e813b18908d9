import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readManifest } from "../../host/packages/manifest/read-manifest.ts";
import { PackageError } from "../../host/packages/package-error.ts";
import { filesOf, loadFiles } from "../support/packages.ts";

/** The same config as XML_PLIST, written by Python's plistlib. */
const BINARY_PLIST = Buffer.from(
  "YnBsaXN0MDDUAQIDBAUNDg9XQWN0aW9uc18QFEV4dGVuc2lvbiBJZGVudGlmaWVyXkV4dGVuc2lvbiBOYW1lXxAZUmVxdWlyZWQgU29mdHdhcmUgVmVyc2lvbqEG0wcICQoLDFpJbWFnZSBGaWxlVVRpdGxlU1VSTAhXTG9vayB1cF8QJWh0dHBzOi8vZXhhbXBsZS5jb20vP3E9e3BvcGNsaXAgdGV4dH1fEBBjb20uZXhhbXBsZS5jYWZlZgBDAGEAZgDpACAmFRECvQgRGTA/W11kb3V5eoKqvcoAAAAAAAABAQAAAAAAAAAQAAAAAAAAAAAAAAAAAAAAzQ==",
  "base64",
);
const XML_PLIST = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0"><dict>
  <key>Extension Name</key><string>Café &#x2615;</string>
  <key>Extension Identifier</key><string>com.example.cafe</string>
  <key>Required Software Version</key><integer>701</integer>
  <key>Actions</key><array><dict>
    <key>Title</key><string>Look up</string>
    <key>URL</key><string><![CDATA[https://example.com/?q={popclip text}]]></string>
    <key>Image File</key><false/>
  </dict></array>
</dict></plist>`;
const YAML = `name: Café ☕
identifier: com.example.cafe
popclip version: 701
actions:
  - { title: Look up, url: "https://example.com/?q={popclip text}", icon: null }
`;
const JSON_TEXT = `{
  // A comment
  "name": "Café ☕", "identifier": "com.example.cafe", "popclipVersion": 701,
  "actions": [{ "title": "Look up", "url": "https://example.com/?q={popclip text}", "icon": null },],
}`;
const TEXTS = { "Config.yaml": YAML, "Config.json": JSON_TEXT, "Config.plist": XML_PLIST };

const load = (files) => loadFiles(files, "Cafe.popclipext");
const manifestOf = async (files) => (await load(files)).manifest;

describe("every format of config", () => {
  it("gives the same manifest", async () => {
    const expected = await manifestOf({ "Config.yaml": YAML });
    expect(expected).toMatchObject({ name: "Café ☕", actions: { list: [{ title: "Look up" }] } });
    expect(await manifestOf({ "Config.json": JSON_TEXT })).toEqual(expected);
    expect(await manifestOf({ "Config.plist": XML_PLIST })).toEqual(expected);
    expect(await manifestOf({ "Config.plist": BINARY_PLIST })).toEqual(expected);
  });

  it.each(Object.entries(TEXTS))("reads %s as people save it", async (name, text) => {
    const expected = await manifestOf({ [name]: text });
    const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
    for (const saved of [`\ufeff${text}`, `\n${text}`, text.replaceAll("\n", "\r\n"), utf16]) {
      expect(await manifestOf({ [name]: saved })).toEqual(expected);
    }
    const windows = Buffer.from(text.replace(/☕|&#x2615;/, "\x80"), "latin1");
    expect(await load({ [name]: windows })).toMatchObject({
      manifest: { name: "Café €" },
      problems: [{ message: expect.stringContaining("Windows-1252") }],
    });
  });

  it("takes a plist before JSON, and JSON before YAML", async () => {
    const others = { "Config.json": '{"name":"JSON"}', "Config.yaml": "name: YAML" };
    expect((await manifestOf({ ...others, "Config.plist": XML_PLIST })).name).toBe("Café ☕");
    expect((await manifestOf(others)).name).toBe("JSON");
  });

  it("names a PopClip extension with no identifier after its folder", async () => {
    expect((await manifestOf({ "Config.yaml": "name: Other" })).identifier).toBe("Cafe");
  });

  it.each([
    [
      "Config.json",
      '{\n  "name": "A"\n  "url": "b"\n}',
      ":3:3: This is not valid JSON: a comma is missing before this",
    ],
    ["Config.json", '{\n  "name": "A",\n  "url": 4\n}', ':3: "url" must be text'],
    ["Config.plist", XML_PLIST.replace("</array>", ""), ":12:1: This is not a valid plist"],
    [
      "Config.plist",
      XML_PLIST.replace("<string>Look up</string>", ""),
      ':8: This is not a valid plist: the key "Title" has no value',
    ],
    [
      "Config.plist",
      XML_PLIST.replace("<string>Look up</string>", "<array/>"),
      ':8: "Actions[0].Title" must be text',
    ],
    ["Config.plist", BINARY_PLIST.subarray(0, 100), ": This binary plist is damaged"],
  ])("tells where %s is wrong", async (name, content, message) => {
    await expect(load({ [name]: content })).rejects.toThrow(name + message);
  });
});

/** Arrays that each hold the next one twice, in 200 bytes. */
function doublingPlist(levels) {
  const objects = Array.from({ length: levels }, (_, at) => [0xa2, at + 1, at + 1]);
  const body = Buffer.from([...objects.flat(), 0x09]);
  const offsets = Buffer.from(Array.from({ length: levels + 1 }, (_, at) => 8 + at * 3));
  const trailer = Buffer.alloc(32);
  trailer.set([1, 1], 6);
  trailer[31] = 8 + body.length;
  return Buffer.concat([Buffer.from("bplist00"), body, offsets, trailer]);
}

describe("a config past a limit is refused", () => {
  const aliases = Array.from(
    { length: 30 },
    (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`,
  );

  it.each([
    [
      "doubling aliases",
      "Config.yaml",
      `name: A\na0: &a0 x\n${aliases.join("\n")}`,
      "aliases expanded",
    ],
    [
      "a long text used often",
      "Config.yaml",
      `a: &a ${"x".repeat(1e5)}\nb: [${"*a,".repeat(100)}]`,
      "aliases expanded",
    ],
    [
      "an alias inside itself",
      "Config.yaml",
      "name: A\nsubmenu: &a [{ submenu: *a }]",
      "in a circle",
    ],
    ["doubling objects", "Config.plist", doublingPlist(50), "aliases expanded"],
    ["deep JSON", "Config.json", "[".repeat(1e5), "64 levels"],
    ["fairly deep JSON", "Config.json", "[".repeat(3000) + "]".repeat(3000), "64 levels"],
    ["deep YAML", "Config.yaml", "[".repeat(1e5), "nesting"],
    ["deep XML", "Config.plist", "<array>".repeat(1e5), "64 levels"],
    [
      "an XML entity",
      "Config.plist",
      '<!DOCTYPE a [<!ENTITY b "c">]><string>&b;</string>',
      "entity",
    ],
    ["a long list", "Config.json", `[${"1,".repeat(100_001)}]`, "100000 entries"],
    ["many keys", "Config.json", { ...Array(1001).fill(1) }, "1000 keys"],
    ["its size", "Config.yaml", `name: A\n#${"x".repeat(9e6)}`, "limit of 8 MB"],
  ])("for %s", async (_title, name, content, cause) => {
    await expect(load({ [name]: content })).rejects.toThrow(cause);
  });
});

it("loads a damaged config or refuses it with a cause, and never crashes", async () => {
  const samples = [
    ...Object.entries(TEXTS),
    ["Config.plist", BINARY_PLIST],
    ["Config.js", "// #popclip\n// name: A\n// language: js\nreturn 1;"],
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    edits,
    async ([name, text], changes) => {
      const bytes = Buffer.from(text);
      for (const [position, byte] of changes) bytes[position % bytes.length] = byte;
      const outcome = await readManifest(filesOf({ [name]: bytes }), {}).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(PackageError);
      else expect(outcome.manifest.name).not.toBe("");
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
