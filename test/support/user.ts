import { onTestFinished } from "vitest";
import { createUser } from "./home.ts";

/** A user that is removed, with any host that it started, when the test ends. */
export function testUser(files = {}) {
  const user = createUser(files);
  onTestFinished(user.remove);
  return user;
}
