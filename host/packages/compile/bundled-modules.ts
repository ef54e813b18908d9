/** The libraries that any extension may import without shipping them. PopClip has the same. */
export const BUNDLED_MODULES: readonly string[] = [
  "axios",
  "buffer",
  "case-anything",
  "content-type",
  "dom-serializer",
  "emoji-regex",
  "entities",
  "fast-json-stable-stringify",
  "fast-plist",
  "htmlparser2",
  "js-yaml",
  "linkedom",
  "linkifyjs",
  "oauth-1.0a",
  "rot13-cipher",
  "sanitize-html",
  "sucrase",
  "turndown",
  "valibot",
];

/** The bundle of sdk/popclip, which the code of a package with JavaScript actions requires. */
export const POPCLIP_MODULE = "@tabext/popclip";
