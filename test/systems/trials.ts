import { test } from "vitest";
import { CODE, today } from "./desk.ts";

/** What must be right in every app. `isBlind` is for one whose field cannot be read. */
export function everydayTrials(gives, { isBlind }) {
  test("one line", () => gives("A qem", "A dana@example"));

  test("several lines", () => gives("A qsig", "A Best regards\nDana"));

  test("code with quotes and brackets", () => gives("A qcode", `A ${CODE}`));

  test("{cursor} within a line", () => gives("A qdivx", 'A <div class="a">x</div>'));

  test(`{cursor} in an earlier line ${isBlind ? "stays at the end" : "is reached"}`, () =>
    gives("A qblkx", isBlind ? "A Begin 🙂\nIn 🙂\nEndx" : "A Begin 🙂\nIn x🙂\nEnd"));

  test("a word that waits for its space", () => gives("A qwd on", "A word on", { interval: 60 }));

  test("the popup", () => gives("A ;;date\t", `A ${today()}`, { interval: 60 }));

  test("text typed straight behind", () =>
    gives("A qem ok ;;email\t then qwd, on", "A dana@example ok dana@example then word, on"));

  // At the slower pace, Backspace is still down when the undoing begins.
  test.each([
    ["qem", 200],
    ["qsig", 15],
  ])("Backspace undoes %s", (keys, interval) => gives(`A ${keys}\b7`, `A ${keys}7`, { interval }));
}
