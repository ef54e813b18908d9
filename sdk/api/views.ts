import type { Awaitable, Disposable, Json } from "./common.ts";

/** A page in the library window, in a sandboxed frame with no network. */
export interface ViewDeclaration {
  id: string;
  title: string;
  icon?: string | undefined;
  /** The package's JS or TS file that draws the page. It imports `@tabext/sdk/view`. */
  script: string;
  /** The package's CSS file. */
  style?: string | undefined;
  /** Places it in the window's navigation, lowest first. Default 1000. */
  order?: number | undefined;
  /** `settings` puts it inside the Settings page. Default: `main`. */
  place?: "main" | "settings" | undefined;
}

/** Answers a request from the view's page. What it throws rejects the request there. */
export type ViewHandler = (request: Json) => Awaitable<Json | void>;

/** A registered view. */
export interface View extends Disposable {
  /** Sends a message to every open copy of the page. */
  post(message: Json): void;
}

/** Contributes pages to the library window. */
export interface Views {
  /** Supplies the code behind a view that the config declares. */
  register(id: string, handler: ViewHandler): View;
}
