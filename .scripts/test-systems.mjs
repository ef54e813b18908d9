// The suites that need big programs: an office suite, editors, Firefox, an input method and Ollama.
import { SYSTEMS_PACKAGES } from "./system-packages.mjs";
import { prepare, testAndExit } from "./testing.mjs";

testAndExit({ config: "vitest.systems.config.mjs", missing: await prepare(SYSTEMS_PACKAGES) });
