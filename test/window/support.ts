import { OpenPages } from "../../host/window/open-pages.ts";
import { IconStore } from "../../host/window/server/icon-store.ts";
import { UiServer } from "../../host/window/server/server.ts";

const STYLE = {
  position: "auto",
  fontSize: 16,
  rowPadding: 7,
  rowHeight: 32,
  badgePalette: "pastel",
  detailWidth: 270,
  material: "glass",
};

const plain = (text, matches = []) => ({ text, matches });

export function popupRow(key, label, more = {}) {
  const texts = { key: plain(key), label: plain(label), description: plain("") };
  return { ...texts, icon: "lucide:text", badge: "Snippet", ...more };
}

export function popupView(more = {}) {
  const rows = more.rows ?? [popupRow("date", "Today's date"), popupRow("sig", "Signature")];
  return {
    trigger: ";;",
    query: "",
    typed: "",
    categories: [],
    rows,
    firstRow: 0,
    rowCount: rows.length,
    selectedRow: 0,
    detail: {
      title: "Date",
      source: "Macros",
      action: "Insert",
      preview: "2026-03-09",
      warnings: [],
    },
    loading: false,
    errors: [],
    otherProjects: [],
    ...more,
    style: { ...STYLE, ...more.style },
  };
}

const OVERVIEW = { trigger: ";;", views: [], problems: [], desktop: "absent", welcomed: true };

/** The server and its pages with no host behind them, for tests that play the controller. */
export async function startWindows(ui) {
  const server = new UiServer();
  await server.listen(0);
  const copied = [];
  const icons = new IconStore("/nonexistent", "");
  const windows = new OpenPages({ server, ui, icons, copy: (text) => copied.push(text) });
  windows.tabOpened.on(({ link }) => link.serve({ overview: () => OVERVIEW }));

  async function openTab(browser, options = {}) {
    const page = await browser.newPage(options);
    const opened = new Promise((resolve) => windows.tabOpened.on(resolve));
    await page.goto(server.url());
    await page.getByRole("textbox", { name: "Playground" }).waitFor();
    return { page, ...(await opened) };
  }
  return { server, windows, copied, openTab };
}
