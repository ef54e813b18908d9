import type { InputEvent } from "./input.ts";
import { isWordCharacter, lowerCase } from "./text.ts";

/** Fewer letters begin too many ordinary words. */
const LEAST = { letters: 3, withSign: 2 };

/** Tells when the first half of one of some abbreviations has been typed. */
export class HalfTyped {
  readonly #halves = new Set<string>();
  readonly #lengths = new Set<number>();
  /** No more is kept than the longest half, and the character before it. */
  readonly #kept: number;
  #typed = "";

  constructor(abbreviations: Iterable<string>) {
    for (const abbreviation of abbreviations) {
      const least = isWordCharacter(abbreviation.charAt(0)) ? LEAST.letters : LEAST.withSign;
      const half = lowerCase(abbreviation).slice(
        0,
        Math.max(Math.ceil(abbreviation.length / 2), least),
      );
      this.#halves.add(half);
      this.#lengths.add(half.length);
    }
    this.#kept = Math.max(0, ...this.#lengths) + 1;
  }

  isAfter(input: InputEvent): boolean {
    if (this.#halves.size === 0) return false;
    const typed =
      input.type === "text" ? (this.#typed + lowerCase(input.text)).slice(-this.#kept) : "";
    this.#typed = typed;
    return [...this.#lengths].some((length) => {
      const half = typed.slice(-length);
      const isInsideWord =
        isWordCharacter(half.charAt(0)) && isWordCharacter(typed.at(-length - 1) ?? "");
      return this.#halves.has(half) && !isInsideWord;
    });
  }
}
