/** Such as `1 snippet` and `10,000 snippets`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? singular : plural}`;
}

/** The start of a text, on one line. */
export function excerpt(text: string, length: number): string {
  const characters = Array.from(
    text
      .slice(0, length * 4)
      .replace(/\s+/g, " ")
      .trim(),
  );
  const start = characters.slice(0, length).join("");
  return characters.length > length ? `${start}…` : start;
}

export const NAME_LENGTH = 60;

export const quoted = (name: string): string => `"${excerpt(name, NAME_LENGTH)}"`;

/** A key to type after the trigger, made of a text's first words. */
export function keyFrom(text: string): string {
  const words = excerpt(text, 40)
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return words?.slice(0, 3).join("-") ?? "snippet";
}

export function describeLateChanges(count: number): string {
  return `Nothing is restored yet: ${counted(count, "more change")} came up while you were looking.`;
}
