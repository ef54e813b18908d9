import { type CommandDeclaration, decodeText } from "@tabext/sdk";
import { INHERITED_KEYS } from "../../../sdk/popclip/format/keys.ts";
import { type ActionSet, behaviorPermission, flattenActions, scriptsOf } from "../action.ts";
import type { Dictionary } from "../manifest/document.ts";
import { Fields } from "./fields.ts";
import { type ActionOrigin, readAction } from "./read-action.ts";
import { type ReadContext, readFile, readShell } from "./read-behavior.ts";
import { codePermissions, readScriptFiles } from "./scripts.ts";

const MAX_ACTIONS = 1000;
const MODULE_KEY_BUILD = 3785;
const NEWEST_POPCLIP_BUILD = 6159;

const ENTITLEMENTS = ["network", "dynamic", "script"];
const MACOS_CALL = /\bpopclip\.(share|runShortcut|runAppleScript(File)?)\b/;

const SIGN_IN_COMMANDS: CommandDeclaration[] = [
  { id: "sign-in", title: "Sign in" },
  { id: "sign-out", title: "Sign out" },
];

export interface ReadActions {
  actions: ActionSet;
  /** What its actions need, whether or not the config lists it. */
  permissions: string[];
  /** Served by its PopClip module. */
  commands: CommandDeclaration[];
}

function readEntitlements(root: Fields): string[] {
  const entitlements = root.texts("entitlements");
  for (const name of entitlements.filter((each) => !ENTITLEMENTS.includes(each))) {
    root.warn("entitlements", `"${name}" is no entitlement, and is ignored.`);
  }
  // PopClip's rule: such code sees every selection unasked.
  const outward = entitlements.find((name) => name === "network" || name === "script");
  if (outward && entitlements.includes("dynamic")) {
    root.fail("entitlements", `The entitlements "dynamic" and "${outward}" exclude each other.`);
  }
  return entitlements;
}

function actionFields(root: Fields): Fields[] {
  const { identifier: _identifier, submenu, ...fallback } = root.own;
  const listed = [...root.children("action", fallback), ...root.children("actions", fallback)];
  if (submenu && listed.length > 0) {
    root.fail("submenu", 'A "submenu" at the top level excludes "action" and "actions".');
  }
  return listed.length > 0 ? listed : [root];
}

export function checkActionCount(root: Fields, list: ActionSet["list"]): void {
  if (flattenActions(list).length <= MAX_ACTIONS) return;
  root.fail("actions", `A package may have at most ${MAX_ACTIONS} actions.`);
}

function readList(root: Fields, origin: ActionOrigin): ActionSet["list"] {
  const fields = actionFields(root);
  const list = fields.map((each) => readAction(each, origin));
  checkActionCount(root, list);
  if (fields[0] !== root) return list;
  // The top level is an action only if it does or shows something.
  return list.filter(
    (top) => top.behavior ?? top.submenu ?? top.before ?? top.after ?? root.get("title"),
  );
}

/** Before the key `module` came, a `javascript file` that exported actions was one. */
function readModule(root: Fields, origin: ActionOrigin): string | undefined {
  if (root.text("module")) return readFile(root, "module", origin);
  const isOld = (origin.popclipVersion ?? Infinity) < MODULE_KEY_BUILD;
  if (!isOld || !root.text("javascript file")) return undefined;
  const file = readFile(root, "javascript file", origin);
  const source = decodeText(origin.files.get(file)?.content ?? new Uint8Array());
  return /\b(exports\.actions?|module\.exports)\s*=|^define(Extension)?\(/m.test(source)
    ? file
    : undefined;
}

/** All the JavaScript that a package could run, as one text to search. */
function readCode(root: Fields, actions: ActionSet, context: ReadContext): string {
  const scripts = scriptsOf(actions);
  if (scripts.length === 0) return "";
  const inline = scripts.flatMap((script) => ("source" in script ? [script.source] : []));
  const files = root.parse("module", () => readScriptFiles(context.files, actions));
  return [...inline, ...files.values()].join("\n");
}

/** Reads the actions of a config whose keys have been normalised. */
export function readActions(config: Dictionary, context: ReadContext): ReadActions {
  const root = new Fields(config, [], {}, context);
  const entitlements = readEntitlements(root);
  const version = config["popclip version"];
  if (Number(version) > NEWEST_POPCLIP_BUILD) {
    const known = `Tabext follows build ${NEWEST_POPCLIP_BUILD}`;
    root.warn("popclip version", `It is for a newer PopClip (${known}), and may not work.`);
  }
  const origin: ActionOrigin = {
    ...context,
    popclipVersion: typeof version === "number" ? version : undefined,
    fromCode: false,
  };

  const module = readModule(root, origin);
  const isDynamic = entitlements.includes("dynamic");
  const defaults = Object.fromEntries(
    Object.entries(config).filter(([key]) => INHERITED_KEYS.includes(key)),
  );
  const actions: ActionSet = {
    list: module ? [] : readList(root, origin),
    provided: module || (isDynamic && context.main) ? { module, defaults, isDynamic } : undefined,
    popclipVersion: origin.popclipVersion,
    showsText: config["show as"] === "text",
  };
  if (root.text("options script file")) {
    const interpreterKey = "options script interpreter";
    actions.signInScript = readShell(root, "options script file", origin, interpreterKey);
  }

  const code = readCode(root, actions, context);
  actions.codeNeedsMacos = MACOS_CALL.test(code);
  const behaviors = [
    ...flattenActions(actions.list).map((each) => each.behavior),
    actions.signInScript,
  ];
  const permissions = new Set([
    ...behaviors.flatMap((each) => (each && behaviorPermission(each)) ?? []),
    ...codePermissions(code, entitlements),
  ]);
  const commands = module && permissions.has("secrets") ? SIGN_IN_COMMANDS : [];
  return { actions, permissions: [...permissions].sort(), commands };
}
