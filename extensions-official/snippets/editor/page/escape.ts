import { escapeTemplate } from "@tabext/sdk";
import type { Editor } from "@tiptap/core";
import type { Snippet } from "../../snippet/snippet.ts";

export type Escape = (text: string) => string;

/** How a literal snippet's text must be written to say the same as a template. */
export function escapeFor({ regex, abbreviation }: Snippet): Escape {
  if (!regex || !abbreviation) return escapeTemplate;
  // After an expression, `$1` is a group and `$$1` is the text.
  return (text) => escapeTemplate(text).replace(/\$(?=[1-9])/g, () => "$$");
}

type RichNode = Editor["state"]["doc"];

function escapeAttributes(attributes: RichNode["attrs"], escape: Escape): RichNode["attrs"] {
  const entries = Object.entries<unknown>(attributes).map(([name, value]) => [
    name,
    typeof value === "string" ? escape(value) : value,
  ]);
  return Object.fromEntries(entries);
}

/** Macros run in a link's address and in an image's description too. */
function escapeInline(node: RichNode, escape: Escape): RichNode {
  const marks = node.marks.map(({ type, attrs }) => type.create(escapeAttributes(attrs, escape)));
  if (node.text !== undefined) return node.type.schema.text(escape(node.text), marks);
  return node.type.create(escapeAttributes(node.attrs, escape), null, marks);
}

/** Escapes all of an editor's content. Its formatting and its selection stay. */
export function escapeRich({ state, view }: Editor, escape: Escape): void {
  const { doc, selection, tr: transaction } = state;

  function escapeBetween(from: number, to: number): void {
    if (from === to) return;
    doc.nodesBetween(from, to, (node, position) => {
      if (!node.isInline) return;
      const start = Math.max(from, position);
      const end = Math.min(to, position + node.nodeSize);
      const part = node.isText ? node.cut(start - position, end - position) : node;
      const escaped = escapeInline(part, escape);
      if (escaped.eq(part)) return;
      const { mapping } = transaction;
      transaction.replaceWith(mapping.map(start), mapping.map(end), escaped);
    });
  }

  // In parts, since a macro is about to come between them.
  escapeBetween(0, selection.from);
  escapeBetween(selection.from, selection.to);
  escapeBetween(selection.to, doc.content.size);
  // Undoing it would leave the text unescaped in what is now a template.
  view.dispatch(transaction.setMeta("addToHistory", false));
}
