import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { Caller, ServiceTable } from "../extensions/frontend.ts";

/** Checks a value that an extension has sent. `what` starts the sentence that refuses it. */
export function fromExtension<Value>(
  schema: v.GenericSchema<unknown, Value>,
  value: unknown,
  what: string,
): Value {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  throw new TabextError("invalid", `${what}: ${describeIssue(result.issues[0])}.`);
}

/** Never quotes the value, which may be a secret. */
export function describeIssue(issue: v.BaseIssue<unknown>): string {
  const path = v.getDotPath(issue);
  const subject = path === null ? "it" : `"${path}"`;
  if (issue.type === "custom" && issue.input !== undefined) return `${subject} ${issue.message}`;
  if (issue.kind === "schema") {
    return issue.input === undefined
      ? `${subject} is missing`
      : `${subject} must be ${issue.expected}`;
  }
  if (issue.type === "max_length") {
    return `${subject} is longer than the limit of ${issue.requirement}`;
  }
  if (issue.type === "max_value") {
    return `${subject} is more than the limit of ${issue.requirement}`;
  }
  return issue.type === "check" ? issue.message : `${subject} is not valid`;
}

/** Every method that an extension can call. Nothing else crosses into the host. */
export class Services implements ServiceTable {
  readonly #methods = new Map<string, (params: unknown, caller: Caller) => unknown>();

  readonly add: ServiceTable["add"] = (method, schema, handler) => {
    this.#methods.set(method, (params, caller) =>
      handler(fromExtension(schema, params, `Wrong call of ${method}`), caller),
    );
  };

  async call(method: string, params: unknown, caller: Caller): Promise<unknown> {
    const handler = this.#methods.get(method);
    if (handler === undefined) throw new TabextError("not-found", `This Tabext has no ${method}.`);
    return handler(params, caller);
  }
}
