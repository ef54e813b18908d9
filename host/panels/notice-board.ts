import type { Severity } from "@tabext/sdk";
import type { Notice } from "../extensions/dialogs.ts";
import type { NoticeCard, PanelGestures } from "./contents.ts";
import type { PaintedStage } from "./painted-stage.ts";

const MAX_ON_SHOW = 3;
/** Of those that pass by themselves. One that offers something waits for the user. */
const MAX_PASSING = 20;
const MAX_SHOWN_CHARACTERS = 2000;
/** A flood of them must leave time for keys. */
const BETWEEN_DRAWINGS_MS = 50;
const LIFETIME_MS: Record<Severity, number> = {
  success: 3000,
  info: 5000,
  warning: 9000,
  error: 12_000,
};

interface Posted {
  notice: Notice;
  timer: NodeJS.Timeout | undefined;
}

function looksTheSame(one: Notice, other: Notice): boolean {
  const texts = ["severity", "title", "message", "text"] as const;
  return (
    texts.every((name) => one[name] === other[name]) && one.button?.label === other.button?.label
  );
}

/** The notices in the corner. One that offers something stays; the others pass. */
export class NoticeBoard {
  readonly #stage: PaintedStage;
  readonly #copy: (text: string) => void;
  readonly #posted = new Map<number, Posted>();
  #lastId = 0;
  #isResting = false;
  #isBehind = false;

  constructor(stage: PaintedStage, copy: (text: string) => void) {
    this.#stage = stage;
    this.#copy = copy;
  }

  post(notice: Notice): void {
    for (const [id, other] of this.#posted) {
      if (looksTheSame(other.notice, notice)) this.#remove(id);
    }
    const id = ++this.#lastId;
    const stays = notice.button !== undefined || notice.text !== undefined;
    const expire = (): void => this.#handle({ type: "close", id });
    const timer = stays ? undefined : setTimeout(expire, LIFETIME_MS[notice.severity]).unref();
    this.#posted.set(id, { notice, timer });
    const passing = [...this.#posted].filter(([, posted]) => posted.timer !== undefined);
    for (const [oldest] of passing.slice(0, -MAX_PASSING)) this.#remove(oldest);
    this.#drawSoon();
  }

  #handle({ type, id }: PanelGestures["notices"]): void {
    const posted = this.#posted.get(id);
    if (!posted) return;
    if (type === "keep") return clearTimeout(posted.timer);
    this.#remove(id);
    this.#draw();
    if (type === "press") posted.notice.button?.run();
    if (type === "copy") this.#copy(posted.notice.text ?? "");
  }

  #remove(id: number): void {
    clearTimeout(this.#posted.get(id)?.timer);
    this.#posted.delete(id);
  }

  #drawSoon(): void {
    this.#isBehind = this.#isResting;
    if (this.#isResting) return;
    this.#draw();
    this.#isResting = true;
    setTimeout(() => {
      this.#isResting = false;
      if (this.#isBehind) this.#drawSoon();
    }, BETWEEN_DRAWINGS_MS).unref();
  }

  #draw(): void {
    const content = [...this.#posted].slice(-MAX_ON_SHOW).map(([id, { notice }]): NoticeCard => ({
      id,
      severity: notice.severity,
      title: notice.title,
      message: notice.message.slice(0, MAX_SHOWN_CHARACTERS),
      text: notice.text?.slice(0, MAX_SHOWN_CHARACTERS),
      button: notice.button?.label,
    }));
    if (content.length === 0) return void this.#stage.hide("notices");
    const placement = { position: "bottom-right" } as const;
    this.#stage.show("notices", content, placement, (gesture) => this.#handle(gesture));
  }
}
