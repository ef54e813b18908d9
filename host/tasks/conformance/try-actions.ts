import { codeOf, messageOf, type RichText } from "@tabext/sdk";
import type { Host } from "../../app/host.ts";
import { withDeadline } from "../../base/time-limits.ts";
import { type RecordedEffect, RecordingStage } from "../../contributions/actions/recording.ts";
import { inspectSelection } from "../../contributions/actions/selection.ts";
import { isRunnable, type Offer } from "../../contributions/actions/target.ts";
import type { Extension } from "../../extensions/extension.ts";
import { type Action, flattenActions } from "../../packages/action.ts";
import { macosNeed } from "../../packages/runs-here.ts";
import { flattenOffers, openSubmenus } from "../acting/offer-tree.ts";
import { SAMPLES } from "./samples.ts";

const RUN_SECONDS = 20;
const TYPE_NAMES = { code: "JavaScript", url: "URL", keys: "key press" };

export interface Trial {
  title: string;
  type: string;
  outcome: "ran" | "failed" | "needs options";
  /** The sample that it ran on, or else the first that it was tried on. */
  text: string;
  /** False when no sample met its requirements and regex, and it was run regardless. */
  fitted: boolean;
  effects: RecordedEffect[];
  error?: string;
}

type Attempt = Omit<Trial, "type" | "fitted">;

interface Candidate {
  offer: Offer;
  sample: RichText;
}

const selecting = ({ text }: RichText): Parameters<typeof inspectSelection>[0] => ({
  text,
  editable: true,
  app: undefined,
  page: { url: "https://example.com/page", title: "A page" },
});

/** Scripts of other kinds have the user's rights, so they are never run. */
function typeOf({ behavior }: Action, extension: Extension): string | undefined {
  if (!behavior || macosNeed(behavior, extension.package.manifest.actions)) return undefined;
  return Reflect.get(TYPE_NAMES, behavior.type);
}

async function tryOnce(host: Host, { offer, sample }: Candidate): Promise<Attempt> {
  const stage = new RecordingStage(host.platform.surface.dialogs, {
    selection: sample,
    clipboard: "clipboard",
  });
  const trial = { title: offer.title, text: sample.text, effects: stage.recorded };
  try {
    await withDeadline({ who: "The action", seconds: RUN_SECONDS }, (signal) =>
      host.actions.run(offer, stage, signal),
    );
    return stage.failed
      ? { ...trial, outcome: "failed", error: "It showed a cross." }
      : { ...trial, outcome: "ran" };
  } catch (error) {
    return {
      ...trial,
      outcome: codeOf(error) === "settings" ? "needs options" : "failed",
      error: messageOf(error),
    };
  }
}

async function tryUntilItRuns(
  host: Host,
  candidates: readonly Candidate[],
): Promise<Attempt | undefined> {
  const giveUpAt = Date.now() + RUN_SECONDS * 1000;
  let first: Attempt | undefined;
  for (const candidate of candidates) {
    const attempt = await tryOnce(host, candidate);
    if (attempt.outcome === "ran") return attempt;
    first ??= attempt;
    if (Date.now() > giveUpAt) break;
  }
  return first;
}

/** For each action, or the title of one that a function makes, the samples that it is offered for. */
async function findCandidates(
  host: Host,
  extension: Extension,
): Promise<Map<Action | string, Candidate[]>> {
  const declared = new Set(flattenActions(await host.actions.declaredBy(extension)));
  const candidates = new Map<Action | string, Candidate[]>(
    [...declared].map((action) => [action, []]),
  );
  for (const sample of SAMPLES) {
    const offers = await host.actions.offerFrom(extension, selecting(sample));
    for (const { offer } of flattenOffers(await openSubmenus(host.actions, offers))) {
      const key = declared.has(offer.action) ? offer.action : offer.title;
      if (isRunnable(offer.action)) {
        candidates.set(key, [...(candidates.get(key) ?? []), { offer, sample }]);
      }
    }
  }
  return candidates;
}

/** An action for one app, say, or behind an option that is off, is offered for no sample. */
function forcedCandidates(extension: Extension, action: Action): Promise<Candidate[]> {
  const candidates = SAMPLES.map(async (sample) => {
    const facts = await inspectSelection(selecting(sample));
    const { text } = sample;
    return {
      offer: {
        extension,
        action,
        index: 0,
        key: "",
        title: action.title,
        facts,
        text,
        groups: [text],
      },
      sample,
    };
  });
  return Promise.all(candidates);
}

/** Runs each action that needs no network, until one of the samples gives no error. */
export async function tryActions(
  host: Host,
  extension: Extension,
  options: { code: boolean },
): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const [key, offered] of await findCandidates(host, extension)) {
    const fitted = offered.length > 0;
    const candidates =
      fitted || typeof key === "string" ? offered : await forcedCandidates(extension, key);
    const action = candidates[0]?.offer.action;
    const type = action && typeOf(action, extension);
    if (!type || (type === TYPE_NAMES.code && !options.code)) continue;

    const best = await tryUntilItRuns(host, candidates);
    if (best) trials.push({ ...best, type, fitted });
  }
  return trials;
}
