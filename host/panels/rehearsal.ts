import type { PopupRow, PopupStyle, PopupView } from "../engine/popup/view.ts";

const TEXT = "The quick brown fox jumps over the lazy dog, 0123456789";
const ROW: PopupRow = {
  key: { text: "signature", matches: [[0, 3]] },
  label: { text: `${TEXT} ${TEXT}`, matches: [[4, 9]] },
  description: { text: "", matches: [] },
  icon: "lucide:text-cursor-input",
  badge: "snippet",
  abbreviation: "!sig",
};

/** A popup to paint once unseen, so that the first real one finds icons, letters and code ready. */
export function rehearsalView(style: PopupStyle): PopupView {
  return {
    trigger: ";;",
    typed: "",
    query: "",
    scope: undefined,
    categories: [{ id: "", title: "Snippets", icon: ROW.icon, count: 2, state: "ready" }],
    category: "",
    rows: [ROW, ROW],
    firstRow: 0,
    rowCount: 2,
    selectedRow: 0,
    detail: {
      title: TEXT,
      source: TEXT,
      action: "Insert",
      preview: TEXT,
      documentation: TEXT,
      warnings: [],
    },
    loading: false,
    errors: [],
    project: undefined,
    otherProjects: [],
    style,
  };
}
