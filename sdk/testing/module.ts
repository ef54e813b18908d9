// What `require("@tabext/sdk/testing")` gives in an isolate: the public kit, and its runner.
export * from "./index.ts";
export { runner } from "./runner.ts";
