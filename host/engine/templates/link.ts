import { type ListedMacro, TabextError } from "@tabext/sdk";
import type { Entry } from "../search/item-index.ts";
import { textOfHtml } from "./html.ts";
import { parseTemplate, type Spelling, type Syntax, type Tag } from "./parse.ts";

const DEEPEST_INCLUDE = 10;
/** Room for formatted text with an image in it. */
export const LONGEST_RESULT = 5_000_000;
const MOST_MACROS = 10_000;

/** Whose permissions a template runs with. */
export interface Owner {
  extension: string;
  /** The whole template, when it comes from a project's config and so needs the folder's trust. */
  projectTemplate?: string | undefined;
  /** Whose template included this one. It receives the result, so it needs the permissions too. */
  includedBy?: Owner | undefined;
}

/** `markup` is the author's HTML. A `value` came from elsewhere, and `typed` from the keyboard. */
export type TextKind = "literal" | "markup" | "value" | "typed";

export interface Call {
  type: "call";
  macro: ListedMacro;
  spelling: Spelling;
  argument: Node[] | undefined;
  owner: Owner;
}

export type Node = { type: "text"; text: string; kind: TextKind } | { type: "caret" } | Call;

/** What templates can refer to. */
export interface Library {
  macro(name: string): ListedMacro | undefined;
  /** Each gives only items that the asking template may read. */
  itemByKey(key: string, from: Owner): Entry | undefined;
  itemByAbbreviation(abbreviation: string, from: Owner): Entry | undefined;
}

interface Scope {
  owner: Owner;
  /** The items being included, outermost first. */
  chain: readonly Entry[];
  groups: ReadonlyMap<string, string> | undefined;
  isHtml: boolean;
  inArgument: boolean;
  /** To the macro around it, an included item is data like any value. */
  isValue: boolean;
  /** Nothing stands before this in an address, so an item included here is the address's base. */
  leadsUrl: boolean;
}

export function tooLong(): TabextError {
  const limit = LONGEST_RESULT.toLocaleString("en");
  return new TabextError("limit", `The result would be longer than ${limit} characters.`);
}

export function ownerOf({ item, source }: Entry): Owner {
  const projectTemplate = item.fromProject
    ? [templateOf(item) ?? item.url, item.html].filter(Boolean).join("\n")
    : undefined;
  return { extension: source.extension, projectTemplate };
}

export function templateOf(item: Entry["item"]): string | undefined {
  return item.urlIsTemplate ? item.url : item.template;
}

class Linker {
  readonly warnings = new Set<string>();
  readonly included = new Set<Entry>();
  readonly #library: Library;
  #length = 0;
  #tags = 0;

  constructor(library: Library) {
    this.#library = library;
  }

  item(entry: Entry, outer: Omit<Scope, "owner"> & { owner?: Owner }): Node[] {
    const { item } = entry;
    const html = outer.isHtml ? item.html : undefined;
    const chain = [...outer.chain, entry];
    const owner = { ...ownerOf(entry), includedBy: outer.owner };
    // Picked from a list, an expression's snippet has no groups, but still has its escapes.
    const groups = outer.groups ?? (item.regex ? new Map<string, string>() : undefined);
    const scope = { ...outer, owner, chain, groups, isHtml: html !== undefined };
    const template = templateOf(item);
    if (template === undefined) return [this.#text(html ?? item.text ?? item.url ?? "", scope)];

    if ((html ?? template).length > LONGEST_RESULT) throw tooLong();
    const syntax = parseTemplate(html ?? template, {
      isMacro: (name) => this.#library.macro(name) !== undefined,
      isReference: (name) =>
        scope.groups?.has(name) || this.#library.itemByKey(name, scope.owner) !== undefined,
    });
    return this.#link(syntax, scope);
  }

  #link(syntax: readonly Syntax[], scope: Scope): Node[] {
    return syntax.flatMap((node, index) =>
      node.type === "text"
        ? this.#withGroups(node.text, scope)
        : this.#tag(node, index === 0 ? scope : { ...scope, leadsUrl: false }),
    );
  }

  #counted(text: string, kind: TextKind): Node {
    this.#length += text.length;
    if (this.#length > LONGEST_RESULT) throw tooLong();
    return { type: "text", text, kind };
  }

  #text(written: string, { isHtml, inArgument, isValue }: Scope): Node {
    if (isHtml && !inArgument) return this.#counted(written, "markup");
    return this.#counted(isHtml ? textOfHtml(written) : written, isValue ? "value" : "literal");
  }

  #withGroups(text: string, scope: Scope): Node[] {
    const { groups } = scope;
    if (groups === undefined) return [this.#text(text, scope)];
    return text.split(/(\$\$(?=[1-9])|\$[1-9])/).map((stretch, index) => {
      if (index % 2 === 1 && stretch === "$$") return this.#text("$", scope);
      const group = index % 2 === 1 ? groups.get(stretch.slice(1)) : undefined;
      return group === undefined ? this.#text(stretch, scope) : this.#counted(group, "typed");
    });
  }

  #tag(tag: Tag, scope: Scope): Node[] {
    if (++this.#tags > MOST_MACROS) {
      const limit = MOST_MACROS.toLocaleString("en");
      throw new TabextError("limit", `One expansion may use ${limit} macros and snippets at most.`);
    }
    // A named group is nearer than a macro, as a local variable would be.
    const group = tag.argument ? undefined : scope.groups?.get(tag.name);
    if (group !== undefined) return [this.#counted(group, "typed")];

    const macro = this.#library.macro(tag.name);
    if (macro === undefined) {
      return this.#include(this.#library.itemByKey(tag.name, scope.owner), tag, scope);
    }
    if (macro.role === "include") return this.#include(this.#named(tag, scope), tag, scope);
    if (macro.role === "caret" || macro.value !== undefined) {
      if (tag.argument) return [this.#text(tag.written, scope)];
      if (macro.value === undefined) return [{ type: "caret" }];
      // These three are escapes: the author wrote them, as surely as the text around them.
      const isEscape = /^[{}\\]$/.test(macro.value) && !scope.isValue;
      return [this.#counted(macro.value, isEscape ? "literal" : "value")];
    }
    const inner = { ...scope, inArgument: true, isValue: false, leadsUrl: false };
    const argument = tag.argument && this.#link(tag.argument, inner);
    return [{ type: "call", macro, spelling: tag.spelling, argument, owner: scope.owner }];
  }

  #named({ argument }: Tag, { owner, isHtml }: Scope): Entry | undefined {
    const [only, ...others] = argument ?? [];
    if (only?.type !== "text" || others.length > 0) return undefined;
    const name = isHtml ? textOfHtml(only.text) : only.text;
    return (
      this.#library.itemByAbbreviation(name, owner) ??
      this.#library.itemByAbbreviation(name.trim(), owner) ??
      this.#library.itemByKey(name.trim(), owner)
    );
  }

  #include(entry: Entry | undefined, tag: Tag, scope: Scope): Node[] {
    if (entry === undefined) return [this.#text(tag.written, scope)];
    const isCycle = scope.chain.includes(entry);
    if (isCycle || scope.chain.length > DEEPEST_INCLUDE) {
      const cause = isCycle ? "includes itself" : `lies more than ${DEEPEST_INCLUDE} levels deep`;
      this.warnings.add(`${tag.written} ${cause}, so it stays as written.`);
      return [this.#text(tag.written, scope)];
    }
    const isHtml = scope.isHtml && !scope.inArgument;
    // A project may take over a key, and must not steer the user's own address with it.
    const isForeign = entry.item.fromProject && !scope.chain[0]?.item.fromProject;
    const leadsUrl = scope.leadsUrl && !isForeign;
    this.included.add(entry);
    return this.item(entry, { ...scope, groups: undefined, isHtml, isValue: !leadsUrl, leadsUrl });
  }
}

/** An item with all that it includes put in, and only its macros left to run. */
export interface Linked {
  plain: Node[];
  html: Node[] | undefined;
  isUrl: boolean;
  included: readonly Entry[];
  warnings: readonly string[];
}

export function link(entry: Entry, library: Library, groups?: ReadonlyMap<string, string>): Linked {
  const isUrl = entry.item.url !== undefined;
  const scope = { chain: [], groups, inArgument: false, isValue: false, leadsUrl: isUrl };
  const linker = new Linker(library);
  const hasHtml = entry.item.html !== undefined && !isUrl;
  return {
    plain: linker.item(entry, { ...scope, isHtml: false }),
    html: hasHtml ? new Linker(library).item(entry, { ...scope, isHtml: true }) : undefined,
    isUrl,
    included: [...linker.included],
    warnings: [...linker.warnings],
  };
}

/** Every macro call, inner ones before those around them. */
export function callsIn(nodes: readonly Node[]): Call[] {
  return nodes.flatMap((node) =>
    node.type === "call" ? [...callsIn(node.argument ?? []), node] : [],
  );
}
