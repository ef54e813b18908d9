import { TabextError } from "@tabext/sdk";
import { fileURLToPath } from "node:url";
import { schemeOf } from "../../base/urls.ts";
import type { PathRequest } from "../ui.ts";
import { type Helper, type Launch, openHelper } from "./helper-thread.ts";

/** Each runs a program, or shows a stranger's files as if they were the user's. */
const DANGEROUS_SCHEMES = /^(ms-(msdt|officecmd|appinstaller|cxh.*)|search(-ms)?|shell):$/i;

/** Windows puts a URL between quotes on an app's command line. */
function asOneArgument(url: string): string {
  return url.toWellFormed().replace(/["\s\p{Cc}]|\\+$/gu, encodeURIComponent);
}

/** What Explorer does for us. Each call has a thread of its own, since it may wait for the user. */
export class Shell {
  readonly #launch: Launch;
  readonly #open = new Set<Helper<"shell">>();

  constructor(launch: Launch) {
    this.#launch = launch;
  }

  async open(url: string): Promise<void> {
    const scheme = schemeOf(url);
    if (DANGEROUS_SCHEMES.test(scheme)) {
      throw new TabextError("denied", `A ${scheme} link can run a program, so it is not opened.`);
    }
    // Windows would read the escapes in a file's URL by its code page, and not as UTF-8.
    const target = /^file:$/i.test(scheme) ? fileURLToPath(url) : asOneArgument(url);
    const link = { scheme: scheme.slice(0, -1), target };
    const isOpened = await this.#withThread((thread) => thread.call("open", link));
    if (!isOpened) throw new TabextError("failed", `No app opened this ${scheme} link.`);
  }

  choosePath(request: PathRequest): Promise<string | undefined> {
    return this.#withThread((thread) => thread.call("choosePath", request));
  }

  async stop(): Promise<void> {
    await Promise.all(Array.from(this.#open, (thread) => thread.close()));
  }

  async #withThread<Result>(work: (thread: Helper<"shell">) => Promise<Result>): Promise<Result> {
    const thread = openHelper("shell", this.#launch);
    this.#open.add(thread);
    try {
      return await work(thread);
    } finally {
      this.#open.delete(thread);
      await thread.close();
    }
  }
}
