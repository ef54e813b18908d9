import type { Item } from "@tabext/sdk";
import type { Scan } from "../listing.ts";
import { runGit } from "./run-git.ts";

/** The one user name that is known to be no secret, and that the address needs in order to work. */
const SHARED_SSH_USER = "git@";

/**
 * Drops the user, the password and the query, since a token can stand in any of them.
 * A password may hold an unescaped `/` or `@`, which is why this cuts at the last `@`.
 */
export function withoutCredentials(address: string): string {
  const [, scheme = "", rest = ""] = /^((?:[\w+.-]+::)?[\w+.-]+:\/\/)?(.*)$/s.exec(address) ?? [];
  if (/^[./~]/.test(rest)) return address;
  const afterUser = rest.lastIndexOf("@") + 1;
  const [host = ""] = rest.slice(afterUser).split(/[?#]/);
  const user = rest.slice(0, afterUser);
  const isSsh = scheme === "" || scheme.includes("ssh");
  // Where the `@` stands in a query, what follows it is part of that query.
  if (/^[^:@]*(?::\d+)?\/[^@]*\?/.test(user)) return scheme + user.slice(0, user.indexOf("?"));
  return scheme + (isSsh && user === SHARED_SSH_USER ? user : "") + host;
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
