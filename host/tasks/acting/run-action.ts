import { type App, TabextError } from "@tabext/sdk";
import type { Host } from "../../app/host.ts";
import { type RecordedEffect, RecordingStage } from "../../contributions/actions/recording.ts";
import { isRunnable } from "../../contributions/actions/target.ts";
import type { Extension } from "../../extensions/extension.ts";
import { chooseAction } from "./choose-action.ts";

export interface ActionRequest {
  text: string;
  /** An index, an identifier or a title. Default: the first that fits. */
  action?: string | undefined;
  html?: string | undefined;
  clipboard?: string | undefined;
  app?: App | undefined;
  signal?: AbortSignal | undefined;
}

/** Runs an action for real, and gives what it would have done on the desktop. */
export async function runAction(
  host: Host,
  extension: Extension,
  request: ActionRequest,
): Promise<RecordedEffect[]> {
  const { text, html, app, clipboard = "", signal = new AbortController().signal } = request;
  const selected = { text, app, page: undefined, editable: true };
  const offer = await chooseAction(host.actions, extension, selected, request.action);
  const stage = new RecordingStage(host.platform.surface.dialogs, {
    selection: { text, html },
    clipboard,
  });
  // All that a label does is to show its title.
  await (isRunnable(offer.action)
    ? host.actions.run(offer, stage, signal)
    : stage.show(offer.title));
  if (stage.failed) throw new TabextError("failed", `"${offer.title}" reported a failure.`);
  return stage.recorded;
}
