import { expect, test } from "vitest";
import { decodeOtherCharset } from "../../host/net/body.ts";

test.each([
  ["text/plain; charset=ISO-8859-1", "636166e980", "café€"],
  ['text/html;CHARSET="windows-1251"', "c4e0", "Да"],
  ["application/json; charset=Shift_JIS", "93fa967b", "日本"],
  ["text/plain; charset=gbk", "d6d0cec4", "中文"],
  ["text/plain; charset=utf-16", "feff00e9", "é"],
  ["text/plain; charset=latin1", "efbbbfc3a9", undefined],
  ["text/plain; charset=UTF8", "c3a9", undefined],
  ["text/plain; charset=unheard-of", "c3a9", undefined],
  ["text/plain", "c3a9", undefined],
  ["", "c3a9", undefined],
])("under %j, the bytes %s read as %s", (type, hex, text) => {
  expect(decodeOtherCharset(Buffer.from(hex, "hex"), type)).toBe(text);
});
