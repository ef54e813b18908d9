import { codeOf, type Environment } from "@tabext/sdk";
import type { Provider } from "./providers.ts";

export interface Key {
  key: string;
  /** The environment has one, which is not for this address. */
  isKeyWithheld: boolean;
}

/** A variable that the user has forbidden counts as not set, since none of them is needed. */
export async function readVariable(env: Environment, name: string): Promise<string> {
  try {
    return ((await env.get(name)) ?? "").trim();
  } catch (error) {
    if (codeOf(error) === "denied") return "";
    throw error;
  }
}

/** The user set that variable for its provider, so any other address needs their word. */
export async function keyFromEnvironment(
  env: Environment,
  provider: Provider,
  { gateway, isAllowed }: { gateway: URL | undefined; isAllowed: boolean },
): Promise<Key> {
  const key = await readVariable(env, provider.keyVariable);
  const isOwnAddress = !gateway || gateway.origin === (provider.keyAddress ?? provider.address);
  if (isOwnAddress || isAllowed) return { key, isKeyWithheld: false };
  return { key: "", isKeyWithheld: key !== "" };
}
