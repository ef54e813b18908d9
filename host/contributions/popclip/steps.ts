import type { Step } from "../../packages/action.ts";
import type { ActionRun, ActionTarget } from "../actions/target.ts";

export async function perform(
  command: "cut" | "copy" | "paste" | "paste-plain",
  target: ActionTarget,
): Promise<void> {
  if (command !== "paste-plain") return target.effects.perform(command);
  const { text } = await target.frontend.readClipboard();
  await target.frontend.writeClipboard({ text });
  await target.effects.perform("paste");
}

/** A step that delivers a result does nothing without one: pasting none would erase the selection. */
export async function runStep(
  step: Step,
  { offer, target }: ActionRun,
  result = "",
): Promise<void> {
  if (step.endsWith("-result") && result === "") return;
  const content = { text: result };
  switch (step) {
    case "copy-result":
      return target.copy(content, { silent: false });
    case "paste-result":
      await target.effects.paste(content);
      return offer.action.restorePasteboard ? undefined : target.copy(content, { silent: true });
    case "show-result":
      await target.copy(content, { silent: true });
      return target.effects.show(result);
    case "preview-result":
      await target.copy(content, { silent: true });
      return target.show(result, "preview");
    case "copy-selection":
      return target.copy(
        { ...(await target.readFormatted()), text: offer.facts.text },
        { silent: false },
      );
    case "show-status":
      return target.setBar("success");
    case "show-bar":
      return target.setBar("buttons");
    default:
      return perform(step, target);
  }
}
