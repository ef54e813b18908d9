export * from "./drive.ts";
export * from "./expect.ts";
export { test } from "./runner.ts";
