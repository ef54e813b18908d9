/** PopClip's JavaScript environment, built on the public SDK. Loading it installs the globals. */
import { defineExtension, type Extension } from "@tabext/sdk";
import { Blob } from "./blob.ts";
import { asHandler } from "./calls.ts";
import { library } from "./libraries.ts";
import { Loader } from "./loader.ts";
import { provideModule } from "./module-extension.ts";
import type { PackageCode } from "./package-code.ts";
import { pasteboard } from "./pasteboard.ts";
import { popclip } from "./popclip.ts";
import { RichString } from "./rich-string.ts";
import { session } from "./session.ts";
import { timers } from "./timers.ts";
import { util } from "./util.ts";
import { XMLHttpRequest } from "./xml-http-request.ts";

Object.assign(globalThis, {
  ...timers,
  popclip,
  pasteboard,
  util,
  Blob,
  RichString,
  XMLHttpRequest,
  print: console.log,
  window: globalThis,
});

Object.defineProperty(globalThis, "Buffer", {
  configurable: true,
  get: () => library("buffer").Buffer,
  set(value) {
    Object.defineProperty(globalThis, "Buffer", { value, writable: true });
  },
});

/** Makes an extension of a package's PopClip scripts, and of its own `main` if it has one. */
export function createExtension(code: PackageCode, main: Extension | undefined): Extension {
  return defineExtension(async (tabext) => {
    session.start(tabext, code);
    const loader = new Loader(code.files);
    for (const [name, path] of Object.entries(code.scripts)) {
      tabext.actions.register(
        name,
        asHandler(() => loader.runScript(path)),
      );
    }
    if (code.module) provideModule(loader.load(code.module));
    await main?.activate(tabext);
  });
}
