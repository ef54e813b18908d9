import { STATUS_CODES } from "node:http";
import * as v from "valibot";
import type { FetchedResponse } from "../../../sdk/protocol/index.ts";
import { requireHost } from "../../permissions/addresses.ts";
import type { ServiceTable } from "../../services/table.ts";

export const Stub = v.object({
  url: v.string(),
  status: v.optional(v.number(), 200),
  headers: v.optional(v.record(v.string(), v.string()), {}),
  body: v.optional(v.unknown(), ""),
});
export type Stub = v.InferOutput<typeof Stub>;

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
export function stubFetches(services: ServiceTable, stubs: readonly Stub[]): void {
  services.stub("net.fetch", (params, { extension }) => {
    const url = v.is(Request, params) ? params.url : undefined;
    const stub = stubs.findLast((each) => url?.startsWith(each.url));
    if (!stub || !url) return undefined;
    requireHost(new URL(url), extension);
    return responseOf(stub, url);
  });
}
