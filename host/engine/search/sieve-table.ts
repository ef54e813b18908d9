import { type SearchFields, type Sieve, sieveOf } from "./sieve.ts";

const ROW = 12;
const FIRST_ROWS = 16;

/**
 * The sieves of a list's items, row after row in one array. A search spends most of its time on
 * items that it rules out, and here it reads them with no trip to their objects.
 */
export class SieveTable {
  #numbers = new Int32Array(FIRST_ROWS * ROW);
  #count = 0;

  add(folded: SearchFields): void {
    const sieve = sieveOf(folded);
    const at = this.#newRow();
    const numbers = this.#numbers;
    numbers[at] = sieve.keyCharacters;
    numbers[at + 1] = sieve.labelCharacters;
    numbers[at + 2] = sieve.restCharacters;
    numbers[at + 3] = sieve.keyInitial;
    numbers[at + 4] = sieve.keyLength;
    numbers[at + 5] = sieve.keyEvenPairs;
    numbers[at + 6] = sieve.firstPairs;
    numbers[at + 7] = sieve.labelEvenPairs;
    numbers[at + 8] = sieve.labelOddPairs;
    numbers[at + 9] = sieve.restEvenPairs;
    numbers[at + 10] = sieve.restOddPairs;
    numbers[at + 11] = sieve.keyOddPairs;
  }

  /** Adds a row of another table. */
  copy(other: SieveTable, place: number): void {
    const at = this.#newRow();
    for (let column = 0; column < ROW; column++) {
      this.#numbers[at + column] = other.#numbers[place * ROW + column] ?? 0;
    }
  }

  /** Those of all three fields. */
  charactersAt(place: number): number {
    const at = place * ROW;
    const numbers = this.#numbers;
    return (numbers[at] ?? 0) | (numbers[at + 1] ?? 0) | (numbers[at + 2] ?? 0);
  }

  /** Fills the caller's object, since a new one for each item would keep the collector busy. */
  read(place: number, sieve: Sieve): void {
    const at = place * ROW;
    const numbers = this.#numbers;
    sieve.keyCharacters = numbers[at] ?? 0;
    sieve.labelCharacters = numbers[at + 1] ?? 0;
    sieve.restCharacters = numbers[at + 2] ?? 0;
    sieve.keyInitial = numbers[at + 3] ?? 0;
    sieve.keyLength = numbers[at + 4] ?? 0;
    sieve.keyEvenPairs = numbers[at + 5] ?? 0;
    sieve.firstPairs = numbers[at + 6] ?? 0;
    sieve.labelEvenPairs = numbers[at + 7] ?? 0;
    sieve.labelOddPairs = numbers[at + 8] ?? 0;
    sieve.restEvenPairs = numbers[at + 9] ?? 0;
    sieve.restOddPairs = numbers[at + 10] ?? 0;
    sieve.keyOddPairs = numbers[at + 11] ?? 0;
  }

  /** Gives where it starts. */
  #newRow(): number {
    const at = this.#count++ * ROW;
    if (at === this.#numbers.length) {
      const grown = new Int32Array(at * 2);
      grown.set(this.#numbers);
      this.#numbers = grown;
    }
    return at;
  }
}
