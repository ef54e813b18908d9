import type { RichText } from "@tabext/sdk";
import { htmlBehind, htmlToText } from "./rich-string.ts";
import { session } from "./session.ts";

/** Strings by their macOS type. */
export type Content = Record<string, string | undefined>;

export function toContent({ text, html, rtf }: RichText): Content {
  const forms = { "public.utf8-plain-text": text, "public.html": html, "public.rtf": rtf };
  return Object.fromEntries(Object.entries(forms).filter(([, value]) => value));
}

/** Other systems' apps take HTML and not RTF, and every app takes plain text: so both are made. */
export function fromContent(content: Content): RichText {
  const rtf = content["public.rtf"];
  const html = content["public.html"] ?? (rtf && htmlBehind(rtf));
  return { text: content["public.utf8-plain-text"] ?? (html ? htmlToText(html) : ""), html, rtf };
}

export function copy(content: RichText, silent: boolean): Promise<void> {
  const run = session.runFor("The clipboard");
  session.clipboard = content;
  return run.effect(() => run.call.effects.copy(content, { silent }));
}

export const pasteboard = {
  get text(): string {
    return session.clipboard.text;
  },
  set text(text: string) {
    void copy({ text: String(text) }, true);
  },
  get content(): Content {
    return toContent(session.clipboard);
  },
  set content(content: Content) {
    void copy(fromContent(content), true);
  },
};
