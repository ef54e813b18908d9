import type { CommandDeclaration } from "@tabext/sdk";
import type { Configuration } from "../../config/configuration.ts";
import type { HotkeyTable } from "../../contributions/hotkeys.ts";
import type { Views } from "../../contributions/views.ts";
import type { Problems } from "../../extensions/problems.ts";
import type { Registry } from "../../extensions/registry.ts";
import { drawableIcon } from "../../packages/icons.ts";
import type { Package } from "../../packages/package.ts";
import type { Onboarding } from "../onboarding.ts";
import type { ExtensionEntry, HotkeyEntry, Overview, ViewEntry } from "../protocol/window.ts";
import type { Status } from "../status.ts";

const DEFAULT_VIEW_ORDER = 1000;

export interface OverviewParts {
  registry: Registry;
  configuration: Configuration;
  problems: Problems;
  views: Views;
  hotkeys: HotkeyTable;
  status: Status;
  onboarding: Onboarding;
}

/** A command gets a button when it asks for one, or when nothing else could run it. */
export function hasButton({ button, hotkey, cli, shared }: CommandDeclaration): boolean {
  return button !== undefined || !(hotkey || cli || shared);
}

export function extensionEntry(own: Package & { enabled?: boolean }): ExtensionEntry {
  const { identifier, name, version, description, icon, options, commands, actions } = own.manifest;
  const { official, signature, publisher, enabled = false } = own;
  return {
    identifier,
    name,
    version,
    description,
    official,
    signature,
    publisher,
    enabled,
    inSettings: own.manifest.inSettings ?? false,
    icon: drawableIcon(icon, own),
    // A module declares its options in its code.
    hasOptions:
      actions.provided?.module !== undefined ||
      options.some(({ hidden }) => !hidden) ||
      commands.some(hasButton),
  };
}

function viewEntries(parts: OverviewParts): ViewEntry[] {
  return parts.views
    .list()
    .sort((one, other) => (one.order ?? DEFAULT_VIEW_ORDER) - (other.order ?? DEFAULT_VIEW_ORDER))
    .map(({ extension, id, title, icon, place = "main" }) => ({
      extension: extension.identifier,
      id,
      title,
      icon: drawableIcon(icon, extension.package),
      place,
      revision: extension.package.revision,
    }));
}

function hotkeyEntries(parts: OverviewParts): HotkeyEntry[] {
  return parts.hotkeys.all.map(({ names: [fullName = ""], chosen, title, written }) => ({
    id: chosen ?? fullName,
    title,
    combo: written,
    isDefault: chosen === undefined,
  }));
}

export async function overviewOf(parts: OverviewParts): Promise<Overview> {
  const { configuration, status, onboarding } = parts;
  await onboarding.loaded;
  const state = status.paused ? "paused" : "running";
  const surfaces = status.desktop?.ui.surfaces;
  const outage = status.desktop && status.outage;
  return {
    trigger: configuration.trigger,
    settings: { ...configuration.settings },
    configPath: configuration.user.path,
    hotkeys: hotkeyEntries(parts),
    views: viewEntries(parts),
    extensions: parts.registry.installed.map(extensionEntry),
    problems: [
      ...(outage
        ? [{ severity: "error", message: outage, from: "Tabext", extension: undefined } as const]
        : []),
      ...parts.problems.all(),
    ],
    desktop: status.desktop ? state : "absent",
    welcomed: onboarding.welcomed,
    needsSetup: onboarding.needsSetup,
    hasGlass: !surfaces || surfaces.display?.glassOpacity !== undefined,
  };
}
