import type { Role, RoleContext } from "../../tap/protocol.ts";
import type { ThreadData } from "../protocol.ts";

export interface ThreadRole<Calls> extends Role<Calls> {
  /** Called each time that the thread has been woken, with the number of requests that it found. */
  afterRequests?(count: number): void;
}

export interface ThreadContext<Report> extends RoleContext<Report>, ThreadData {
  /** Has `afterRequests` called soon. */
  wake(): void;
}
