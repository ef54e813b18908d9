import { OpenPages } from "../../host/window/open-pages.ts";
import { IconStore } from "../../host/panels/icons/icon-store.ts";
import { UiServer } from "../../host/window/server/server.ts";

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
