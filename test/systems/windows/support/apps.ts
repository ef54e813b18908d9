import { sourcePath } from "../../../../host/os/paths.ts";
import { until } from "../../../support/x11/waiting.ts";
import { callsAt } from "./calls.ts";

const FAR_FROM_PANELS = [2, 798];

export const scriptPath = (wine, name) =>
  wine.pathOf(sourcePath("test/systems/windows/support", name));
export const runScript = (wine, name, ...args) =>
  wine.launch(wine.node, ["--no-warnings", scriptPath(wine, name), ...args]);

/** Gives the calls of `eyes.ts`. */
export async function openEyes(wine) {
  const { stdout, stderr } = runScript(wine, "eyes.ts");
  const port = await until(() => stdout() || stderr(), "the eyes inside Wine");
  if (!Number(port)) throw new Error(port);
  return callsAt(Number(port));
}

/** One control, as the trials take it. `enter` empties it and gives it the keyboard. */
function fieldOf({ screen }, eyes, control) {
  const { window, x, y, width, height } = control;
  const click = () => screen.click(x + width - 40, y + Math.min(height / 2, 120));
  const hasFocus = async () => (await eyes.focus()) === window;
  return {
    ...control,
    click,
    text: async () => (await eyes.text(window)).replaceAll("\r\n", "\n"),
    async enter(text = "") {
      await eyes.setText(window, text);
      const clickArrives = async () => (
        await click(),
        until(hasFocus, "a click", 2000).catch(() => false)
      );
      await until(clickArrives, "the focus in a field");
      // When a window appears under the pointer, Wine copies X's modifiers past every hook.
      await screen.xdotool("mousemove", ...FAR_FROM_PANELS);
    },
  };
}

async function controlsOf(wine, eyes, title) {
  const findWindow = async () => (await eyes.windows()).find((each) => title.test(each.title));
  const { window } = await until(findWindow, `the window ${title}`);
  await wine.screen.activate(await wine.screen.findWindow(title.source));
  const controls = await eyes.windows(window);
  return controls.map((control) => ({ ...fieldOf(wine, eyes, control), top: window }));
}

export async function openNotepad(wine, eyes) {
  wine.launch("notepad.exe");
  return (await controlsOf(wine, eyes, /Notepad$/)).find(({ className }) => className === "Edit");
}

export async function openWordpad(wine, eyes) {
  wine.launch("write.exe");
  return (await controlsOf(wine, eyes, /Word[pP]ad$/)).find(({ className }) =>
    /RichEdit/i.test(className),
  );
}

export async function openFields(wine, eyes, title = "Fields") {
  runScript(wine, "fields-app.ts", title);
  const [line, password, readOnly, list] = await controlsOf(wine, eyes, new RegExp(`^${title}$`));
  return { line, password, readOnly, list };
}
