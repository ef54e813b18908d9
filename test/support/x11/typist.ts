import { until } from "./waiting.ts";

/** One snippet for each way in which text reaches an app. */
export const DRILL_SNIPPETS = [
  { key: "typed", abbreviation: "!t", expand: "Be right back" },
  { key: "pasted", abbreviation: "!p", expand: "Grüße→✓" },
  { key: "sig", expand: "Yours;Truly" },
];

const DRILL = [
  ["!t", "Be right back"],
  ["!p", "Grüße→✓"],
  [";;sig\t", "Yours;Truly"],
];

/** The keys for some expansions, each with more text straight behind it, and the right result. */
export function drill(count) {
  const rounds = Array.from({ length: count }, (_, index) => {
    const [keys, text] = DRILL[index % DRILL.length];
    const behind = `X${index % 10}`;
    return { keys: keys + behind, text: text + behind };
  });
  return {
    keys: rounds.map(({ keys }) => keys).join(""),
    text: rounds.map(({ text }) => text).join(""),
  };
}

/** Every kind of field, by name. `enter` empties one and gives it the focus. */
export async function openFields(screen) {
  const gtk = await screen.openGtk();
  const xterm = await screen.openXterm();
  const browser = await screen.openChromium();
  const inGtk = (field) => ({
    text: () => gtk.text(field),
    async enter() {
      await gtk.setText("", field);
      await gtk.focus(field);
      await screen.press("End");
    },
  });
  const fields = {
    "a GTK entry": inGtk("entry"),
    "a GTK text view": inGtk("view"),
    "a Chromium input": browser.field("#input"),
    "a Chromium textarea": browser.field("#textarea"),
    "a Chromium contenteditable": browser.field("#editable"),
    xterm: { text: xterm.text, enter: () => xterm.focus().then(xterm.clear) },
  };
  return { gtk, xterm, browser, fields };
}

/** Types a drill into a field, and gives what stands there once it is right or has stayed wrong. */
export async function runDrill(screen, field, { keys, text }, interval = 15) {
  await field.enter();
  // Just after it has been emptied, a field with an input method may swap two keys by itself.
  await screen.type(keys[0], interval);
  if (!field.commit) await until(async () => (await field.text()) === keys[0], "the first key");
  await screen.type(keys.slice(1), interval);
  await field.commit?.();
  // On a busy machine the app may be far behind the keys, so it has time as long as it moves.
  for (let before; ;) {
    await until(async () => (await field.text()) === text, "the drill", 15_000).catch(() => {});
    const now = await field.text();
    if (now === text || now === before) return now;
    before = now;
  }
}

/**
 * Resolves once the keys expand again after a password field. Until the app has told Tabext that
 * the focus has left it, keys count as a password's, and nothing shows when that is.
 */
export function expandsAfterPassword(screen, field, keys, text) {
  const expands = async () => {
    await field.enter();
    await screen.type(keys);
    return until(async () => (await field.text()) === text, "the text", 3000).catch(() => false);
  };
  return until(expands, `${keys} to expand`);
}
