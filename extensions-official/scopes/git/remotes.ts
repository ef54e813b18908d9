import type { Item } from "@tabext/sdk";
import type { Scan } from "../listing.ts";
import { runGit } from "./run-git.ts";

const SCHEME = /^(?:[\w+.-]+::)?[\w+.-]+:\/\//;
/** An address with no user, in which any `@` belongs to the path or the query. */
const STARTS_WITH_HOST = /^(?:[\w-]+\.[\w.-]+(?::\d+)?|[.~]*)\//;
/** An SSH address needs its user in order to work, and that is no secret. */
const SSH_USER = /^[\w.-]+@$/;

/**
 * Drops the user, the password and the query, since a token can stand in any of them.
 * A password may hold an unescaped `/` or `@`, which is why this cuts at the last `@`.
 */
export function withoutCredentials(address: string): string {
  const scheme = SCHEME.exec(address)?.[0] ?? "";
  const rest = address.slice(scheme.length);
  const user = STARTS_WITH_HOST.test(rest) ? "" : rest.slice(0, rest.lastIndexOf("@") + 1);
  const keepsUser = (scheme === "" || scheme.includes("ssh")) && SSH_USER.test(user);
  return scheme + rest.slice(keepsUser ? 0 : user.length).replace(/[?#].*/s, "");
}

export async function remoteItems(scan: Scan): Promise<Item[]> {
  const args = ["--local", "--includes", "--null", "--get-regexp", "^remote\\..*\\.url$"];
  const { stdout } = await runGit(scan, "config", args);
  return [...stdout.matchAll(/remote\.(.*)\.url\n([^\0]+)\0/g)].map(([, name = "", url = ""]) => {
    const address = withoutCredentials(url);
    return {
      key: withoutCredentials(name),
      description: address,
      text: address,
      kind: "remote",
      icon: "lucide:cloud",
    };
  });
}
