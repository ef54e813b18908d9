import type { MacroLibrary } from "../contributions/macros/library.ts";
import type { Catalog } from "../contributions/sources/catalog.ts";
import type { InputEvent } from "../engine/input.ts";
import { HalfTyped } from "../engine/half-typed.ts";
import { templateOf } from "../engine/templates/link.ts";
import type { Presenter } from "./presenter.ts";

/** A library is saved in several steps, and no key should wait for this. */
const SETTLE_MS = 200;

/** Has the form's window started once the abbreviation of a snippet with fields is half typed. */
export class FormForecast {
  readonly #presenter: Presenter;
  readonly #catalog: Catalog;
  readonly #library: MacroLibrary;
  #halfTyped = new HalfTyped([]);

  constructor(presenter: Presenter, parts: { catalog: Catalog; library: MacroLibrary }) {
    this.#presenter = presenter;
    this.#catalog = parts.catalog;
    this.#library = parts.library;
  }

  /** Follows the snippets. Gives the function that ends that. */
  watch(): () => void {
    const timer = setTimeout(() => this.#learn(), SETTLE_MS).unref();
    const unsubscribe = this.#catalog.changed.on(
      ({ abbreviations }) => abbreviations && timer.refresh(),
    );
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }

  hear(input: InputEvent): void {
    // Starting a process takes milliseconds, in which the keyboard may be frozen.
    if (this.#halfTyped.isAfter(input)) setImmediate(() => this.#presenter.expectForm());
  }

  #learn(): void {
    const fieldMacros = [...this.#library.macros.values()].filter(({ role }) => role === "field");
    const abbreviations = this.#catalog.abbreviations.entries.flatMap(({ item }) => {
      const asks = fieldMacros.some(({ name }) => templateOf(item)?.includes(`{${name}`));
      return asks && !item.regex ? (item.abbreviation ?? []) : [];
    });
    this.#halfTyped = new HalfTyped(abbreviations);
  }
}
