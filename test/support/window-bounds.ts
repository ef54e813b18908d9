/** Waits for a window whose title matches, and gives its place on the screen. */
export async function windowBounds(screen, title) {
  const window = await screen.findWindow(title);
  const geometry = await screen.xdotool("getwindowgeometry", "--shell", window);
  const [x, y, width, height] = geometry.match(/(?<=^(X|Y|WIDTH|HEIGHT)=)-?\d+/gm).map(Number);
  return { x, y, width, height };
}
