import type {
  ActionDefinition,
  ActionEffects,
  ActionHandler,
  ActionProvider,
  Actions,
} from "../api/actions.ts";
import { type JsonObject, TabextError } from "../api/common.ts";
import type { ActionDescription, Bridge, ProvidedActions } from "../protocol/index.ts";
import { asRichText } from "./environment.ts";

/** The host may still show what a provider made for one of the last few selections. */
const POPULATIONS_KEPT = 64;
const MAX_DEPTH = 8;

function createEffects(bridge: Bridge, run: number): ActionEffects {
  return {
    copy: (content, options) =>
      bridge.call("actions.copy", {
        run,
        content: asRichText(content),
        silent: options?.silent ?? false,
      }),
    perform: (command) => bridge.call("actions.perform", { run, command }),
    show: (text, style) => bridge.call("actions.show", { run, text, style }),
    setBar: (state) => bridge.call("actions.setBar", { run, state }),
    reveal: (path) => bridge.call("actions.reveal", { run, path }),
    runAppleScript: (script) => bridge.call("actions.runAppleScript", { run, script }),
    runShortcut: (name, input) => bridge.call("actions.runShortcut", { run, name, input }),
    share: (service, items) => bridge.call("actions.share", { run, service, items }),
  };
}

/** Gives each function a name that the host can call it by: its group, then its place. */
class Functions {
  readonly handlers = new Map<string, ActionHandler>();
  readonly providers = new Map<string, ActionProvider>();

  describe(actions: readonly ActionDefinition[], parent: string, depth = 0): ActionDescription[] {
    if (depth > MAX_DEPTH) {
      throw new TabextError("limit", `Submenus are nested more than ${MAX_DEPTH} deep.`);
    }
    return actions.map(({ run, submenu, regex, ...fields }, index) => {
      const name = `${parent}/${index}`;
      if (run) this.handlers.set(name, run);
      if (typeof submenu === "function") this.providers.set(name, submenu);
      return toJson({
        ...fields,
        regex: regex instanceof RegExp ? { source: regex.source, flags: regex.flags } : regex,
        handler: run && name,
        provider: typeof submenu === "function" ? name : undefined,
        submenu: typeof submenu === "object" ? this.describe(submenu, name, depth + 1) : undefined,
      });
    });
  }

  forget(group: string): void {
    for (const functions of [this.handlers, this.providers]) {
      for (const name of functions.keys()) if (name.startsWith(`${group}/`)) functions.delete(name);
    }
  }
}

/** Leaves out functions, which cannot cross the sandbox. */
function toJson(value: object): JsonObject {
  return JSON.parse(JSON.stringify(value));
}

function missing(name: string): never {
  throw new TabextError("not-found", `The extension registered no action "${name}".`);
}

export function createActions(bridge: Bridge): Actions {
  const functions = new Functions();
  let provided: ProvidedActions = { actions: [], options: [] };
  let populations = 0;

  bridge.handle("actions.describe", () => provided);

  bridge.handle("actions.populate", async ({ provider, context }) => {
    const actions = await (functions.providers.get(provider) ?? missing(provider))(context);
    populations += 1;
    functions.forget(`#${populations - POPULATIONS_KEPT}`);
    return functions.describe(actions, `#${populations}`);
  });

  bridge.handle("actions.run", async ({ run, handler, context }, signal) => {
    const runHandler = functions.handlers.get(handler) ?? missing(handler);
    const result = await runHandler({ ...context, effects: createEffects(bridge, run), signal });
    return typeof result === "string" ? result : undefined;
  });

  return {
    register(identifier, handler) {
      functions.handlers.set(identifier, handler);
      return {
        dispose() {
          if (functions.handlers.get(identifier) === handler) functions.handlers.delete(identifier);
        },
      };
    },

    provide(actions, extras) {
      const options = (extras?.options ?? []).map(toJson);
      if (typeof actions === "function") functions.providers.set("#", actions);
      const mine: ProvidedActions =
        typeof actions === "function"
          ? { actions: [], provider: "#", options }
          : { actions: functions.describe(actions, "#"), options };
      provided = mine;
      return {
        dispose() {
          if (provided !== mine) return;
          provided = { actions: [], options: [] };
          functions.providers.delete("#");
          functions.forget("#");
        },
      };
    },

    async authorize() {
      const { redirect } = await bridge.call("actions.listenForSignIn", {});
      return { redirect, open: (url) => bridge.call("actions.signIn", { url }) };
    },

    lexicon: {
      languages: () => bridge.callSync("actions.spellingLanguages", {}),
      misspellings: (text, language) => bridge.callSync("actions.misspellings", { text, language }),
      define: (term) => bridge.callSync("actions.define", { term }),
    },
  };
}
