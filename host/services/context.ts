import type { HttpClient } from "../net/client.ts";
import type { SecretStore } from "../storage/secret-store.ts";

/** What decides where an extension's paths lead. */
export interface PathContext {
  /** TABEXT_HOME. */
  home: string;
  projectRoot(): string | undefined;
}

export interface NetContext {
  /** The loopback ports that Tabext itself serves, which no permission reaches. */
  ownPorts(): readonly number[] | Promise<readonly number[]>;
  http: HttpClient;
}

export interface ResourceContext extends PathContext, NetContext {
  secrets: SecretStore;
}
