/** The SDK's view of a selection, in the shapes that PopClip's scripts expect. */
import type { ActionContext, Found } from "@tabext/sdk";
import { toContent } from "./pasteboard.ts";
import { session } from "./session.ts";

function withRanges(found: readonly Found[] = []): string[] {
  const ranges = found.map(({ start, length }) => ({ location: start, length }));
  return Object.defineProperty(
    found.map(({ value }) => value),
    "ranges",
    { value: ranges },
  );
}

export function inputOf(context: ActionContext | undefined): object {
  const { selection = { text: "" }, captured, found } = context ?? {};
  const onlyUrl = found?.urls.length === 1 ? found.urls[0] : undefined;
  return {
    text: selection.text,
    matchedText: context?.text ?? "",
    regexResult: context?.groups,
    html: captured?.html ?? "",
    // The sanitiser closes every element.
    xhtml: captured?.html ?? "",
    markdown: captured?.markdown ?? "",
    rtf: selection.rtf ?? "",
    isUrl: onlyUrl?.length === selection.text.trim().length,
    content: toContent(selection),
    data: {
      urls: withRanges(found?.urls),
      nonHttpUrls: withRanges(found?.otherUrls),
      emails: withRanges(found?.emails),
      paths: withRanges(found?.paths),
    },
  };
}

export function contextOf(context: ActionContext | undefined): object {
  const canCopy = Boolean(context?.selection.text);
  const canPaste = context?.editable ?? false;
  return {
    hasFormatting: canPaste,
    canPaste,
    canCopy,
    canCut: canCopy && canPaste,
    browserUrl: context?.page?.url ?? "",
    browserTitle: context?.page?.title ?? "",
    appName: context?.app?.name ?? "",
    appIdentifier: context?.app?.id ?? "",
  };
}

export function optionsOf(context: ActionContext | undefined): object {
  return Object.defineProperty({ ...context?.options }, "authsecret", {
    enumerable: false,
    get() {
      const secret = !session.populating && (context?.options["authsecret"] || session.authSecret);
      if (!secret) throw new Error("Not signed in");
      return secret;
    },
  });
}
