import { Emitter } from "../../../base/emitter.ts";
import type { Rectangle } from "../../../engine/input.ts";
import { ColorScheme } from "../../linux/color-scheme.ts";
import { findFonts } from "../../linux/fonts.ts";
import { isDarkThemeName } from "../../linux/gtk-settings.ts";
import { Narrator } from "../../linux/screen-reader/narrator.ts";
import { type Link, Reconnecting } from "../../reconnecting.ts";
import {
  type Display,
  type Fonts,
  GLASS_OPACITY,
  type Picture,
  type SurfaceInput,
  type SurfaceKind,
  type Surfaces,
  takesKeyboard,
} from "../../ui.ts";
import { Connection } from "../connection.ts";
import { type Bystander, PanelInput } from "./panel-input.ts";
import { PanelWindow, type Visual, type WindowParts } from "./panel-window.ts";
import { ScreenWatch } from "./screens.ts";
import { learnAtoms } from "./window-hints.ts";

const TRUE_COLOR = 4;
const RED_IN_THE_THIRD_BYTE = 0xff_0000;

interface Stand extends Link, WindowParts {
  screens: ScreenWatch;
  windows: Map<SurfaceKind, PanelWindow>;
  input: PanelInput;
}

/** With alpha where the server has it. */
function chooseVisual(x: Connection): Visual {
  for (const depth of [32, 24]) {
    const found = Object.values(x.screen?.depths[depth] ?? {}).find(
      (visual) => visual.class === TRUE_COLOR && visual.red_mask === RED_IN_THE_THIRD_BYTE,
    );
    if (!found) continue;
    const colormap = x.client.AllocID();
    x.client.CreateColormap(colormap, x.root, found.vid, 0);
    return { id: found.vid, depth, colormap };
  }
  throw new Error("The X server has no 24-bit colours.");
}

/** Bare X windows, on a connection of their own, so that no key waits behind a picture. */
export class X11Surfaces implements Surfaces {
  available = false;
  readonly changed = new Emitter();
  readonly input = new Emitter<{ kind: SurfaceKind; input: SurfaceInput }>();
  readonly #env: NodeJS.ProcessEnv;
  readonly #bystander: Bystander;
  readonly #link: Reconnecting<Stand>;
  readonly #colorScheme: ColorScheme;
  readonly #narrator: Narrator;
  #fonts: { name: string | undefined; found?: Fonts } | undefined;
  #started: Promise<void> | undefined;

  constructor(env: NodeJS.ProcessEnv, bystander: Bystander) {
    this.#env = env;
    this.#bystander = bystander;
    this.#narrator = new Narrator(env);
    this.#colorScheme = new ColorScheme(env);
    this.#colorScheme.changed.on(() => this.changed.emit());
    this.#link = new Reconnecting(
      () => this.#connect(),
      (reason) => this.#onOutage(reason),
    );
  }

  get display(): Display | undefined {
    const facts = this.#link.current?.screens.facts;
    if (!facts) return undefined;
    const isSeeThrough = facts.isComposited && this.#link.current?.visual.depth === 32;
    return {
      screens: facts.screens,
      scale: facts.scale,
      density: 1,
      glassOpacity: isSeeThrough ? GLASS_OPACITY : undefined,
      isDark: this.#colorScheme.isDark || isDarkThemeName(facts.themeName),
      fonts: this.#fonts?.found,
    };
  }

  start(): void {
    if (this.#started) return;
    this.available = true;
    this.#started = this.#link.startOrRetry().then(() => this.changed.emit());
    void this.#colorScheme.start();
  }

  async stop(): Promise<void> {
    this.#colorScheme.stop();
    this.#narrator.stop();
    await Promise.all([this.#link.stop(), this.#started]);
  }

  async show(kind: SurfaceKind, picture: Picture, bounds: Rectangle): Promise<void> {
    const stand = this.#link.current;
    if (!stand) return;
    const window = stand.windows.get(kind) ?? new PanelWindow(stand, kind);
    stand.windows.set(kind, window);
    window.show(picture, bounds, this.display?.glassOpacity !== undefined);
    const { caret, spoken } = picture;
    this.#narrator.shown(kind, spoken);
    if (caret) stand.input.moveCaret({ ...caret, x: bounds.x + caret.x, y: bounds.y + caret.y });
    return stand.x.roundTrip();
  }

  async hide(kind: SurfaceKind): Promise<void> {
    const stand = this.#link.current;
    stand?.windows.get(kind)?.hide();
    this.#narrator.hidden(kind);
    if (takesKeyboard(kind)) stand?.input.endTyping();
    await stand?.x.roundTrip();
  }

  #onOutage(reason: string | undefined): void {
    this.available = reason === undefined;
    if (reason) this.input.emit({ kind: "palette", input: { type: "dismiss" } });
    this.changed.emit();
  }

  async #connect(): Promise<Stand> {
    const x = await Connection.open(this.#env["DISPLAY"] ?? "");
    try {
      const screens = new ScreenWatch(x, this.#env);
      screens.changed.on(() => void this.#onScreens(screens.facts?.fontName));
      // Only to a client that has asked for XKB does a key's event tell its layout.
      await Promise.all([screens.start(), learnAtoms(x), x.extension("xkb")]);
      const shape = await x.extension("shape").catch(() => undefined);
      const windows = new Map<SurfaceKind, PanelWindow>();
      const input = new PanelInput({
        x,
        env: this.#env,
        bystander: this.#bystander,
        kindOf: (id) => [...windows].find(([, window]) => window.id === id && window.bounds)?.[0],
        hear: (kind, heard) => this.input.emit({ kind, input: heard }),
      });
      const close = (): Promise<void> => {
        input.endTyping();
        return x.close();
      };
      const lost = x.closed.then(() => "The connection was lost.");
      return { x, visual: chooseVisual(x), shape, screens, windows, input, lost, close };
    } catch (error) {
      await x.close();
      throw error;
    }
  }

  async #onScreens(fontName: string | undefined): Promise<void> {
    if (this.#fonts === undefined || this.#fonts.name !== fontName) {
      const fonts = (this.#fonts = { ...this.#fonts, name: fontName });
      fonts.found = await findFonts(fontName, this.#env);
    }
    this.changed.emit();
  }
}
