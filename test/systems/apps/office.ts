import { mkdtempSync } from "node:fs";
import { basename, join } from "node:path";
import { sourcePath } from "../../../host/os/paths.ts";
import { writeFiles } from "../../support/home.ts";
import { callsTo } from "../../support/x11/json-calls.ts";
import { until } from "../../support/x11/waiting.ts";

const setting = (path, name, value) =>
  `<item oor:path="/org.openoffice.${path}"><prop oor:name="${name}"><value>${value}</value></prop></item>`;

/** All else is as it comes, autocorrect too. */
const NO_GREETINGS = `<oor:items xmlns:oor="http://openoffice.org/2001/registry">
  ${setting("Office.Common/Misc", "ShowTipOfTheDay", false)}
  ${setting("Office.Common/Misc", "FirstRun", false)}
  ${setting("Setup/Product", "ooSetupLastVersion", "99.0")}
</oor:items>`;

/** `toolkit` is "gtk3", or "gen", which has no accessibility. */
async function openOffice(screen, kind, { toolkit = "gtk3", env } = {}) {
  const profile = mkdtempSync(join(screen.folder, "office-"));
  writeFiles(profile, { "user/registrymodifications.xcu": NO_GREETINGS });
  const pipe = basename(profile);
  const flags = [
    "--nologo",
    "--norestore",
    `--${kind.toLowerCase()}`,
    `--accept=pipe,name=${pipe};urp;`,
  ];
  screen.launch("soffice", [`-env:UserInstallation=file://${profile}`, ...flags], {
    env: { SAL_USE_VCLPLUGIN: toolkit, LANG: "en_US.UTF-8", ...env },
  });
  const window = await screen.findWindow(` - LibreOffice ${kind}$`);
  await screen.activate(window);
  const script = sourcePath("test/systems/apps/office.py");
  const call = callsTo(screen.launch("/usr/bin/python3", [script, pipe]));
  return { window, call };
}

export async function openWriter(screen, options) {
  const app = await openOffice(screen, "Writer", options);
  return Object.assign(app, {
    text: () => app.call("text"),
    /** Stretches of like formatting: `{text, isBold, link}`. */
    runs: () => app.call("runs"),
    async enter() {
      await screen.activate(app.window);
      await app.call("clear");
      await screen.press("End");
    },
  });
}

/** Typing goes to G12. A cell has its text only after `commit`. */
export async function openCalc(screen, options) {
  const app = await openOffice(screen, "Calc", options);
  return Object.assign(app, {
    cells: () => app.call("cells"),
    text: async () => (await app.cells()).G12 ?? "",
    commit: () => screen.press("Return"),
    async enter(cells = {}) {
      await screen.activate(app.window);
      await app.call("fill", cells, "F12");
      // Tabext forgets what was typed at an arrow.
      await screen.press("Right");
      // A Calc that is behind, and takes an arrow and letters in one go, closes the cell on them.
      await until(() => app.call("restsOn", "G12"), "Calc to take the arrow");
    },
  });
}
