import { codeOf } from "@tabext/sdk";
import type * as buffer from "node:buffer";
import type * as htmlparser2 from "htmlparser2";
import type * as marked from "marked";
import type * as hmac from "./hmac.ts";

/** The bundled modules that the environment itself uses, each only when a script needs it. */
interface Libraries {
  buffer: typeof buffer;
  htmlparser2: typeof htmlparser2;
  "@tabext/markdown": typeof marked;
  "@tabext/hmac": typeof hmac;
}

/** The sandbox's own, which the bundler leaves alone when its argument is no literal. */
declare const require: (name: string) => unknown;

export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return require(name) as Libraries[Name];
}

/** Gives `undefined` when no module of that name is bundled. */
export function findLibrary(name: string): unknown {
  try {
    return require(name);
  } catch (error) {
    if (codeOf(error) === "not-found") return undefined;
    throw error;
  }
}
