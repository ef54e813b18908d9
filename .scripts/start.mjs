import { prepareCheckout } from "./checkout.mjs";
import { ensureSystemPackages, RUN_PACKAGES } from "./system-packages.mjs";

const PARENT_CHECK_MS = 200;

/** npm passes a signal only to the shell in between, and Windows's shell has no `exec`. */
function endWithParent() {
  const parent = process.ppid;
  const timer = setInterval(() => {
    try {
      process.kill(parent, 0);
    } catch {
      clearInterval(timer);
      process.kill(process.pid, "SIGTERM");
    }
  }, PARENT_CHECK_MS).unref();
}

if (process.env["npm_lifecycle_event"] === "start") endWithParent();

// With no display only the playground is served, and that needs no window packages.
await ensureSystemPackages(process.env["DISPLAY"] ? RUN_PACKAGES : []);
prepareCheckout();

process.argv.splice(2, 0, "start");
await import(new URL("../.build/host/tabext.js", import.meta.url).href);
