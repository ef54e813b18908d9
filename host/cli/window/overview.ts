import type { CommandDeclaration } from "@tabext/sdk";
import { BAR_HOTKEY } from "../../controller/bar-hotkey.ts";
import { listCommands } from "../../extensions/commands.ts";
import { drawableIcon } from "../../extensions/actions/icons.ts";
import type { Host } from "../../extensions/host.ts";
import type { Package } from "../../packages/manifest.ts";
import type { ExtensionEntry, HotkeyEntry, Overview, ViewEntry } from "../../ui/protocol/window.ts";
import type { WindowContext } from "./context.ts";

const DEFAULT_VIEW_ORDER = 1000;

/** A command gets a button when it asks for one, or when nothing else could run it. */
export function hasButton({ button, hotkey, cli, shared }: CommandDeclaration): boolean {
  return button !== undefined || !(hotkey || cli || shared);
}

export function extensionEntry(own: Package & { enabled?: boolean }): ExtensionEntry {
  const { identifier, name, version, description, icon, options, commands, format } = own.manifest;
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
    icon: drawableIcon(icon, own),
    // A PopClip module declares its options in its code.
    hasOptions:
      format === "popclip" || options.some(({ hidden }) => !hidden) || commands.some(hasButton),
  };
}

function viewEntries(host: Host): ViewEntry[] {
  return host.views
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

function hotkeyEntries({ registry, configuration }: Host): HotkeyEntry[] {
  const { hotkeys } = configuration.settings;
  const bar = { names: ["bar"], title: "Open the action bar", hotkey: BAR_HOTKEY };
  const commands = listCommands(registry).map(({ extension, id, title, hotkey }) => ({
    names: [`${extension.identifier}/${id}`, id],
    title,
    hotkey,
  }));
  return [bar, ...commands].flatMap(({ names, title, hotkey }) => {
    const chosen = names.find((name) => Object.hasOwn(hotkeys, name));
    const combo = chosen === undefined ? hotkey : hotkeys[chosen];
    const id = chosen ?? names[0];
    return combo === undefined || !id ? [] : { id, title, combo, isDefault: !chosen };
  });
}

export async function overviewOf({
  host,
  status,
  shell,
  onboarding,
}: WindowContext): Promise<Overview> {
  await onboarding.loaded;
  const { configuration } = host;
  const state = status.paused ? "paused" : "running";
  const outage = status.desktop && status.outage;
  return {
    trigger: configuration.trigger,
    settings: { ...configuration.settings },
    configPath: configuration.user.path,
    hotkeys: hotkeyEntries(host),
    views: viewEntries(host),
    extensions: host.registry.installed.map(extensionEntry),
    problems: [
      ...(outage
        ? [{ severity: "error", message: outage, from: "Tabext", extension: undefined } as const]
        : []),
      ...host.problems.all(),
    ],
    desktop: status.desktop ? state : "absent",
    welcomed: onboarding.welcomed,
    needsSetup: onboarding.needsSetup,
    hasGlass: shell?.display.translucent ?? true,
  };
}
