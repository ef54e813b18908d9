import * as v from "valibot";
import type { FetchedResponse, FetchRequest } from "../../sdk/protocol/index.ts";
import { withDeadline } from "../base/time-limits.ts";
import type { Caller } from "../extensions/extension.ts";
import { Bytes, TextRecord, Timeout } from "../extensions/from-extension.ts";
import { parseUrl } from "../net/redirects.ts";
import { guardOf, type NetContext } from "../permissions/addresses.ts";
import { atMostAtOnce, type ServiceTable } from "./table.ts";

const DEFAULT_TIMEOUT_MS = 30_000;
const MAX_REQUESTS_AT_ONCE = 16;

const Fetch = v.object({
  url: v.string(),
  method: v.optional(v.pipe(v.string(), v.regex(/^(?!connect$)[a-z-]{1,32}$/i))),
  headers: TextRecord,
  body: v.optional(v.union([v.string(), Bytes])),
  timeout: Timeout,
});

async function fetchFor(
  caller: Caller,
  context: NetContext,
  { method = "GET", headers = {}, body, timeout = DEFAULT_TIMEOUT_MS, url }: FetchRequest,
): Promise<FetchedResponse> {
  const request = { url: parseUrl(url), method: method.toUpperCase(), headers, body };
  const guard = guardOf(caller.extension, context);
  const deadline = { seconds: timeout / 1000, who: request.url.host, signal: caller.signal };
  return withDeadline(deadline, (signal) => context.http.fetch(request, { signal, guard }));
}

export function addNetService(table: ServiceTable, context: NetContext): void {
  const inTurn = atMostAtOnce(MAX_REQUESTS_AT_ONCE);
  table.add("net.fetch", Fetch, (request, caller) =>
    inTurn(caller, () => fetchFor(caller, context, request)),
  );
}
