import { prepareCheckout } from "./checkout.mjs";
import { ensureSystemPackages, RUN_PACKAGES } from "./system-packages.mjs";

// With no display only the playground is served, and that needs no window packages.
await ensureSystemPackages(process.env["DISPLAY"] ? RUN_PACKAGES : []);
prepareCheckout();

process.argv.splice(2, 0, "start");
await import(new URL("../.build/host/tabext.js", import.meta.url).href);
