import { codeOf, messageOf, type RichText } from "@tabext/sdk";
import { withDeadline } from "../../base/time-limits.ts";
import { inspectSelection } from "../../contributions/actions/context.ts";
import { type RecordedEffect, Recording } from "../../contributions/actions/recording.ts";
import { isRunnable, type Offer } from "../../contributions/actions/target.ts";
import type { Extension } from "../../extensions/extension.ts";
import { type Action, flattenActions } from "../../packages/action.ts";
import { macosNeed } from "../../packages/runs-here.ts";
import { flattenOffers, openSubmenus } from "../acting/choose-action.ts";
import type { ActingParts } from "../acting/run-action.ts";

const RUN_SECONDS = 20;
const TYPE_NAMES = { code: "JavaScript", url: "URL", keys: "key press" };

/** Each action is tried on these in turn, since many work on one kind of text only. */
const SAMPLES: readonly RichText[] = [
  { text: "The quick brown fox", html: "<p>The <b>quick</b> brown fox</p>" },
  { text: 'pear, fig\napple & "lime"\nfig\n' },
  { text: "word" },
  { text: "https://example.com/a%20b?utm_source=x&id=1" },
  { text: "help@example.com" },
  { text: "12 * (3 + 4)" },
  { text: "42" },
  { text: "5 km" },
  { text: '{"b":[1,2],"a":"x"}' },
  { text: "aGVsbG8gd29ybGQ=" },
  { text: "#ff8800" },
  { text: "+1 202 555 0100" },
  { text: "2026-03-09 14:05" },
  { text: "привет 汉字 ＡＢ" },
  { text: "1773065100" },
  { text: "192.0.2.1" },
  { text: "10.1000/182" },
  { text: "index.home.raft" },
  { text: "/tmp" },
  { text: "" },
];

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

async function tryOnce(parts: ActingParts, { offer, sample }: Candidate): Promise<Attempt> {
  const target = new Recording(parts.frontend().dialogs, {
    selection: sample,
    clipboard: "clipboard",
  });
  const trial = { title: offer.title, text: sample.text, effects: target.recorded };
  try {
    await withDeadline({ who: "The action", seconds: RUN_SECONDS }, (signal) =>
      parts.actions.run(offer, target, signal),
    );
    return target.failed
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
  parts: ActingParts,
  candidates: readonly Candidate[],
): Promise<Attempt | undefined> {
  const giveUpAt = Date.now() + RUN_SECONDS * 1000;
  let first: Attempt | undefined;
  for (const candidate of candidates) {
    const attempt = await tryOnce(parts, candidate);
    if (attempt.outcome === "ran") return attempt;
    first ??= attempt;
    if (Date.now() > giveUpAt) break;
  }
  return first;
}

/** For each action, or the title of one that a function makes, the samples that it is offered for. */
async function findCandidates(
  parts: ActingParts,
  extension: Extension,
): Promise<Map<Action | string, Candidate[]>> {
  const declared = new Set(flattenActions(await parts.actions.declaredBy(extension)));
  const candidates = new Map<Action | string, Candidate[]>(
    [...declared].map((action) => [action, []]),
  );
  for (const sample of SAMPLES) {
    const offers = await parts.actions.offerFrom(extension, selecting(sample));
    for (const { offer } of flattenOffers(await openSubmenus(parts.actions, offers))) {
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
  parts: ActingParts,
  extension: Extension,
  options: { code: boolean },
): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const [key, offered] of await findCandidates(parts, extension)) {
    const fitted = offered.length > 0;
    const candidates =
      fitted || typeof key === "string" ? offered : await forcedCandidates(extension, key);
    const action = candidates[0]?.offer.action;
    const type = action && typeOf(action, extension);
    if (!type || (type === TYPE_NAMES.code && !options.code)) continue;

    const best = await tryUntilItRuns(parts, candidates);
    if (best) trials.push({ ...best, type, fitted });
  }
  return trials;
}
