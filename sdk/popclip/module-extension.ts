import {
  type ActionDefinition,
  type ActionProvider,
  type JsonObject,
  TabextError,
} from "@tabext/sdk";
import { asHandler, populate, type ScriptFunction } from "./calls.ts";
import { INHERITED_KEYS } from "./format/keys.ts";
import { inputOf } from "./input.ts";
import { explain, session } from "./session.ts";
import { type Auth, signIn, signOut } from "./sign-in.ts";

type Fields = Record<string, unknown>;

const fold = (key: string): string => key.toLowerCase().replace(/[\s_-]/g, "");
const ACTION_KEYS = new Map(
  [...INHERITED_KEYS, "identifier", "separator"].map((key) => [fold(key), key]),
);

/** The keys that describe an action, in one spelling. Anything else that is exported is a stray. */
function actionFields(source: object): Fields {
  return Object.fromEntries(
    Object.entries(source).flatMap(([written, value]) => {
      const key = ACTION_KEYS.get(fold(written));
      return key && value !== undefined && typeof value !== "function" ? [[key, value]] : [];
    }),
  );
}

function toDefinition(
  action: Fields | ScriptFunction,
  defaults: Fields,
  input?: object,
): ActionDefinition {
  const { code = action, submenu } = action as Fields;
  return {
    ...defaults,
    ...actionFields(action),
    run: typeof code === "function" ? asHandler(code.bind(action), input) : undefined,
    submenu: submenu ? toActions(submenu, {}, input) : undefined,
  };
}

function toDefinitions(actions: unknown, defaults: Fields, input?: object): ActionDefinition[] {
  const listed = [actions].flat().filter(Boolean) as Fields[];
  return listed.map((action) => toDefinition(action, defaults, input));
}

/** A function in place of a list is a population function. */
function toActions(
  actions: unknown,
  defaults: Fields,
  input?: object,
): ActionDefinition[] | ActionProvider {
  if (typeof actions !== "function") return toDefinitions(actions, defaults, input);
  return async (context) => {
    const own = inputOf(context);
    return toDefinitions(await populate(actions as ScriptFunction, own, context), defaults, own);
  };
}

function topLevelActions(extension: Fields): ActionDefinition[] | ActionProvider {
  const { action, actions, submenu } = extension;
  const { icon: _staticOnly, ...defaults } = actionFields(extension);
  if (submenu) return [toDefinition({ submenu }, defaults)];
  return typeof actions === "function"
    ? toActions(actions, defaults)
    : toDefinitions([action, actions].flat(), defaults);
}

/** Hands a module's actions, options and sign-in to the SDK. */
export function provideModule(exported: unknown): void {
  const { actions, commands } = session.tabext;
  const named: Fields = Object(exported);
  const extension: Fields = { ...named, ...Object(named["default"]) };
  if (extension["identifier"] !== undefined) {
    throw new TabextError(
      "invalid",
      'A module cannot export "identifier": it belongs in the config.',
    );
  }
  const options = Array.isArray(extension["options"]) ? (extension["options"] as JsonObject[]) : [];
  actions.provide(topLevelActions(extension), { options });

  if (!session.permissions.includes("secrets")) return;
  commands.register("sign-out", signOut);
  commands.register("sign-in", async () => {
    const auth = extension["auth"];
    if (typeof auth !== "function") throw new TabextError("not-found", "It has no sign-in.");
    return signIn(auth as Auth).catch((error) => Promise.reject(explain(error)));
  });
}
