import type { CommandCall, CommandResult } from "../api/commands.ts";
import type { Json } from "../api/common.ts";
import type { ExpandedText, ListedMacro, MacroCall, MacroResult } from "../api/macros.ts";
import type {
  Item,
  ListedItem,
  LoadRequest,
  QueryRequest,
  Resolution,
  SourceDeclaration,
} from "../api/sources.ts";

/** Replaces the items of some keys. */
export interface ItemChange {
  source: string;
  keys: readonly string[];
  items: readonly unknown[];
}

/** Items cross in pages, so that taking in a large source never holds up a keystroke. */
export interface ItemPage {
  source: string;
  items: readonly unknown[];
  /** Pages of one list share a number, and a later list has a higher one. */
  list: number;
  isLast: boolean;
}

export interface SourceRegistration {
  id: string;
  declaration?: SourceDeclaration | undefined;
  expiresAfter?: number | undefined;
}

interface MacroRequest extends Omit<MacroCall, "now" | "signal"> {
  name: string;
  now: number;
  /** Why there is no `clipboard`, for a macro that may or may not want it. */
  clipboardDenial?: string | undefined;
}

declare module "./bridge.ts" {
  interface HostMethods {
    "sources.register"(params: SourceRegistration): void;
    "sources.unregister"(params: { id: string }): void;
    "sources.addPage"(params: ItemPage): void;
    "sources.change"(params: ItemChange): void;
    "sources.list"(params: undefined): ListedItem[];
    "macros.list"(params: undefined): ListedMacro[];
    "macros.preview"(params: { template: string }): string;
    "macros.expandText"(params: { text: string }): ExpandedText;
    "commands.call"(params: {
      extension: string;
      id: string;
      input?: Json | undefined;
    }): Json | undefined;
    "views.post"(params: { id: string; message: Json }): void;
  }

  interface GuestMethods {
    "sources.load"(params: { id: string } & Omit<LoadRequest, "signal">): void;
    "sources.query"(params: { id: string } & Omit<QueryRequest, "signal">): readonly Item[];
    "sources.resolve"(params: { id: string; token: string }): Resolution | undefined;
    "macros.run"(params: MacroRequest): MacroResult;
    "commands.run"(params: { id: string } & Omit<CommandCall, "signal">): CommandResult | void;
    "views.request"(params: { id: string; request: Json }): Json | void;
  }
}
