import type { VNode } from "preact";
import { ignoredFields, LONGEST_KEY_DELAY } from "../../snippet/read-snippet.ts";
import type { Snippet } from "../../snippet/snippet.ts";
import { counted } from "../../wording.ts";

const LONGEST_KEY = 4096;
const LONGEST_ABBREVIATION = 200;

/** What keeps a snippet from working, by the field to show it at. */
export type FieldFaults = {
  [Name in "key" | "abbreviation" | "url" | "key_delay"]?: string | undefined;
};

function lengthFault(what: string, text: string, longest: number): string | undefined {
  return text.length > longest
    ? `${what} has at most ${counted(longest, "character")}.`
    : undefined;
}

async function abbreviationFault({
  abbreviation = "",
  regex,
}: Snippet): Promise<string | undefined> {
  const fault = lengthFault("An abbreviation", abbreviation, LONGEST_ABBREVIATION);
  if (fault || !regex || abbreviation === "") return fault;
  // RE2 is evaluated only when it is needed.
  return (await import("./pattern-fault.ts")).patternFault(abbreviation);
}

function urlFault({ url, plain }: Snippet): string | undefined {
  if (url === undefined) return undefined;
  if (url.trim() === "") return "Enter the address to open.";
  // A macro or a group may supply the scheme.
  const hasScheme = /^[a-z][a-z0-9+.-]*:/i.test(url) || (!plain && /^[a-z]*[{$]/i.test(url));
  return hasScheme ? undefined : "Start the address with a scheme, such as https://.";
}

export async function findFaults(snippet: Snippet): Promise<FieldFaults> {
  const isBadDelay = ignoredFields({ key_delay: snippet.key_delay }).length > 0;
  const delayFault = `The delay between keys must be from 0 to ${LONGEST_KEY_DELAY} ms.`;
  return {
    key: lengthFault("A key", snippet.key, LONGEST_KEY),
    abbreviation: await abbreviationFault(snippet),
    url: urlFault(snippet),
    key_delay: isBadDelay ? delayFault : undefined,
  };
}

/** What ties an input to its {@link FieldFault}. */
export function faultAttributes(
  faults: FieldFaults,
  name: keyof FieldFaults,
): { "aria-invalid"?: true; "aria-describedby"?: string } {
  return faults[name] ? { "aria-invalid": true, "aria-describedby": `fault-${name}` } : {};
}

export function FieldFault(props: { faults: FieldFaults; name: keyof FieldFaults }): VNode | null {
  const { faults, name } = props;
  if (!faults[name]) return null;
  return (
    <p id={`fault-${name}`} class="fault" role="alert">
      {faults[name]}
    </p>
  );
}
