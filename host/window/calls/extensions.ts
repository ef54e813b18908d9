import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { ActionService } from "../../contributions/actions/action-service.ts";
import { findCommand, runCommand } from "../../contributions/commands.ts";
import type { Views } from "../../contributions/views.ts";
import type { Extension } from "../../extensions/extension.ts";
import { fromExtension } from "../../extensions/from-extension.ts";
import type { Effects, Frontend } from "../../extensions/frontend.ts";
import { UnfitValue } from "../../extensions/options.ts";
import type { Registry } from "../../extensions/registry.ts";
import { type Installed, uninstallPackage } from "../../tasks/install.ts";
import { optionsOf } from "../../tasks/options.ts";
import { changePermissions, listPermissions } from "../../tasks/permissions.ts";
import type { OptionsForm } from "../protocol/window.ts";
import type { Handlers } from "../server/page-link.ts";
import type { UiServer } from "../server/server.ts";
import { hasButton } from "./overview.ts";

const MOST_SUGGESTIONS = 1000;

export interface ExtensionCallParts extends Installed {
  registry: Registry;
  actions: ActionService;
  views: Views;
  server: UiServer;
}

async function optionsFormOf(extension: Extension): Promise<OptionsForm> {
  const store = await extension.allOptions();
  const [values, options] = [await store.withoutSecrets(), store.declarations];
  const buttons = extension.package.manifest.commands
    .filter(hasButton)
    .map(({ id, title, button }) => ({ command: id, title, option: button }));
  return { values, options, buttons };
}

/** At its own field, an option needs no name. */
function sayAtField(error: unknown): never {
  throw error instanceof UnfitValue
    ? new TabextError("invalid", `It must be ${error.allowed}.`)
    : error;
}

/** A button's command may open a page, to sign in, but there is no app in front to act on. */
function windowEffects({ dialogs }: Frontend, open: Effects["open"]): Effects {
  const refuse = (): Promise<never> =>
    Promise.reject(new TabextError("unavailable", "This command needs an app to work in."));
  return {
    open,
    show: async (text) => dialogs.notify({ severity: "info", title: "Result", message: "", text }),
    paste: refuse,
    pressKeys: refuse,
    perform: refuse,
    readField: refuse,
    replaceField: refuse,
    openPalette: refuse,
  };
}

/** The calls behind the Extensions page, and behind extensions' own views. */
export function extensionCalls(
  parts: ExtensionCallParts,
  frontend: Promise<Frontend>,
  open: Effects["open"],
): Handlers {
  const { store, registry, server } = parts;
  return {
    permissions: async ({ extension }) => (await listPermissions(store, extension)).permissions,
    recentUse: async ({ extension }) => (await listPermissions(store, extension)).recentUse,
    setPermission: ({ extension, permission, granted }) =>
      changePermissions(store, extension, { [granted ? "grant" : "revoke"]: [permission] }),
    setEnabled: ({ extension, enabled }) => store.setEnabled(extension, enabled),
    uninstall: async ({ extension }) => void (await uninstallPackage(parts, extension)),

    options: ({ extension }) => optionsFormOf(registry.get(extension)),
    async setOption({ extension, option, value }) {
      await (await optionsOf(parts, extension)).set(option, value).catch(sayAtField);
      registry.changed.emit();
    },
    async suggestions({ extension, option }) {
      const answer = await registry
        .get(extension)
        .call("options.suggest", { id: option }, { patient: true });
      const all = fromExtension(v.array(v.string()), answer, "Its suggestions are not usable");
      return all.slice(0, MOST_SUGGESTIONS);
    },
    async runCommand({ extension, command }) {
      const invocation = { frontend: await frontend, effects: windowEffects(await frontend, open) };
      const found = findCommand(registry, extension, command);
      const { failed = false, message } = await runCommand(
        found,
        { from: "window" },
        { invocation },
      );
      return { failed, message: message ?? (failed ? "It failed." : "Done.") };
    },
    async actions() {
      const actions = await parts.actions.list();
      return actions.map((action) => ({
        ...action,
        extension: registry.get(action.extension).owner.from,
      }));
    },

    async openView({ extension, view }) {
      const found = parts.views.find(extension, view);
      return server.offerView(await found.extension.package.compileView(found));
    },
    viewRequest: async ({ extension, view, request }) =>
      parts.views.request(extension, view, request, await frontend),
  };
}
