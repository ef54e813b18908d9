import type { Roles } from "../protocol.ts";

/** One kind of helper process, as its run loop sees it. */
export interface Role<Name extends keyof Roles> {
  calls: Roles[Name]["calls"];
  /** The user is waiting for the host's next word. */
  isWaiting?(): boolean;
  /** Undoes whatever would outlast the process. */
  finish?(): void;
}

export interface RoleContext<Name extends keyof Roles> {
  report(report: Roles[Name]["report"]): void;
  /** Ends the process. The host then starts another. */
  quit(reason: string): void;
}
