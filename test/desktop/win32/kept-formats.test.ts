import { expect, test } from "vitest";
import { formatsToKeep } from "../../../host/desktop/win32/thread/kept-formats.ts";

test.each([
  ["a picture", ["PNG", "#8", "#17"], ["PNG", "#8", "#17"]],
  [
    "Word's text",
    ["#13", "Embed Source", "Native", "OwnerLink", "Link Source", "#14"],
    ["#13", "#14"],
  ],
  ["Excel's cells", ["#14", "Biff12", "#13", "#8", "Link"], ["Biff12", "#13"]],
  ["files on a disk", ["#15", "FileContents", "FileNameW"], ["#15", "FileNameW"]],
])("of %s, only what is harmless to ask for is kept", (_what, onOffer, kept) => {
  expect(formatsToKeep(onOffer)).toEqual(kept);
});

test("a copied attachment cannot be kept", () => {
  expect(() => formatsToKeep(["FileGroupDescriptorW", "FileContents"])).toThrow("would be lost");
});
