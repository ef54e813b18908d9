// The suites that need big programs: an office suite, editors, Firefox, an input method, Ollama
// and three Wayland compositors.
import { SYSTEMS_PACKAGES } from "./system-packages.mjs";
import { prepare, testAndExit } from "./testing.mjs";
import { ensureWaylandRoot } from "./wayland-root.mjs";

const missing = await prepare(SYSTEMS_PACKAGES);
const lacksRoot =
  process.platform === "linux" && missing.length === 0 && !(await ensureWaylandRoot());
testAndExit({
  config: "vitest.systems.config.mjs",
  missing: lacksRoot ? ["the Wayland compositors"] : missing,
  failedChecks: Number(lacksRoot && process.env["CI"] === "true"),
});
