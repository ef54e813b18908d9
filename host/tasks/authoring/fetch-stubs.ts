import { STATUS_CODES } from "node:http";
import * as v from "valibot";
import type { FetchedResponse } from "../../../sdk/protocol/resources.ts";
import type { Caller } from "../../extensions/frontend.ts";
import { requireHost } from "../../permissions/addresses.ts";
import { Services } from "../../services/table.ts";

export const Stub = v.object({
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

/** The real services, but for the addresses that a test has stubbed. */
export class StubbedServices extends Services {
  readonly stubs: Stub[] = [];
  readonly #real: Services;

  constructor(real: Services) {
    super();
    this.#real = real;
  }

  override async call(method: string, params: unknown, caller: Caller): Promise<unknown> {
    const url = method === "net.fetch" && v.is(Request, params) ? params.url : undefined;
    const stub = this.stubs.findLast((each) => url?.startsWith(each.url));
    if (!stub || !url) return this.#real.call(method, params, caller);
    requireHost(new URL(url), caller.extension);
    return responseOf(stub, url);
  }
}
