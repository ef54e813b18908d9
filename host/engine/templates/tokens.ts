/** A stretch of a whole text: what stays, or what follows a trigger up to the next space. */
export type Stretch = { type: "text"; text: string } | { type: "token"; token: string };

/** Splits a text at its triggers. `\;;` and `;;;;` each stand for a plain `;;`. */
export function splitAtTriggers(text: string, trigger: string): Stretch[] {
  const stretches: Stretch[] = [];
  const nextSpace = /\s|$/g;
  let position = 0;

  for (let at = text.indexOf(trigger); at >= 0; at = text.indexOf(trigger, position)) {
    const after = at + trigger.length;
    const isEscaped = at > position && text[at - 1] === "\\";
    const isDoubled = !isEscaped && text.startsWith(trigger, after);
    stretches.push({ type: "text", text: text.slice(position, isEscaped ? at - 1 : at) });

    if (isEscaped || isDoubled) {
      stretches.push({ type: "text", text: trigger });
      position = isDoubled ? after + trigger.length : after;
    } else {
      nextSpace.lastIndex = after;
      position = nextSpace.exec(text)?.index ?? text.length;
      stretches.push({ type: "token", token: text.slice(after, position) });
    }
  }
  return [...stretches, { type: "text", text: text.slice(position) }];
}

const LONGEST_KEY = 200;

/** The starts of a token that end where a word does, longest first: `sig` in `sig).` */
export function keysIn(token: string): string[] {
  const head = token.slice(0, LONGEST_KEY + 1);
  const ends = Array.from(head.matchAll(/[^\p{L}\p{M}\p{N}_]/gu), ({ index }) => index);
  const isWordJoint = (end: number): boolean =>
    /^[-./][\p{L}\p{N}]/u.test(token.slice(end, end + 3));
  const starts = ends
    .filter((end) => end > 0 && !isWordJoint(end))
    .map((end) => token.slice(0, end));
  return [token, ...starts.reverse()];
}
