/** The stylesheet inside each `<tabext-icon>`. `--icon-ground` is the colour that it stands on. */
export const ICON_STYLE = `
:host { display: inline-flex; flex: none; min-width: 1em; height: 1em; line-height: 1; }
.canvas { display: flex; align-items: center; justify-content: center;
  min-width: 1em; height: 1em; }
.canvas::before, .canvas::after { position: absolute; box-sizing: border-box; }
.enclosed, .strike, .enclosed .glyph { position: relative; }
.glyph { display: flex; align-items: center; justify-content: center;
  width: 1em; height: 1em; }
.preserve-aspect:not(.enclosed) .glyph { width: auto; }
.image { display: flex; width: 1em; height: 1em; mask-size: contain; mask-repeat: no-repeat;
  mask-position: center; }
.image img { width: 100%; height: 100%; object-fit: contain; }
.preserve-aspect:not(.enclosed) :is(.image, img) { width: auto; max-width: 4em; }
.masked { background: currentColor; }
.masked img { visibility: hidden; }
.letters { font-weight: 650; white-space: pre; }
.monospaced { font-family: var(--font-mono); }
.enclosed::before { content: ""; inset: 0; border: max(1px, .075em) solid; border-radius: .22em; }
.enclosed .glyph { scale: .66; }
.circle::before, .search::before { border-radius: 50%; }
.search::before { inset: 0 .18em .18em 0; }
.search .glyph { scale: .52; translate: -.09em -.09em; }
.search .handle { position: absolute; right: -.04em; bottom: .11em; width: .36em; height: .11em;
  border-radius: .1em; background: currentColor; rotate: 45deg; }
.enclosed.filled::before { background: currentColor; }
.enclosed.filled .glyph { color: var(--icon-ground, var(--background)); }
.strike::after { content: ""; left: -.14em; right: -.14em; height: .09em; border-radius: .1em;
  background: currentColor; rotate: 45deg; }
`;
