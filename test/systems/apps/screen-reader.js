// Run by gjs. Reads windows that have no other way to tell their text, through libatspi.
import Atspi from "gi://Atspi?version=2.0";
import GLib from "gi://GLib";
import { serveCalls } from "../../support/x11/serve-calls.js";

const { SENSITIVE, SHOWING } = Atspi.StateType;
const editors = new Map();

function childrenOf(widget) {
  widget.clear_cache();
  const children = Array.from({ length: widget.get_child_count() }, (_, index) =>
    widget.get_child_at_index(index),
  );
  return children.filter(Boolean);
}

function* textsIn(widget) {
  if (widget.get_interfaces().includes("Text")) yield widget;
  if (widget.get_role() === Atspi.Role.MENU_BAR) return;
  for (const child of childrenOf(widget)) yield* textsIn(child);
}

function* widgetsIn(widget) {
  yield widget;
  for (const child of childrenOf(widget)) yield* widgetsIn(child);
}

const textOf = (widget) =>
  Atspi.Text.prototype.get_text.call(widget, 0, widget.get_character_count());
const apps = () => childrenOf(Atspi.get_desktop(0));

const windowNamed = (title) =>
  apps()
    .flatMap(childrenOf)
    .find((each) => each.get_name() === title);

/** A window that is still being built, or is closing, has no text. */
function orNothing(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

serveCalls({
  /** The text of the field that had the focus when this was first asked. */
  editorText: (pid) =>
    orNothing(() => {
      const isFocused = (widget) => widget.get_state_set().contains(Atspi.StateType.FOCUSED);
      const find = () => [...textsIn(apps().find((app) => app.get_process_id() === pid))];
      editors.set(pid, editors.get(pid) ?? find().find(isFocused));
      return textOf(editors.get(pid));
    }),
  windowText: (title) =>
    orNothing(() => Array.from(textsIn(windowNamed(title)), textOf).join("\n")) ?? "",
  /** The middle of a window's widget on the screen, once it can be clicked. */
  placeOf: (title, name) =>
    orNothing(() => {
      const isUsable = (widget) =>
        [SHOWING, SENSITIVE].every((state) => widget.get_state_set().contains(state));
      const widget = [...widgetsIn(windowNamed(title))]
        .filter((each) => each.get_name() === name && isUsable(each))
        .at(-1);
      const { x, y, width, height } = widget.get_extents(Atspi.CoordType.SCREEN);
      return { x: x + Math.round(width / 2), y: y + Math.round(height / 2) };
    }),
});
new GLib.MainLoop(null, false).run();
