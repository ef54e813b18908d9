import type { Item } from "@tabext/sdk";
import type { Snippet } from "../snippet/snippet.ts";
import type { PortableConfig } from "./portable-config.ts";

const EXAMPLES: readonly Snippet[] = [
  { key: "hello", label: "Greeting", expand: "Hello from Tabext! Today is {date}." },
  { key: "sig", label: "Sign-off", expand: "Best regards,\n{cursor}" },
  { key: "thanks", label: "Thanks", abbreviation: ";ty", expand: "Thank you very much!" },
  { key: "wiki", label: "Open Wikipedia", url: "https://www.wikipedia.org/" },
];

/** What a first start writes into `config.json`. */
export const NEW_CONFIG: PortableConfig = {
  trigger: ";;",
  settings: {},
  snippets: EXAMPLES,
  app_snippets: [],
};

const BUILT_IN: readonly Item[] = [
  { key: "date", label: "Today's date", template: "{{date}}", icon: "lucide:calendar" },
  { key: "now", label: "Date and time", template: "{{date}} {{time}}", icon: "lucide:clock" },
  { key: "uuid", label: "Random UUID", template: "{{uuid}}", icon: "lucide:fingerprint" },
  { key: "paste", label: "Clipboard text", template: "{{clipboard}}", icon: "lucide:clipboard" },
  { key: "shrug", label: "Shrug", text: "¯\\_(ツ)_/¯", icon: "lucide:smile" },
];

/** Any other snippet of the same key replaces one of these. */
export const BUILT_IN_ITEMS = BUILT_IN.map((item): Item => ({ ...item, priority: -1 }));
