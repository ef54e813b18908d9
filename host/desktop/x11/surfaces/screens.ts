import { isDeepStrictEqual } from "node:util";
import { Emitter } from "../../../base/emitter.ts";
import type { Rectangle } from "../../../engine/input.ts";
import type { Screens } from "../../ui.ts";
import { type Connection, NONE } from "../connection.ts";
import { readXSettings } from "./xsettings.ts";

const USUAL_DPI = 96;
/** XSETTINGS counts dots per inch in these. */
const DPI_UNIT = 1024;
const SCALES = { least: 0.5, most: 8 };
const STRUCTURE_CHANGES = 0x2_0000;
const WATCHED =
  /^(RESOURCE_MANAGER|_XSETTINGS_SETTINGS|_NET_CURRENT_DESKTOP|_NET_WORKAREA|_GTK_WORKAREAS_D\d+)$/;

export interface ScreenFacts extends Screens {
  isComposited: boolean;
  themeName: string;
  /** Such as `Cantarell 11`. */
  fontName: string | undefined;
}

function intersection(one: Rectangle, other: Rectangle): Rectangle | undefined {
  const [x, y] = [Math.max(one.x, other.x), Math.max(one.y, other.y)];
  const width = Math.min(one.x + one.width, other.x + other.width) - x;
  const height = Math.min(one.y + one.height, other.y + other.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

function rectanglesIn(numbers: readonly number[]): Rectangle[] {
  return Array.from({ length: numbers.length >> 2 }, (_, index) => {
    const [x = 0, y = 0, width = 0, height = 0] = numbers.slice(4 * index);
    return { x, y, width, height };
  });
}

/** The main one is first. */
async function monitors(x: Connection): Promise<Rectangle[]> {
  const xinerama = await x.extension("xinerama").catch(() => undefined);
  const all = xinerama && (await x.ask<Rectangle[]>((done) => xinerama.QueryScreens(done)));
  if (all?.length) return all;
  const size = await x.ask<{ width: number; height: number }>((done) =>
    x.client.GetGeometry(x.root, done),
  );
  return size ? [{ x: 0, y: 0, width: size.width, height: size.height }] : [];
}

/** Without panels and docks. The standard has one area for all monitors, which suits only the main one. */
async function workAreas(x: Connection): Promise<Rectangle[]> {
  const [desktop = 0] = await x.numbers(x.root, "_NET_CURRENT_DESKTOP");
  const ofEach = rectanglesIn(await x.numbers(x.root, `_GTK_WORKAREAS_D${desktop}`));
  const ofAll = rectanglesIn(await x.numbers(x.root, "_NET_WORKAREA")).slice(desktop, desktop + 1);
  return (await monitors(x)).map((monitor, index) => {
    const areas = ofEach.length > 0 || index > 0 ? ofEach : ofAll;
    return areas.map((area) => intersection(area, monitor)).find(Boolean) ?? monitor;
  });
}

/** A desktop that doubles its windows doubles the dots per inch too, unless `GDK_DPI_SCALE` sets that off. */
export function scaleFrom(dpi: number | undefined, env: NodeJS.ProcessEnv): number {
  const ofText = (dpi || USUAL_DPI) / USUAL_DPI;
  const [ofWindows, correction] = [Number(env["GDK_SCALE"]) || 1, Number(env["GDK_DPI_SCALE"])];
  const either = ofWindows > 1 ? Math.max(ofWindows, ofText) : ofText;
  const scale = correction > 0 ? ofWindows * ofText * correction : either;
  return Math.min(Math.max(scale, SCALES.least), SCALES.most);
}

/** Follows the monitors, their scale, the compositor and the desktop's settings. */
export class ScreenWatch {
  facts: ScreenFacts | undefined;
  readonly changed = new Emitter();
  readonly #x: Connection;
  readonly #env: NodeJS.ProcessEnv;
  readonly #selections: { compositor: string; settings: string };
  #reading: Promise<void> = Promise.resolve();

  constructor(x: Connection, env: NodeJS.ProcessEnv) {
    this.#x = x;
    this.#env = env;
    this.#selections = {
      compositor: `_NET_WM_CM_S${x.screenNumber}`,
      settings: `_XSETTINGS_S${x.screenNumber}`,
    };
  }

  async start(): Promise<void> {
    const x = this.#x;
    await Promise.all(Object.values(this.#selections).map((name) => x.watchOwner(name)));
    x.watch(x.root, STRUCTURE_CHANGES);
    x.on("OwnerChange", () => void this.#refresh());
    x.on("ConfigureNotify", ({ wid }) => void (wid === x.root && this.#refresh()));
    x.on("PropertyNotify", async ({ atom }) => {
      if (WATCHED.test((await x.atomName(atom)) ?? "")) await this.#refresh();
    });
    await this.#refresh();
  }

  #refresh(): Promise<void> {
    this.#reading = this.#reading.then(async () => {
      const facts = await this.#read();
      if (isDeepStrictEqual(facts, this.facts)) return;
      this.facts = facts;
      this.changed.emit();
    });
    return this.#reading;
  }

  async #read(): Promise<ScreenFacts> {
    const x = this.#x;
    const daemon = await x.ownerOf(this.#selections.settings);
    if (daemon !== NONE) x.watch(daemon);
    const published = daemon === NONE ? undefined : await x.property(daemon, "_XSETTINGS_SETTINGS");
    const settings = readXSettings(published?.data ?? Buffer.alloc(0));
    const resources = (await x.property(x.root, "RESOURCE_MANAGER"))?.data.toString() ?? "";
    const dpi =
      Math.max(Number(settings.get("Xft/DPI")) / DPI_UNIT, 0) ||
      Number(/^Xft\.dpi:\s*([\d.]+)/m.exec(resources)?.[1]);
    return {
      screens: await workAreas(x),
      scale: scaleFrom(dpi, this.#env),
      isComposited: (await x.ownerOf(this.#selections.compositor)) !== NONE,
      themeName: String(settings.get("Net/ThemeName") ?? ""),
      fontName: settings.get("Gtk/FontName")?.toString(),
    };
  }
}
