import type { Tabext } from "@tabext/sdk";

/** Expands every directive and `;;key` in the focused field, once the user has seen the result. */
export async function expandField({ desktop, macros, options, ui }: Tabext): Promise<void> {
  const before = await desktop.readField();
  if (!before?.trim()) return ui.openWindow();

  const { text: after, warnings } = await macros.expandText(before);
  if (after === before) {
    const message = ["No directives or snippet keys to expand.", ...warnings].join("\n");
    return ui.notify(message, warnings.length > 0 ? "warning" : "info");
  }

  const alwaysAsks = (await options.all()).confirm !== false;
  if (alwaysAsks || warnings.length > 0) {
    const answer = await ui.confirm({
      title: "Expand this field?",
      comparison: { before, after },
      warnings,
      confirm: "Apply",
      checkbox: alwaysAsks ? "Don't ask again" : undefined,
    });
    if (!answer.confirmed) return;
    if (answer.checked) await options.set("confirm", false);
  }
  await desktop.replaceField(after);
}
