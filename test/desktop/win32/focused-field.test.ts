import { expect, test } from "vitest";
import { FocusedField } from "../../../host/desktop/win32/focused-field.ts";

/** The app gives these answers in turn, and then stays with the last. */
function fieldThatIs(...kinds) {
  const call = async () => ({ kind: kinds.length > 1 ? kinds.shift() : kinds[0] });
  return new FocusedField(
    () => ({ call }),
    () => false,
  );
}

test("a password field that misses the first question is found by the next", async () => {
  const field = fieldThatIs("unanswered", "password");
  await field.refresh();
  expect(field.isReadable()).toBe(false);
  await expect.poll(() => field.facts.kind).toBe("password");
});

test("a password field stays one while its app is silent, but not for ever", async () => {
  const field = fieldThatIs("password", "unanswered");
  await field.refresh();
  await field.refresh();
  expect(field.facts.kind).toBe("password");
  await expect.poll(() => field.facts.kind).toBe("unanswered");
});
