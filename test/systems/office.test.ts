import { describe, expect, test } from "vitest";
import { openCalc, openWriter } from "./apps/office.ts";
import { lacksApps, useDesk } from "./desk.ts";

const snippets = [
  { key: "sum", abbreviation: "qsum", expand: "=SUM({cursor})" },
  { key: "acme", abbreviation: "qco", expand: "Acme" },
  { key: "corrected", abbreviation: "teh", expand: "tea house", word_boundary: true },
];

describe.skipIf(lacksApps)("Writer", () => {
  const desk = useDesk(openWriter, { snippets, listens: true });

  test("its capital at the start of a sentence hides no abbreviation", () =>
    desk.gives("qwd qem", "word dana@example"));

  test("a word that it has corrected first is left alone, and the text is offered", async () => {
    await desk.gives("A teh end", "A the end");
    await expect.poll(desk.notices).toMatch(/does not show what was typed[^]*tea house/);
  });
});

describe.skipIf(lacksApps).each(["gtk3", "gen"])("Calc on %s", (toolkit) => {
  const desk = useDesk((screen) => openCalc(screen, { toolkit }), { snippets, listens: true });
  const isReadable = toolkit === "gtk3";

  async function gives(keys, cells, before = {}) {
    await desk.app.enter(before);
    await desk.screen.type(keys);
    await expect.poll(desk.app.cells).toEqual({ ...before, ...cells });
  }

  test("{cursor} never leaves the cell", async () => {
    const G12 = isReadable ? '<div class="a">x</div>' : '<div class="a"></div>x';
    await gives("qdivx\n", { G12 }, { A12: "Mine" });
    if (!isReadable) await expect.poll(desk.notices).toContain("The caret stays at the end");
  });

  if (isReadable)
    test("a formula gets its argument", () => gives("qsum1,2\n", { G12: "=SUM(1;2)" }));

  test("AutoInput does not complete an expansion", () =>
    gives("qco\n", { G12: "Acme" }, { G11: "Acme Corporation" }));

  if (isReadable)
    test("nor does it leave its suggestion for an abbreviation", () =>
      gives("qco\n", { G12: "Acme" }, { G11: "qcolumn" }));
});
