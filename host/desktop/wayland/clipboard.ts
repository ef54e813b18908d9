import { Emitter } from "../../base/emitter.ts";
import { within } from "../../base/time-limits.ts";
import {
  Clipboard,
  type Lendable,
  type Lending,
  NO_HISTORY,
  SECRET,
} from "../linux/clipboard/clipboard.ts";
import type { Contents, Format } from "../linux/clipboard/contents.ts";
import { gather, OWNER_PATIENCE_MS, OwnerGaveUp } from "../linux/clipboard/gather.ts";
import type { AgentLink } from "./agent-link.ts";
import type { Formats, SelectionName } from "./protocol.ts";

/** The clipboard or the selected text, which the agent answers for. It cannot tell who asks. */
class AgentsSelection implements Lendable {
  kept: Contents | undefined;
  readonly taken = new Emitter<true>();
  readonly #link: AgentLink;
  readonly #name: SelectionName;
  #latest = { formats: [] as string[], isOurs: false };
  #lending: Lending | undefined;
  /** Until an offer is answered, news may be of the time before it. */
  #offersUnderWay = 0;
  #failure: unknown;
  #lastOffer: Promise<unknown> = Promise.resolve();

  constructor(link: AgentLink, name: SelectionName) {
    this.#link = link;
    this.#name = name;
    link.news.on((news) => {
      if (news.type === name) {
        this.#latest = news;
        this.#checkOwner();
        if (!news.isOurs && news.formats.length > 0) this.taken.emit(true);
      }
      const isRequest = news.type === "requested" && news.selection === name;
      // What is read before the key for pasting is pressed goes to a clipboard manager.
      if (isRequest && this.#offersUnderWay === 0 && news.format !== NO_HISTORY) {
        this.#lending?.loan.noteRequest({ isRead: true });
      }
    });
  }

  /** Throws if the last contents could not be offered, since a paste would then give the user's own. */
  async settled(): Promise<void> {
    await this.#lastOffer;
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
  }

  async read(wanted?: readonly string[][]): Promise<Contents> {
    await this.#lastOffer;
    // By the answer, we have heard of whoever has just copied.
    await this.#link.call("ping");
    const owner = { offered: async () => this.#latest.formats, fetch: this.#fetch };
    return this.kept ?? (await gather(owner, wanted)).contents;
  }

  write(contents: Contents): void {
    this.kept = contents;
    if (!this.#lending) this.#offer(contents, false);
  }

  lend(kept: Contents, lending: Lending): void {
    this.kept = kept;
    this.#lending = lending;
    this.#offer(lending.contents, false);
  }

  giveBack(): void {
    if (!this.#lending) return;
    this.#lending = undefined;
    this.#offer(this.kept ?? new Map(), true);
  }

  /** An offer of nothing at all would end the loan. */
  refresh(): void {
    if (this.#lending) this.#offer(new Map([[NO_HISTORY, SECRET]]), true);
  }

  readonly #fetch = async (type: string, room: number): Promise<Format | undefined> => {
    const request = { selection: this.#name, type, room, patience: OWNER_PATIENCE_MS };
    const data = await this.#link.call("read", request);
    if (data === false) throw new OwnerGaveUp();
    return data && { type, unit: 8, data: Buffer.from(data.buffer, data.byteOffset, data.length) };
  };

  #offer(contents: Contents, isReturn: boolean): void {
    const formats: Formats = Array.from(contents, ([type, { data }]) => [type, data]);
    this.#offersUnderWay += 1;
    this.#lastOffer = this.#link
      .call("offer", { selection: this.#name, formats, isReturn })
      .catch((error: unknown) => (this.#failure = isReturn ? undefined : error))
      .then(() => {
        this.#offersUnderWay -= 1;
        this.#checkOwner();
      });
  }

  #checkOwner(): void {
    if (this.#offersUnderWay > 0 || this.#latest.isOurs) return;
    this.kept = undefined;
    this.#lending = undefined;
  }
}

export function agentsClipboard(link: AgentLink): Clipboard {
  const clipboard = new AgentsSelection(link, "clipboard");
  const primary = new AgentsSelection(link, "primary");
  return new Clipboard({
    clipboard,
    primary,
    async roundTrip() {
      await Promise.all([clipboard.settled(), primary.settled()]);
    },
    nextCopy: async (patience) => (await within(patience, clipboard.taken.next())) === true,
    isSameApp: (window, other) => window === other,
  });
}
