export type * from "./bridge.ts";
export type * from "./contributions.ts";
export type * from "./environment.ts";
export type * from "./actions.ts";
export type * from "./resources.ts";
