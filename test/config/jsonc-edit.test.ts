import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { editConfig, textOfKey } from "../../host/config/jsonc-edit.ts";
import { parseConfig } from "../../host/config/jsonc.ts";

describe("editing in place", () => {
  it("keeps comments and layout", async () => {
    const text =
      '{\n\t// mine\n\t"list": [\n\t\t1, // one\n\t\t2,\n\t\t// three\n\t\t3\n\t],\n\t"Other": 1\n}\n';
    const edited = await editConfig(text, [{ path: ["list", 1] }, { path: ["other"], value: 2 }]);
    expect(edited).toBe(
      '{\n\t// mine\n\t"list": [\n\t\t1, // one\n\t\t// three\n\t\t3\n\t],\n\t"Other": 2\n}\n',
    );
  });

  it("adds to a one-line entry and after a comment without laying them out again", async () => {
    const text = '{\n  "list": [{ "key": "a", /* why */ "x": 1 }] // end\n}\n';
    const edits = [
      { path: ["list", 0, "y"], value: 2 },
      { path: ["settings", "bar"], value: "off" },
    ];
    expect(await editConfig(text, edits)).toBe(
      '{\n  "list": [{ "key": "a", /* why */ "x": 1, "y": 2 }], // end\n  "settings": {\n    "bar": "off"\n  }\n}\n',
    );
  });

  it("removes and adds exactly one entry, and keeps every comment, whatever the layout", async () => {
    const gap = fc.constantFrom("", " ", "\n  ", " // note\n", "/* note */", "\r\n");
    const entries = fc.array(fc.tuple(gap, gap), { minLength: 1, maxLength: 5 });
    const property = fc.asyncProperty(
      entries,
      fc.nat(),
      fc.boolean(),
      async (gaps, pick, trailing) => {
        const body = gaps.map(([before, after], at) => `${before}{"n":${at}}${after}`).join(",");
        const text = `{"list":[${body}${trailing ? "," : ""}]}`;
        const removed = pick % gaps.length;
        const edited = await editConfig(text, [{ path: ["list", removed] }]);
        const expected = gaps.map((_, at) => ({ n: at })).filter(({ n }) => n !== removed);
        expect(parseConfig(edited)).toEqual({ value: { list: expected } });
        const refilled = await editConfig(edited, [
          { path: ["list", expected.length], value: { n: [9] } },
        ]);
        expect(parseConfig(refilled)).toEqual({ value: { list: [...expected, { n: [9] }] } });
        expect(refilled.split("note").length).toBe(text.split("note").length);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("fills what is empty or null, with the file's own indentation and line ends", async () => {
    const text = '// top\r\n{\r\n\t"list": [ /* none */ ],\r\n\t"settings": null\r\n} // end';
    const edits = [
      { path: ["list", 0], value: 1 },
      { path: ["settings", "bar"], value: "off" },
    ];
    expect((await editConfig(text, edits)).replaceAll("\r\n", "|")).toBe(
      '// top|{|\t"list": [ /* none */|\t\t1|\t],|\t"settings": {|\t\t"bar": "off"|\t}|} // end',
    );
  });

  it("refuses a member for what cannot hold one, and has nothing to remove there", async () => {
    const text = '{ "list": [], "name": "text" }';
    for (const path of [
      ["list", "key"],
      ["name", 0],
    ]) {
      await expect(editConfig(text, [{ path, value: 1 }])).rejects.toThrow(
        `"${path[0]}" in the config cannot hold`,
      );
      expect(await editConfig(text, [{ path }])).toBe(text);
    }
  });

  it("gives for many edits at once what they give one by one, and what they mean", async () => {
    const entry = fc.record({ text: fc.constantFrom("", "]", '"},', "// x", "\\") });
    const step = fc.tuple(fc.constantFrom("remove", "add", "change"), fc.nat(), entry);
    const layout = fc.constantFrom("", " ", "\n  ", " // note\n  ");
    const property = fc.asyncProperty(
      fc.array(entry),
      fc.array(step),
      layout,
      async (start, steps, gap) => {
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
        const edited = await editConfig(text, edits);
        expect(parseConfig(edited)).toEqual({ value: { list } });
        expect(edited.split("note").length).toBe(text.split("note").length);
        let stepwise = text;
        for (const edit of edits) stepwise = await editConfig(stepwise, [edit]);
        expect(stepwise).toBe(edited);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 500 });
  });
});

describe("a value as it is written", () => {
  const list = "[\n\t1, // one\n\n\t/* two */ 2\n]";

  it("comes without its key's indentation and line ends, and gets them back", async () => {
    const text =
      '// top\r\n{\r\n\t"List": [\r\n\t\t1, // one\r\n\r\n\t\t/* two */ 2\r\n\t] // end\r\n}';
    expect(textOfKey(text, "list")).toBe(list);
    expect(textOfKey(text, "other")).toBeUndefined();
    expect(await editConfig(text, [{ path: ["list"], text: list }])).toBe(text);
  });

  it.each(["", '{"a": 1}', '{"in": null}'])(
    "is added to %j, and can be edited on",
    async (text) => {
      const edits = [
        { path: ["in", "list"], text: list },
        { path: ["in", "list", 1], value: 3 },
      ];
      const edited = await editConfig(text, edits);
      expect(parseConfig(edited)).toMatchObject({ value: { in: { list: [1, 3] } } });
      expect(edited).toMatch(/one.*two/s);
    },
  );

  it.each(['1, "other": 2', "[1", "", "1 // after", "/* before */ 1", '{"a": 1, "a": 2}'])(
    "is refused if it is %j",
    async (text) => {
      const editing = editConfig("{}", [{ path: ["mine"], text }]);
      await expect(editing).rejects.toThrow('The text for "mine" is refused.');
    },
  );
});
