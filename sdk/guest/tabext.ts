import type { ExtensionInfo, Tabext } from "../api/tabext.ts";
import type { Bridge } from "../protocol/index.ts";
import { createActions } from "./actions.ts";
import { createCommands, createMacros, createViews } from "./contributions.ts";
import { createEnvironment } from "./environment.ts";
import { createResources } from "./resources.ts";
import { createSources } from "./sources.ts";

/** The SDK inside an isolate. It holds no power of its own: the host checks every call. */
export function createTabext(bridge: Bridge, extension: ExtensionInfo): Tabext {
  return {
    extension,
    sources: createSources(bridge),
    macros: createMacros(bridge),
    actions: createActions(bridge),
    commands: createCommands(bridge),
    views: createViews(bridge),
    ...createEnvironment(bridge),
    ...createResources(bridge),
  };
}
