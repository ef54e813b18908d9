import fc from "fast-check";
import { expect, test } from "vitest";
import { CLIPBOARD_FORMATS } from "../../../host/desktop/win32/thread/clipboard-formats.ts";

const { itemOf, richTextOf } = CLIPBOARD_FORMATS;
const read = (item) => richTextOf((name) => item.get(name));

test("text has Windows's line ends there, and HTML a header that counts bytes", () => {
  const item = itemOf({ text: "a\nb", html: "<b>ü🙂</b>" });
  expect(item.get("#13").toString("utf16le")).toBe("a\r\nb\0");
  const bytes = item.get("HTML Format");
  const place = (name) => Number(new RegExp(`${name}:(\\d+)\r\n`).exec(bytes.toString())[1]);
  expect(bytes.toString("utf8", place("StartFragment"), place("EndFragment"))).toBe("<b>ü🙂</b>");
  expect(bytes.toString("utf8", place("StartHTML"), place("EndHTML"))).toMatch(
    /^<html>.*<\/html>$/,
  );
});

test("whatever is written is read back, also from a block that is longer", () => {
  const text = fc.string({ unit: "grapheme", minLength: 1 });
  const lines = fc.array(text, { minLength: 1 }).map((each) => each.join("\n"));
  const holds = (content) => {
    const padded = Array.from(itemOf(content), ([name, bytes]) => [
      name,
      Buffer.concat([bytes, Buffer.from("junk")]),
    ]);
    expect(read(new Map(padded))).toEqual(content);
  };
  fc.assert(
    fc.property(
      fc.record({ text: lines, html: lines, rtf: text }, { noNullPrototype: true }),
      holds,
    ),
    { seed: 18 },
  );
});

test.each([
  ["Version:1.0\nStartHTML:-1\nEndHTML:-1\nStartFragment:68\nEndFragment:76\n<i>x</i>", "<i>x</i>"],
  ["Version:0.9\r\nStartFragment:40\r\nEndFragment:9999\r\n<i>x</i>", undefined],
  ["<i>StartFragment:0 EndFragment:3</i>", undefined],
])("another app's HTML is read as far as its header is true: %j", (written, html) => {
  expect(read(new Map([["HTML Format", Buffer.from(written)]])).html).toBe(html);
});

test("copied rows come with the table that stands around them", () => {
  const [opening, rows] = ["<html><body><table><!--StartFragment-->", "<tr><td>1</td></tr>"];
  const page = `${opening}${rows}<!--EndFragment--></table></body></html>`;
  const start = 100 + opening.length;
  const header = `StartHTML:100\nEndHTML:${100 + page.length}\nStartFragment:${start}\nEndFragment:${start + rows.length}`;
  const item = new Map([["HTML Format", Buffer.from(header.padEnd(100) + page)]]);
  expect(read(item).html).toBe(`<table>${rows}</table>`);
});
