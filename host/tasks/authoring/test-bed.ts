import { type RichText, TabextError } from "@tabext/sdk";
import { STATUS_CODES } from "node:http";
import * as v from "valibot";
import type { FetchedResponse } from "../../../sdk/protocol/index.ts";
import { findCommand, runCommand } from "../../contributions/commands.ts";
import type { Dialogs } from "../../extensions/dialogs.ts";
import type { Extension } from "../../extensions/extension.ts";
import { fromExtension, JsonValue } from "../../extensions/from-extension.ts";
import type { Frontend } from "../../extensions/frontend.ts";
import { requireHost } from "../../permissions/addresses.ts";
import type { ServiceTable } from "../../services/table.ts";
import { type ActingParts, runAction } from "../acting/run-action.ts";
import { complete, expand, NOT_AN_INSTANT, readInstant, type SearchParts } from "../expand.ts";

const MOST_COMPLETIONS = 1000;

const Expand = v.object({
  text: v.string(),
  template: v.boolean(),
  clipboard: v.optional(v.string()),
  now: v.optional(v.string()),
  fill: v.optional(v.record(v.string(), v.string()), {}),
});
const Complete = v.object({ query: v.string() });
const RunAction = v.object({ text: v.string(), action: v.optional(v.string()) });
const RunCommand = v.object({ id: v.string(), input: v.optional(JsonValue) });
const SetOption = v.object({ id: v.string(), value: v.union([v.string(), v.boolean()]) });

const Stub = v.object({
  url: v.string(),
  status: v.optional(v.number(), 200),
  headers: v.optional(v.record(v.string(), v.string()), {}),
  body: v.optional(v.unknown(), ""),
});
type Stub = v.InferOutput<typeof Stub>;

const Request = v.object({ url: v.pipe(v.string(), v.url()) });

function responseOf({ status, headers, body }: Stub, url: string): FetchedResponse {
  const isText = typeof body === "string";
  const named = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  return {
    url,
    status,
    statusText: STATUS_CODES[status] ?? "",
    headers: {
      "content-type": isText ? "text/plain" : "application/json",
      ...Object.fromEntries(named),
    },
    body: Buffer.from(isText ? body : JSON.stringify(body)),
  };
}

/** Answers the addresses that a test has put in `stubs`. The others are really fetched. */
function stubFetches(services: ServiceTable, stubs: readonly Stub[]): void {
  services.stub("net.fetch", (params, { extension }) => {
    const url = v.is(Request, params) ? params.url : undefined;
    const stub = stubs.findLast((each) => url?.startsWith(each.url));
    if (!stub || !url) return undefined;
    requireHost(new URL(url), extension);
    return responseOf(stub, url);
  });
}

/** A user who agrees to everything, and whose clipboard is not the real one. */
export class TestUser implements Frontend {
  readonly dialogs: Dialogs;
  readonly #fill = new Map<string, string>();
  #clipboard: RichText = { text: "" };

  constructor(
    dialogsWith: (answers: { yes: boolean; fill: ReadonlyMap<string, string> }) => Dialogs,
  ) {
    this.dialogs = dialogsWith({ yes: true, fill: this.#fill });
  }

  prepare(clipboard: string, fill: Record<string, string>): void {
    this.#clipboard = { text: clipboard };
    this.#fill.clear();
    for (const [label, value] of Object.entries(fill)) this.#fill.set(label, value);
  }

  async readClipboard(): Promise<RichText> {
    return this.#clipboard;
  }

  async writeClipboard(content: RichText): Promise<void> {
    this.#clipboard = content;
  }
}

export interface TestParts extends SearchParts, ActingParts {
  services: ServiceTable;
  user: TestUser;
}

/** Serves one test's calls to `@tabext/sdk/testing`, with the code behind the real commands. */
export class TestBed {
  readonly #parts: TestParts;
  readonly #extension: Extension;
  readonly #log: (text: string) => void;
  readonly #stubs: Stub[] = [];

  constructor(parts: TestParts, extension: Extension, log: (text: string) => void) {
    this.#parts = parts;
    this.#extension = extension;
    this.#log = log;
    stubFetches(parts.services, this.#stubs);
  }

  async serve(name: string, input: unknown): Promise<unknown> {
    const read = <Value>(schema: v.GenericSchema<unknown, Value>): Value =>
      fromExtension(schema, input, `Wrong call of ${name}`);
    switch (name) {
      case "expand":
        return this.#expand(read(Expand));
      case "complete":
        return this.#complete(read(Complete).query);
      case "runAction":
        return runAction(this.#parts, this.#extension, read(RunAction));
      case "runCommand":
        return this.#runCommand(read(RunCommand));
      case "setOption":
        return this.#setOption(read(SetOption));
      case "stubFetch":
        return void this.#stubs.push(read(Stub));
      default:
        throw new TabextError("not-found", `The testing kit has no ${name}.`);
    }
  }

  async #expand({
    text,
    template,
    now,
    clipboard,
    fill,
  }: v.InferOutput<typeof Expand>): Promise<string> {
    this.#parts.user.prepare(clipboard ?? "", fill);
    const flags = { template, now: now === undefined ? undefined : readInstant(now) };
    if (now !== undefined && !flags.now) throw new TabextError("invalid", NOT_AN_INSTANT);
    const result = await expand(this.#parts, text, flags);
    result.warnings.forEach(this.#log);
    return result.text;
  }

  async #complete(query: string): Promise<unknown> {
    const result = await complete(this.#parts, query, { limit: MOST_COMPLETIONS });
    result.warnings.forEach(this.#log);
    return result.completions;
  }

  #runCommand({ id, input }: v.InferOutput<typeof RunCommand>): Promise<unknown> {
    const command = findCommand(this.#parts.registry, this.#extension.identifier, id);
    return runCommand(command, { from: "cli", input });
  }

  async #setOption({ id, value }: v.InferOutput<typeof SetOption>): Promise<void> {
    (await this.#extension.allOptions()).override(id, value);
    await this.#extension.tell("options.changed", undefined);
  }
}
