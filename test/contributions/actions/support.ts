import { onTestFinished } from "vitest";
import { openHost } from "../../../host/app/host.ts";
import { atTerminal } from "../../../host/cli/terminal.ts";
import { loadPackage } from "../../../host/packages/load.ts";
import { runAction } from "../../../host/tasks/acting/run-action.ts";
import { testUser } from "../../support/user.ts";

/** A real host with one package, whose actions run on a recording. */
export async function withPackage(files, { name = "Test.popclipext", path, ...hostOptions } = {}) {
  const user = testUser();
  const folder = user.folder(name, files);
  const host = await openHost(
    atTerminal({ home: user.home, quiet: true, clipboard: "", ...hostOptions }),
  );
  onTestFinished(() => host.close());
  const extension = await host.registry.adopt(
    await loadPackage(path ?? folder),
    user.folder("data"),
  );
  const selected = (text) => ({ text, editable: true, app: undefined, page: undefined });
  return {
    user,
    folder,
    host,
    extension,
    /** Gives each effect as `type: value`. */
    async run(text, request = {}) {
      const effects = await runAction(host, extension, { text, ...request });
      return effects.map(({ type, value }) => `${type}: ${value}`);
    },
    async titles(text) {
      const offers = await host.actions.offer(selected(text));
      return offers.filter((offer) => offer.extension === extension).map(({ title }) => title);
    },
  };
}

export const config = (fields) => ({ "Config.json": { name: "Test", ...fields } });

/** A package with an action for each entry, identified by its key. */
export function withActions(actions, { fields = {}, files = {}, ...options } = {}) {
  const list = Object.entries(actions).map(([identifier, action]) => ({ identifier, ...action }));
  return withPackage({ ...config({ ...fields, actions: list }), ...files }, options);
}
