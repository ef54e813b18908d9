import { hasSubmenu, isRunnable, type Offer } from "../../contributions/actions/target.ts";
import { drawableIcon } from "../../packages/icons.ts";
import type { BarButton, BarView } from "../presenter.ts";

/** More would cover the text, and take longer to draw than the bar may. */
const PAGE_SIZE = 24;

type Entry = Offer | "install" | "back" | "more";

const OWN_BUTTONS = {
  install: { title: "Install Extension" },
  back: { title: "Back", icon: "iconify:lucide:chevron-left" },
  more: { title: "More", icon: "iconify:lucide:chevron-right" },
};

function isEnabled(entry: Entry): boolean {
  return typeof entry === "string" || isRunnable(entry.action) || hasSubmenu(entry.action);
}

/** The buttons of the bar: its submenus, its pages, and the one that the keyboard is on. */
export class BarMenu {
  readonly #offersInstall: boolean;
  readonly #ids = new Map<Offer, string>();
  #top: readonly Offer[] = [];
  readonly #submenus: (readonly Offer[])[] = [];
  #page = 0;
  /** Counted among the enabled buttons. */
  #selected: number | undefined;

  constructor(options: { offersInstall: boolean; forKeyboard: boolean }) {
    this.#offersInstall = options.offersInstall;
    this.#selected = options.forKeyboard ? 0 : undefined;
  }

  get isEmpty(): boolean {
    return this.#entries().length === 0;
  }

  get selected(): Entry | undefined {
    return this.#selected === undefined
      ? undefined
      : this.#entries().filter(isEnabled)[this.#selected];
  }

  /** Offers that come late go at the end, so that none slips under the pointer. */
  add(offers: readonly Offer[]): void {
    this.#top = [...new Set([...this.#top, ...offers])];
  }

  enter(submenu: readonly Offer[]): void {
    this.#submenus.push(submenu);
    this.#turnTo(0);
  }

  back(): void {
    if (this.#page === 0) this.#submenus.pop();
    this.#turnTo(Math.max(this.#page - 1, 0));
  }

  more(): void {
    this.#turnTo(this.#page + 1);
  }

  move(step: number): void {
    const count = this.#entries().filter(isEnabled).length;
    if (this.#selected !== undefined && count > 0)
      this.#selected = (this.#selected + step + count) % count;
  }

  find(id: string): Entry | undefined {
    return this.#entries().find((entry) => this.#idOf(entry) === id && isEnabled(entry));
  }

  view(): BarView {
    const entries = this.#entries();
    const { selected } = this;
    return {
      buttons: entries.map((entry) => this.#button(entry)),
      selected: selected && entries.indexOf(selected),
    };
  }

  #turnTo(page: number): void {
    this.#page = page;
    if (this.#selected === undefined) return;
    const enabled = this.#entries().filter(isEnabled);
    this.#selected = Number(enabled[0] === "back" && enabled.length > 1);
  }

  #entries(): Entry[] {
    const offers = this.#submenus.at(-1) ?? this.#top;
    const start = this.#page * PAGE_SIZE;
    const entries: Entry[] = offers.slice(start, start + PAGE_SIZE);
    if (start > 0 || this.#submenus.length > 0) entries.unshift("back");
    else if (this.#offersInstall) entries.unshift("install");
    if (offers.length > start + PAGE_SIZE) entries.push("more");
    return entries;
  }

  #idOf(entry: Entry): string {
    if (typeof entry === "string") return entry;
    const id = this.#ids.get(entry) ?? String(this.#ids.size);
    this.#ids.set(entry, id);
    return id;
  }

  #button(entry: Entry): BarButton {
    const id = this.#idOf(entry);
    if (typeof entry === "string") return { id, ...OWN_BUTTONS[entry] };
    const { action, title, extension } = entry;
    const icon = drawableIcon(action.icon, extension.package);
    return { id, title, icon, disabled: !isEnabled(entry), separator: action.separator };
  }
}
