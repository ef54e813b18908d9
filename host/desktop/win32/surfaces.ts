import { readFile } from "node:fs/promises";
import { Emitter } from "../../base/emitter.ts";
import type { Rectangle } from "../../engine/input.ts";
import { Reconnecting } from "../reconnecting.ts";
import { requireSkia } from "../skia.ts";
import { trayIconPath } from "../tray-icon.ts";
import { trayMenu, trayTooltip } from "../tray-menu.ts";
import {
  type Display,
  GLASS_OPACITY,
  type Picture,
  type SurfaceInput,
  type SurfaceKind,
  type Surfaces,
  takesKeyboard,
  type Tray,
  type TrayAction,
  type TrayState,
} from "../ui.ts";
import type { FocusTracker } from "./focus.ts";
import { type Helper, type Launch, openHelper } from "./helper-thread.ts";
import type { Look } from "./protocol.ts";

const FONTS = { family: "Segoe UI", spares: [] };
/** At a scale of 1. */
const TRAY_ICON_SIZE = 16;

async function trayIcon(state: TrayState, scale: number): Promise<Uint8Array> {
  const skia = requireSkia();
  const size = Math.round(TRAY_ICON_SIZE * scale);
  const canvas = skia.createCanvas(size, size);
  const image = await skia.loadImage(await readFile(trayIconPath(state)));
  canvas.getContext("2d").drawImage(image, 0, 0, size, size);
  return canvas.encode("png");
}

/** Layered windows and the tray icon, on a thread of their own, so that no key waits behind a picture. */
export class Win32Surfaces implements Surfaces {
  available = false;
  readonly changed = new Emitter();
  readonly input = new Emitter<{ kind: SurfaceKind; input: SurfaceInput }>();
  readonly tray: Tray = {
    chosen: new Emitter<TrayAction>(),
    show: (state) => void this.#showTray(state),
  };
  readonly #launch: Launch;
  readonly #focus: FocusTracker;
  readonly #link = new Reconnecting(
    () => this.#connect(),
    (reason) => this.#onOutage(reason),
  );
  #look: Look | undefined;
  #trayState: TrayState | undefined;
  #started: Promise<void> | undefined;

  constructor(launch: Launch, focus: FocusTracker) {
    this.#launch = launch;
    this.#focus = focus;
  }

  get display(): Display | undefined {
    const look = this.#link.current && this.#look;
    return look && { ...look, density: 1, glassOpacity: GLASS_OPACITY, fonts: FONTS };
  }

  start(): void {
    if (this.#started) return;
    this.available = true;
    this.#started = this.#link.startOrRetry().then(() => this.#showAgain());
  }

  async stop(): Promise<void> {
    await Promise.all([this.#link.stop(), this.#started]);
  }

  dismissPalette(): void {
    if (this.#focus.isInPalette) this.input.emit({ kind: "palette", input: { type: "dismiss" } });
  }

  async show(
    kind: SurfaceKind,
    { width, height, pixels }: Picture,
    bounds: Rectangle,
  ): Promise<void> {
    const shown = this.#link.current?.call("show", { kind, width, height, pixels, bounds });
    if (!shown) return;
    if (takesKeyboard(kind)) this.#focus.isInPalette = true;
    await shown;
  }

  async hide(kind: SurfaceKind): Promise<void> {
    if (takesKeyboard(kind)) this.#focus.isInPalette = false;
    // A thread that has ended has taken its windows with it.
    await this.#link.current?.call("hide", kind).catch(() => undefined);
  }

  async #connect(): Promise<Helper<"panels">> {
    const helper = openHelper("panels", this.#launch);
    helper.reports.on((report) => {
      if (report.type === "input") this.input.emit(report);
      if (report.type === "tray") this.tray.chosen.emit(report.action);
      if (report.type !== "look") return;
      this.#look = report.look;
      this.#showAgain();
    });
    this.#look = await helper.firstCall("look");
    return helper;
  }

  #onOutage(reason: string | undefined): void {
    this.available = reason === undefined;
    if (reason) this.dismissPalette();
    this.#showAgain();
  }

  #showAgain(): void {
    this.changed.emit();
    if (this.#trayState) void this.#showTray(this.#trayState);
  }

  async #showTray(state: TrayState): Promise<void> {
    this.#trayState = state;
    if (!this.#look) return;
    // Without the painter it has no picture, and still has its menu.
    const icon = await trayIcon(state, this.#look.scale).catch(() => new Uint8Array());
    if (state !== this.#trayState) return;
    this.#link.current?.tell("showTray", {
      icon,
      tooltip: trayTooltip(state),
      menu: trayMenu(state),
    });
  }
}
