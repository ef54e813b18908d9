import type { Step } from "../../packages/action.ts";
import type { ActionRun, ActionStage } from "../actions/target.ts";

export async function perform(
  command: "cut" | "copy" | "paste" | "paste-plain",
  stage: ActionStage,
): Promise<void> {
  if (command !== "paste-plain") return stage.effects.perform(command);
  const { text } = await stage.surface.readClipboard();
  await stage.surface.writeClipboard({ text });
  await stage.effects.perform("paste");
}

/** A step that delivers a result does nothing without one: pasting none would erase the selection. */
export async function runStep(step: Step, { offer, stage }: ActionRun, result = ""): Promise<void> {
  if (step.endsWith("-result") && result === "") return;
  const content = { text: result };
  switch (step) {
    case "copy-result":
      return stage.copy(content, { silent: false });
    case "paste-result":
      await stage.effects.paste(content);
      return offer.action.restorePasteboard ? undefined : stage.copy(content, { silent: true });
    case "show-result":
      await stage.copy(content, { silent: true });
      return stage.effects.show(result);
    case "preview-result":
      await stage.copy(content, { silent: true });
      return stage.show(result, "preview");
    case "copy-selection":
      return stage.copy(
        { ...(await stage.readFormatted()), text: offer.facts.text },
        { silent: false },
      );
    case "show-status":
      return stage.setBar("success");
    case "show-bar":
      return stage.setBar("buttons");
    default:
      return perform(step, stage);
  }
}
