import { messageOf } from "@tabext/sdk";
import type { Rectangle } from "../../engine/input.ts";
import { type Capability, DEAF, type DesktopKind, type SystemDesktop } from "../desktop.ts";
import type { Keymap } from "../linux/keys/keymap.ts";
import { LinuxDesktop } from "../linux/linux-desktop.ts";
import type { SessionListener } from "../linux/session.ts";
import type { DesktopUi } from "../ui.ts";
import { handOver } from "./clipboard/clipboard.ts";
import { pointerPlace } from "./mouse.ts";
import { openSession, type X11Session } from "./session.ts";
import { windowBounds } from "./window-facts.ts";
import { x11Ui, x11UiCapabilities } from "./x11-ui.ts";

export class X11Desktop extends LinuxDesktop<X11Session> implements SystemDesktop {
  readonly ui: DesktopUi;

  constructor(env: NodeJS.ProcessEnv = process.env) {
    super(env);
    this.ui = x11Ui(env, { caughtUp: () => this.#caughtUp() });
  }

  async anchor(): Promise<Rectangle> {
    const { x } = this.session();
    const pointer = pointerPlace(x);
    const window = windowBounds(x, Number(this.focus()?.window ?? x.root));
    return (await this.field.caret(window)) ?? pointer;
  }

  protected openSession(listener: SessionListener): Promise<X11Session> {
    return openSession(this.env, listener, this.field);
  }

  protected async describeKeys(): Promise<Capability[]> {
    const name = "Keys and clipboard";
    try {
      if (!this.link.current) await (await this.openSession(DEAF)).close();
    } catch (error) {
      return [{ name, works: false, detail: messageOf(error) }];
    }
    return [
      { name, works: true, detail: `In every app on the X server at ${this.env["DISPLAY"]}.` },
    ];
  }

  protected override async begin(): Promise<void> {
    await super.begin();
    process.on("SIGTSTP", this.#onSuspend);
  }

  protected override leave(): Promise<void> {
    process.off("SIGTSTP", this.#onSuspend);
    return this.#handOverClipboard();
  }

  async #caughtUp(): Promise<Keymap | undefined> {
    const session = this.link.current;
    // The first brings the news of a click, and the second the answer to where it went.
    await session?.x.roundTrip();
    await session?.x.roundTrip();
    return session?.keyboard.upcomingKeymap;
  }

  /** A suspended process would freeze the keyboard at its next grab. It reconnects on waking. */
  readonly #onSuspend = async (): Promise<void> => {
    await this.#handOverClipboard();
    await this.link.current?.close();
    process.kill(process.pid, "SIGSTOP");
  };

  async #handOverClipboard(): Promise<void> {
    const session = this.link.current;
    await session?.edits.idle();
    await session?.clipboard.endLoan();
    if (session?.clipboard.kept) await handOver(session.clipboard.kept, this.env);
  }
}

export const kind: DesktopKind = {
  create: (env) => new X11Desktop(env),
  uiCapabilities: x11UiCapabilities,
};
