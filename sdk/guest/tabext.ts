import type { ExtensionInfo, Tabext } from "../api/tabext.ts";
import type { Bridge } from "../protocol/bridge.ts";
import { createActions } from "./actions.ts";
import { createCommands, createMacros, createViews } from "./contributions.ts";
import {
  createClipboard,
  createConfig,
  createDesktop,
  createOptions,
  createProjects,
  createUi,
} from "./environment.ts";
import { createResources } from "./resources/index.ts";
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
    options: createOptions(bridge),
    ui: createUi(bridge),
    config: createConfig(bridge),
    projects: createProjects(bridge),
    clipboard: createClipboard(bridge),
    desktop: createDesktop(bridge),
    ...createResources(bridge),
  };
}
