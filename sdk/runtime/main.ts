// The first code in each isolate.
import { createTabext } from "../guest/tabext.ts";
import { type Extension, type ExtensionInfo, TabextError } from "../index.ts";
import type { Bridge } from "../protocol/index.ts";
import { createConsole } from "./globals/console.ts";
import { createCrypto } from "./globals/crypto.ts";
import { installGlobals } from "./globals/index.ts";
import { Timers } from "./globals/timers.ts";
import { failureWithStack, GuestBridge } from "./guest-bridge.ts";
import { ACTIVATE, type Inside, type Outside, type Report, SCRIPT_NAME } from "./messages.ts";
import { Modules } from "./modules.ts";
import { pack } from "./wire.ts";

function extensionOf(exports: unknown): Extension {
  const exported = exports as { default?: Partial<Extension> } & Partial<Extension>;
  const extension = exported?.default ?? exported;
  if (typeof extension?.activate === "function") return extension as Extension;
  throw new TabextError("invalid", "The main file must `export default defineExtension(…)`.");
}

export function startRuntime(outside: Outside): Inside {
  const report = (message: Report): void => outside.send(pack(message));
  const bridge = new GuestBridge(outside);
  const modules = new Modules(bridge);
  const timers = new Timers(outside.wakeIn, (error) =>
    report({ type: "uncaught", failure: failureWithStack(error) }),
  );

  installGlobals(modules, {
    ...timers.globals(),
    console: createConsole((level, text) => report({ type: "log", level, text })),
    crypto: createCrypto(outside.randomBytes),
  });

  bridge.handle(ACTIVATE, async ({ info, code }: { info: ExtensionInfo; code: string }) => {
    const tabext = createTabext(bridge as Bridge, info);
    await extensionOf(modules.run(code, SCRIPT_NAME)).activate(tabext);
  });

  return {
    receive: (text, bytes) => bridge.receive({ text, bytes }),
    wake: () => timers.runNext(),
  };
}
