import DOMPurify from "dompurify";

const TAGS =
  "a b blockquote br code em h1 h2 h3 h4 h5 h6 hr i img li ol p pre s span strong u ul".split(" ");
const ATTRIBUTES = ["href", "src", "alt", "title", "width", "height", "style"];
const STYLES = new Set(["color", "background-color", "font-size", "font-weight", "font-style"]);

DOMPurify.addHook("afterSanitizeAttributes", (node) => {
  if (!(node instanceof HTMLElement) || !node.hasAttribute("style")) return;
  const kept = Array.from(node.style)
    .filter((name) => STYLES.has(name))
    .map((name) => `${name}: ${node.style.getPropertyValue(name)}`);
  if (kept.length > 0) node.setAttribute("style", kept.join("; "));
  else node.removeAttribute("style");
});

/** Keeps formatting, links and images, and nothing that runs, loads a style or covers the page. */
export function sanitize(html: string): string {
  const rules = { ALLOWED_TAGS: TAGS, ALLOWED_ATTR: ATTRIBUTES, ALLOW_DATA_ATTR: false };
  return DOMPurify.sanitize(html, rules);
}

export function htmlOfText(text: string): string {
  const holder = document.createElement("div");
  holder.textContent = text;
  return holder.innerHTML.replaceAll("\n", "<br>");
}

/** Other apps would drop an indent, and shrink a run of spaces to one. */
function keepSpaces(root: Node): void {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const runs = /^ {2,}|(?<= ) +/g;
    node.nodeValue = (node.nodeValue ?? "").replace(runs, (run) => "\u00a0".repeat(run.length));
  }
}

/**
 * The editor's HTML, as it is stored. Its paragraphs become lines, since a snippet is pasted into
 * the middle of a line, where a paragraph would bring breaks and margins of its own.
 */
export function toStoredHtml(editorHtml: string): string {
  const { body } = new DOMParser().parseFromString(editorHtml, "text/html");
  keepSpaces(body);
  for (const paragraph of body.querySelectorAll(":scope > p")) {
    if (paragraph.nextElementSibling?.tagName === "P")
      paragraph.append(document.createElement("br"));
    paragraph.replaceWith(...paragraph.childNodes);
  }
  return sanitize(body.innerHTML);
}
