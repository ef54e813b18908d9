import type { ActionContext, RichText } from "@tabext/sdk";
import sanitizeHtml from "sanitize-html";
import Turndown from "turndown";
import { escapeRtf, rtfDocument, rtfToHtml, textToHtml } from "../../../sdk/popclip/format/rtf.ts";
import type { Action } from "../../packages/action.ts";
import { ACTION_LIMITS } from "../actions/target.ts";

function withinLimit(markup: string | undefined): string | undefined {
  return markup && markup.length <= ACTION_LIMITS.capturedHtmlCharacters ? markup : undefined;
}

function convert(raw: string): { html: string; markdown: string } {
  const html = sanitizeHtml(raw, {
    allowedTags: [...sanitizeHtml.defaults.allowedTags, "img", "del", "ins"],
    allowedAttributes: { a: ["href", "title"], img: ["src", "alt", "title"], ol: ["start"] },
    nonTextTags: ["script", "style", "textarea", "option", "title"],
    nestingLimit: 100,
  });
  const turndown = new Turndown({
    headingStyle: "atx",
    codeBlockStyle: "fenced",
    emDelimiter: "*",
  });
  return { html, markdown: turndown.turndown(html) };
}

/** The forms of a selection that an action asks for, each made from the best one that there is. */
export function capture(
  selection: RichText,
  action: Pick<Action, "captureHtml" | "captureRtf">,
): Pick<ActionContext, "selection" | "captured"> {
  const { text } = selection;
  const rtf = action.captureRtf ? (selection.rtf ?? rtfDocument(escapeRtf(text))) : undefined;
  if (!action.captureHtml) return { selection: { text, rtf }, captured: undefined };

  const ownRtf = withinLimit(selection.rtf);
  const html = withinLimit(selection.html) ?? (ownRtf ? rtfToHtml(ownRtf) : textToHtml(text));
  const captured = withinLimit(html) ? convert(html) : { html, markdown: text };
  return { selection: { text, html, rtf }, captured };
}
