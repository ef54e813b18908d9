// The suites that need big programs: an office suite, editors, Firefox, an input method, Ollama,
// three Wayland compositors and Wine.
import { WAYLAND_ROOT, WINE_ROOT } from "./debian-roots.mjs";
import { SYSTEMS_PACKAGES } from "./system-packages.mjs";
import { prepare, testAndExit } from "./testing.mjs";

const missing = await prepare(SYSTEMS_PACKAGES);
const needsRoots = process.platform === "linux" && missing.length === 0;
const lacksRoot = needsRoots && !((await WAYLAND_ROOT.ensure()) && (await WINE_ROOT.ensure()));
testAndExit({
  config: "vitest.systems.config.mjs",
  missing: lacksRoot ? ["the Wayland compositors or Wine"] : missing,
  failedChecks: Number(lacksRoot && process.env["CI"] === "true"),
});
