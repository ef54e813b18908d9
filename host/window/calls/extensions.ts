import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { Host } from "../../app/host.ts";
import { findCommand, runCommand } from "../../contributions/commands.ts";
import type { Extension } from "../../extensions/extension.ts";
import type { Effects, Surface } from "../../extensions/frontend.ts";
import { UnfitValue } from "../../extensions/options.ts";
import { describePermission } from "../../permissions/describe.ts";
import { readRecentUse } from "../../permissions/recent-use.ts";
import { fromExtension } from "../../services/table.ts";
import { uninstallPackage } from "../../tasks/install.ts";
import { listPermissions } from "../../tasks/permissions.ts";
import type { OptionsForm, PermissionEntry, PermissionUseEntry } from "../protocol/window.ts";
import type { Handlers } from "../server/page-link.ts";
import type { WindowContext } from "./context.ts";
import { hasButton } from "./overview.ts";

const MOST_SUGGESTIONS = 1000;

async function permissionsOf({ store }: Host, identifier: string): Promise<PermissionEntry[]> {
  const { permissions } = await listPermissions(store, identifier);
  return permissions.map(({ permission, description, revoked }) => ({
    permission,
    text: description,
    granted: !revoked,
  }));
}

async function recentUseOf(
  { store, registry }: Host,
  identifier: string,
): Promise<PermissionUseEntry[]> {
  const uses = await readRecentUse(store.dataFolder(identifier));
  return uses.map(({ permission, ...use }) => ({
    ...use,
    text: describePermission(permission, registry.installed),
  }));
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
function windowEffects({ dialogs }: Surface, open: Effects["open"]): Effects {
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
export function extensionCalls({ host, server, surface, open }: WindowContext): Handlers {
  const { store, registry } = host;
  return {
    permissions: ({ extension }) => permissionsOf(host, extension),
    recentUse: ({ extension }) => recentUseOf(host, extension),
    setPermission: ({ extension, permission, granted }) =>
      granted ? store.grant(extension, permission) : store.revoke(extension, permission),
    setEnabled: ({ extension, enabled }) => store.setEnabled(extension, enabled),
    uninstall: async ({ extension }) => void (await uninstallPackage(host, extension)),

    options: ({ extension }) => optionsFormOf(registry.get(extension)),
    async setOption({ extension, option, value }) {
      await (await registry.get(extension).allOptions()).set(option, value).catch(sayAtField);
      registry.changed.emit();
    },
    async suggestions({ extension, option }) {
      const answer = await registry
        .get(extension)
        .call("options.suggest", { id: option }, { patient: true });
      return fromExtension(v.array(v.string()), answer, "Its suggestions are not usable").slice(
        0,
        MOST_SUGGESTIONS,
      );
    },
    async runCommand({ extension, command }) {
      const invocation = { surface: await surface, effects: windowEffects(await surface, open) };
      const result = await runCommand(
        findCommand(registry, extension, command),
        { from: "window" },
        { invocation },
      );
      return {
        failed: result.failed ?? false,
        message: result.message ?? (result.failed ? "It failed." : "Done."),
      };
    },
    async actions() {
      const actions = await host.actions.list();
      return actions.map((action) => ({
        ...action,
        extension: registry.get(action.extension).owner.from,
      }));
    },

    async openView({ extension, view }) {
      const found = host.views.find(extension, view);
      return server.offerView(await found.extension.package.compileView(found));
    },
    viewRequest: async ({ extension, view, request }) =>
      host.views.request(extension, view, request, await surface),
  };
}
