import { Ajv } from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  faultOf,
  knownFields,
  readSnippet,
} from "../../../extensions-official/snippets/snippet/read-snippet.ts";
import {
  FIELD_SCHEMAS,
  SNIPPET_SCHEMA,
} from "../../../extensions-official/snippets/snippet/snippet.ts";

test("nulls, empty strings and unknown keys count as not set", () => {
  const entry = { key: "a", expand: "text", url: "", label: null, description: "", id: 7 };
  expect(readSnippet(entry)).toEqual({ key: "a", expand: "text" });
  expect(readSnippet({ key: "a", expand: "", url: "x:y" })).toEqual({ key: "a", url: "x:y" });
});

test("an empty text is a snippet that inserts nothing", () => {
  expect(readSnippet({ key: "a", expand: "" })).toEqual({ key: "a", expand: "" });
});

test("field names are read in any letter case", () => {
  const entry = { Key: "a", EXPAND: "b", wordBoundary: true };
  expect(readSnippet(entry)).toEqual({ key: "a", expand: "b", word_boundary: true });
});

test.each([
  [{ expand: "x" }, 'A snippet has no "key".'],
  [{ key: "a" }, 'The snippet "a" has neither "expand" nor "url".'],
  [{ key: "a", expand: "x", url: "x:y" }, 'The snippet "a" has both "expand" and "url".'],
  [{ key: "a", expand: 5 }, 'The snippet "a" needs text in quotes for "expand".'],
  [{ key: "a", expand: "x", regex: "yes" }, 'The snippet "a" needs true or false for "regex".'],
  [{ key: "a", expand: "x", apps: [1] }, 'The snippet "a" needs a list of texts for "apps".'],
])("%j is refused with its cause", async (entry, message) => {
  expect(readSnippet(entry)).toBeUndefined();
  expect((await faultOf(entry)).message).toBe(message);
});

test("the quick check accepts exactly what the schema does", () => {
  const validate = new Ajv().compile(SNIPPET_SCHEMA);
  const name = fc.constantFrom(...Object.keys(FIELD_SCHEMAS), "__proto__", "constructor");
  const value = fc.oneof(fc.string(), fc.boolean(), fc.array(fc.string()), fc.jsonValue());
  const start = fc.constantFrom({}, { key: "k" }, { key: "k", expand: "e" });
  const property = fc.property(start, fc.dictionary(name, value, { maxKeys: 3 }), (base, more) => {
    const entry = { ...base, ...more };
    expect(readSnippet(entry) !== undefined).toBe(validate(knownFields(entry)));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
