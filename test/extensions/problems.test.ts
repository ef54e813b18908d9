import { expect, test } from "vitest";
import { Problems, THE_HOST } from "../../host/extensions/problems.ts";

const ownerNamed = (extension) => ({ from: extension, extension });
const error = (message) => ({ severity: "error", message });

test("a flood of problems is cut short, and hides none of another owner's", () => {
  const problems = new Problems();
  const flood = Array.from({ length: 100 }, () => error("x".repeat(10_000)));
  for (let group = 0; group < 1100; group++) problems.set(ownerNamed("flood"), `${group}`, flood);
  problems.set(THE_HOST, "config", [error("It is broken.")]);
  const messages = problems.all().map(({ message }) => message);
  expect(messages.join("").length).toBeLessThan(1_100_000);
  expect(messages.at(-1)).toBe("It is broken.");
});

test("removing an extension keeps the problems of one whose name starts like it", () => {
  const problems = new Problems();
  for (const name of ["Case", "Case Tools"])
    problems.set(ownerNamed(name), "stopped", [error(name)]);
  problems.clearExtension("Case");
  expect(problems.all().map(({ message }) => message)).toEqual(["Case Tools"]);
});
