#!/usr/bin/env node
// Not in `.build/`, since npm 10 links no command whose path starts with a dot.
// An old Node must be able to parse this file to be refused, so it has no top-level `await`.
import { requireSupportedNode } from "../os/supported-node.mjs";

/** Node's own code for a program that ends while it still awaits something. */
function markUnfinished() {
  process.exitCode = 13;
}

requireSupportedNode();
process.on("beforeExit", markUnfinished);
const program = new URL("../../.build/host/tabext.js", import.meta.url);
void import(program.href).then(() => process.off("beforeExit", markUnfinished));
