import {
  type ArgumentPart,
  codeOf,
  type ListedMacro,
  type MacroResult,
  messageOf,
  TabextError,
} from "@tabext/sdk";
import * as v from "valibot";
import { withDeadline } from "../../base/time-limits.ts";
import type { Call, Node, Owner } from "../../engine/templates/link.ts";
import type { Extension } from "../../extensions/extension.ts";
import { FieldValue, fromExtension, Message, Name } from "../../extensions/from-extension.ts";
import type { Frontend } from "../../extensions/frontend.ts";
import type { Registry } from "../../extensions/registry.ts";
import { mayLearnTyping } from "../../permissions/implied.ts";
import { hasPermission } from "../../permissions/permission.ts";
import { recordUse } from "../../permissions/recent-use.ts";
import { denial, describeDenial, requirePermission } from "../../permissions/require.ts";
import type { ProjectTrust } from "../project-trust.ts";
import { type MacroLibrary, THE_USER } from "./library.ts";

/** What running a template takes. */
export interface MacroParts {
  registry: Registry;
  library: MacroLibrary;
  trust: ProjectTrust;
}

const SECONDS = { preview: 3, withNothingToWaitFor: 10, other: 300 };

const ResultSchema = v.union([
  v.undefined(),
  v.string(),
  v.pipe(v.number(), v.transform(String)),
  v.object({ text: v.string(), warning: v.optional(Message) }),
  v.object({ keys: Name }),
  v.object({ field: FieldValue }),
]);

/** A macro that failed, with the extension whose fault it is. */
export class MacroError extends TabextError {
  readonly extension: string;

  constructor(error: unknown, call: Call, extensionName: string) {
    const cause = messageOf(error);
    const who = cause.includes(extensionName) ? "" : ` of ${extensionName}`;
    super(
      error instanceof TabextError ? error.code : "failed",
      `{${call.macro.name}}${who} failed: ${cause}`,
    );
    this.extension = call.macro.extension;
    if (error instanceof Error && error.stack) this.stack = error.stack;
  }
}

export function holdsTypedText(nodes: readonly Node[]): boolean {
  return nodes.some((node) =>
    node.type === "call"
      ? holdsTypedText(node.argument ?? [])
      : node.type === "text" && node.kind === "typed",
  );
}

/** Throws unless a template's owner has a permission. The user's own templates have them all. */
export function requireOfOwner(parts: MacroParts, owner: Owner, permission: string): void {
  if (owner.extension === THE_USER) return;
  const extension = parts.registry.get(owner.extension);
  if (hasPermission(extension.permissions(), "macros")) return;
  const reliedOnMacros =
    extension.package.revoked.includes("macros") &&
    !hasPermission(extension.permissions(), permission);
  requirePermission(extension, reliedOnMacros ? "macros" : permission);
}

/** Throws unless the macro's extension has asked for `typing`, or the template's owner has it. */
export function requireTyping(parts: MacroParts, macro: ListedMacro, owner: Owner): void {
  const extension = parts.registry.get(macro.extension);
  if (mayLearnTyping(extension.package)) return;
  try {
    requireOfOwner(parts, owner, "typing");
  } catch (error) {
    throw extension.package.revoked.includes("typing") ? denial(extension, "typing") : error;
  }
}

/**
 * A macro that declares no `needs` is taken to use all its extension's permissions. Those that are
 * revoked there it cannot use, so they stop it only if it tries.
 */
function isOnlyPresumed(extension: Extension, macro: ListedMacro, permission: string): boolean {
  const { manifest, revoked } = extension.package;
  const declared = manifest.macros.find(({ name }) => name === macro.name);
  return declared?.needs === undefined && revoked.includes(permission);
}

/** Throws if a project's template has yet to be trusted. `deed` is what it wants to do. */
export function requireTrust(parts: MacroParts, { projectTemplate }: Owner, deed: string): void {
  if (projectTemplate === undefined || parts.trust.covers(projectTemplate)) return;
  throw new TabextError("denied", `The project's snippet ${deed}, which ${parts.trust.advice()}`);
}

/** Throws unless the template, and each one that includes it, may use the macro. */
export function authorize(parts: MacroParts, call: Call): void {
  const { macro, owner, argument = [] } = call;
  const { needs = [] } = macro;
  if (needs.length > 0) requireTrust(parts, owner, `uses {${macro.name}}`);
  if (owner.includedBy) authorize(parts, { ...call, owner: owner.includedBy, argument: [] });
  // Else a pack's regular expression could hand it all that is typed.
  if (holdsTypedText(argument)) requireOfOwner(parts, owner, "macros");
  if (macro.extension === owner.extension) return;
  const extension = parts.registry.get(macro.extension);
  for (const permission of needs) {
    if (!isOnlyPresumed(extension, macro, permission)) requireOfOwner(parts, owner, permission);
  }
}

export interface Occasion {
  frontend: Frontend;
  now: Date;
  preview: boolean;
  signal: AbortSignal;
  /** The clipboard's text when the trigger fired. */
  clipboard(): Promise<string>;
}

/** Runs a macro that {@link authorize} has passed. */
export async function runMacro(
  parts: MacroParts,
  call: Call,
  argument: readonly ArgumentPart[],
  { frontend, now, preview, signal, clipboard }: Occasion,
): Promise<MacroResult> {
  const { name, needs = [] } = call.macro;
  const extension = parts.registry.get(call.macro.extension);
  const who = extension.owner.from;
  const patience =
    extension.permissions().length === 0 ? SECONDS.withNothingToWaitFor : SECONDS.other;
  const clipboardDenial = isOnlyPresumed(extension, call.macro, "clipboard")
    ? describeDenial(extension, "clipboard")
    : undefined;
  try {
    const readsClipboard = needs.includes("clipboard") && clipboardDenial === undefined;
    if (readsClipboard) requirePermission(extension, "clipboard");
    const request = {
      name,
      parts: argument,
      spelling: call.spelling,
      now: now.getTime(),
      preview,
      clipboardDenial,
    };
    const params = { ...request, clipboard: readsClipboard ? await clipboard() : undefined };
    const answer = await withDeadline(
      { seconds: preview ? SECONDS.preview : patience, who, signal },
      (deadline) =>
        extension.call("macros.run", params, {
          signal: deadline,
          invocation: preview ? undefined : { frontend },
        }),
    );
    const result = fromExtension(ResultSchema, answer, "Its result is not usable");
    if (typeof result === "object" && "keys" in result) requirePermission(extension, "keys");
    return result;
  } catch (error) {
    if (messageOf(error) === clipboardDenial) recordUse(extension.dataFolder, "clipboard", false);
    throw codeOf(error) === "cancelled" && signal.aborted
      ? error
      : new MacroError(error, call, who);
  }
}
