// npm's `prepare`. A global install from a folder or a git URL runs it without the build's tools.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { build, installDependencies, provideIsolatedVm } from "./checkout.mjs";
import { ROOT } from "./run.mjs";

if (!existsSync(join(ROOT, "node_modules/typescript"))) {
  // With scripts, that install would start this one again.
  installDependencies(["--ignore-scripts"]);
  provideIsolatedVm();
}
build();
