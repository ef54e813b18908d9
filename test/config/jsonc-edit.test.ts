import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { editConfig } from "../../host/config/jsonc-edit.ts";
import { parseConfig } from "../../host/config/jsonc.ts";

describe("editing in place", () => {
  it("keeps comments and layout", () => {
    const text =
      '{\n\t// mine\n\t"list": [\n\t\t1, // one\n\t\t2,\n\t\t// three\n\t\t3\n\t],\n\t"Other": 1\n}\n';
    const edited = editConfig(text, [{ path: ["list", 1] }, { path: ["other"], value: 2 }]);
    expect(edited).toBe(
      '{\n\t// mine\n\t"list": [\n\t\t1, // one\n\t\t// three\n\t\t3\n\t],\n\t"Other": 2\n}\n',
    );
  });

  it("adds to a one-line entry and after a comment without laying them out again", () => {
    const text = '{\n  "list": [{ "key": "a", /* why */ "x": 1 }] // end\n}\n';
    const edits = [
      { path: ["list", 0, "y"], value: 2 },
      { path: ["settings", "bar"], value: "off" },
    ];
    expect(editConfig(text, edits)).toBe(
      '{\n  "list": [{ "key": "a", /* why */ "x": 1, "y": 2 }], // end\n  "settings": {\n    "bar": "off"\n  }\n}\n',
    );
  });

  it("removes and adds exactly one entry, and keeps every comment, whatever the layout", () => {
    const gap = fc.constantFrom("", " ", "\n  ", " // note\n", "/* note */", "\r\n");
    const entries = fc.array(fc.tuple(gap, gap), { minLength: 1, maxLength: 5 });
    const property = fc.property(entries, fc.nat(), fc.boolean(), (gaps, pick, trailing) => {
      const body = gaps.map(([before, after], at) => `${before}{"n":${at}}${after}`).join(",");
      const text = `{"list":[${body}${trailing ? "," : ""}]}`;
      const removed = pick % gaps.length;
      const edited = editConfig(text, [{ path: ["list", removed] }]);
      const expected = gaps.map((_, at) => ({ n: at })).filter(({ n }) => n !== removed);
      expect(parseConfig(edited)).toEqual({ value: { list: expected } });
      const refilled = editConfig(edited, [{ path: ["list", expected.length], value: { n: [9] } }]);
      expect(parseConfig(refilled)).toEqual({ value: { list: [...expected, { n: [9] }] } });
      expect(refilled.split("note").length).toBe(text.split("note").length);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("fills what is empty or null, with the file's own indentation and line ends", () => {
    const text = '// top\r\n{\r\n\t"list": [ /* none */ ],\r\n\t"settings": null\r\n} // end';
    const edits = [
      { path: ["list", 0], value: 1 },
      { path: ["settings", "bar"], value: "off" },
    ];
    expect(editConfig(text, edits).replaceAll("\r\n", "|")).toBe(
      '// top|{|\t"list": [ /* none */|\t\t1|\t],|\t"settings": {|\t\t"bar": "off"|\t}|} // end',
    );
  });

  it("refuses a member for what cannot hold one, and has nothing to remove there", () => {
    const text = '{ "list": [], "name": "text" }';
    for (const path of [
      ["list", "key"],
      ["name", 0],
    ]) {
      expect(() => editConfig(text, [{ path, value: 1 }])).toThrow(
        `"${path[0]}" in the config cannot hold`,
      );
      expect(editConfig(text, [{ path }])).toBe(text);
    }
  });

  it("gives for many edits at once what they give one by one, and what they mean", () => {
    const entry = fc.record({ text: fc.constantFrom("", "]", '"},', "// x", "\\") });
    const step = fc.tuple(fc.constantFrom("remove", "add", "change"), fc.nat(), entry);
    const layout = fc.constantFrom("", " ", "\n  ", " // note\n  ");
    const property = fc.property(fc.array(entry), fc.array(step), layout, (start, steps, gap) => {
      const text = `{\n  "list": [${start.map((each) => gap + JSON.stringify(each)).join(",")}${gap}]}`;
      const list = [...start];
      const edits = steps.map(([kind, pick, value]) => {
        const at = pick % list.length;
        if (kind === "add" || list.length === 0)
          return { path: ["list", list.push(value) - 1], value };
        list.splice(at, 1, ...(kind === "change" ? [value] : []));
        return kind === "change"
          ? { path: ["list", at, "text"], value: value.text }
          : { path: ["list", at] };
      });
      const edited = editConfig(text, edits);
      expect(parseConfig(edited)).toEqual({ value: { list } });
      expect(edited.split("note").length).toBe(text.split("note").length);
      expect(edits.reduce((sofar, edit) => editConfig(sofar, [edit]), text)).toBe(edited);
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });
});
