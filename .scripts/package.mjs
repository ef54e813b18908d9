// Writes what people download to .build/dist.
import { join } from "node:path";
import { prepareCheckout } from "./checkout.mjs";
import { importTypeScript } from "./import-typescript.mjs";
import { ROOT } from "./run.mjs";

prepareCheckout();
const entryPoints = [join(ROOT, "host/build/dist/windows-zip.ts")];
const { writeWindowsZip } = await importTypeScript("package", { entryPoints });
console.log(await writeWindowsZip());
