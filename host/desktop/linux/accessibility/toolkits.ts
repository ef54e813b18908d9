/** How one toolkit speaks AT-SPI. Every app that is made with it does the same. */
export interface Toolkit {
  /** It shows pages, which run apart from it, and of which it tells a little late. */
  isBrowser: boolean;
  /** Editing through AT-SPI acts as typing would. Qt drops the undo history, and tells no listener. */
  editsWell: boolean;
  /** No widget says that it is on show, only that it is not hidden itself. */
  omitsShowing: boolean;
  /** A plain entry that hides its text is not marked as a password field. */
  hidesUnmarked: boolean;
  /** In any field that shows styles, Ctrl+B, Ctrl+I and Ctrl+U switch them. */
  togglesStyles: boolean;
  /** It does not report a caret that stands behind the last line break. */
  losesLastLine: boolean;
  /** What the place of a character is measured from, and in. A unit is a pixel before scaling. */
  places: { from: "screen" | "window"; in: "pixels" | "units" };
}

const USUAL: Toolkit = {
  isBrowser: false,
  editsWell: false,
  omitsShowing: false,
  hidesUnmarked: false,
  togglesStyles: false,
  losesLastLine: false,
  places: { from: "screen", in: "units" },
};

const KNOWN: [RegExp, Partial<Toolkit>][] = [
  [/^gtk 3\./i, { editsWell: true }],
  [
    /^gtk /i,
    {
      editsWell: true,
      omitsShowing: true,
      hidesUnmarked: true,
      places: { from: "window", in: "units" },
    },
  ],
  [/^gecko /i, { isBrowser: true, places: { from: "screen", in: "pixels" } }],
  [
    /^chromium /i,
    {
      isBrowser: true,
      togglesStyles: true,
      losesLastLine: true,
      // Asked for a character's place in the window, it leaves its toolbar out.
      places: { from: "screen", in: "pixels" },
    },
  ],
  [/^webkit/i, { isBrowser: true }],
];

export function toolkitNamed(name: string, version: string): Toolkit {
  return { ...USUAL, ...KNOWN.find(([pattern]) => pattern.test(`${name} ${version}`))?.[1] };
}
