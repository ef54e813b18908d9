// npm's `prepare`. A global install from a folder or a git URL runs it without the build's tools.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { build, installDependencies, provideIsolatedVm } from "./checkout.mjs";
import { ROOT } from "./run.mjs";

// npm would link the install to its temporary clone, and then delete that.
const isGitClone = process.env["_PACOTE_NO_PREPARE_"] !== undefined;
const isLinked = process.env["npm_config_install_links"] !== "true";
if (isGitClone && isLinked && process.env["npm_config_global"] === "true") {
  console.error("To install Tabext globally from a git URL, add --install-links to the command.");
  process.exit(1);
}

if (!existsSync(join(ROOT, "node_modules/typescript"))) {
  // With scripts, that install would start this one again.
  installDependencies(["--ignore-scripts"]);
  provideIsolatedVm();
}
build();
