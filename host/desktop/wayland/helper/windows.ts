import type { AppWindow } from "../protocol.ts";
import { isContainerFocused } from "../sway.ts";
import type { Remote, WireClient } from "../wire/client.ts";
import type { Outputs } from "./outputs.ts";

export type OnWindow = (window: AppWindow | undefined) => void;

export interface Windows {
  readonly isAvailable: boolean;
  activate(id: string): boolean | Promise<boolean>;
}

const ACTIVATED = 2;

/** The window that has the keyboard, through wlr-foreign-toplevel-management. */
export class Toplevels implements Windows {
  readonly isAvailable: boolean;
  readonly #client: WireClient;
  readonly #outputs: Outputs;
  readonly #onWindow: OnWindow;
  readonly #seat: Remote<"wl_seat"> | undefined;
  readonly #handles = new Map<string, Remote<"zwlr_foreign_toplevel_handle_v1">>();
  #active: AppWindow | undefined;
  /** The compositor uses its own numbers again. */
  #count = 0;
  /** Changes with each window that is said to be active. */
  #turn = 0;
  #isRevoked = false;

  constructor(client: WireClient, outputs: Outputs, onWindow: OnWindow) {
    this.#client = client;
    this.#outputs = outputs;
    this.#onWindow = onWindow;
    this.#seat = client.bind("wl_seat");
    const listeners = { toplevel: (id: number) => this.#follow(id) };
    this.isAvailable = client.bind("zwlr_foreign_toplevel_manager_v1", {}, listeners) !== undefined;
  }

  activate(id: string): boolean {
    this.#handles.get(id)?.send("activate", this.#seat);
    return this.#handles.has(id);
  }

  async #confirm(): Promise<void> {
    const turn = ++this.#turn;
    this.#isRevoked = false;
    if (!(await isContainerFocused(process.env)) || turn !== this.#turn) return;
    this.#isRevoked = true;
    this.#onWindow(undefined);
  }

  #follow(id: number): void {
    const window: AppWindow = { id: String(++this.#count), appId: "", title: "" };
    let isActive = false;
    const settle = (): void => {
      if (!isActive && this.#active !== window) return;
      this.#active = isActive ? window : undefined;
      this.#onWindow(isActive && !this.#isRevoked ? { ...window } : undefined);
    };
    const handle = this.#client.create(
      "zwlr_foreign_toplevel_handle_v1",
      {
        title: (title) => (window.title = title),
        app_id: (appId) => (window.appId = appId),
        output_enter: (output) => (window.at = this.#outputs.cornerOf(output)),
        state: (states) => {
          isActive = new Uint32Array(states.buffer).includes(ACTIVATED);
          if (isActive) void this.#confirm();
        },
        done: settle,
        closed: () => {
          isActive = false;
          settle();
          this.#handles.delete(window.id);
          handle.send("destroy");
        },
      },
      id,
    );
    this.#handles.set(window.id, handle);
  }
}
