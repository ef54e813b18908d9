import type { Handle } from "../../../os/win32/dll.ts";
import { accessibleCaret, systemCaret } from "../native/caret.ts";
import { withObjects } from "../native/com.ts";
import { classOf, keyboardFacts } from "../native/front-window.ts";
import { inputMethodWindowOf, layoutOf } from "../native/keyboard.ts";
import { structure } from "../native/memory.ts";
import { send } from "../native/send.ts";
import { openAutomation } from "../native/ui-automation.ts";
import { loadCursor, user32 } from "../native/user32.ts";
import type { FieldCalls, FieldFacts } from "../protocol.ts";
import { AutomationField } from "./automation-field.ts";
import { EditControl, kindOfControl } from "./edit-control.ts";
import type { ThreadContext, ThreadRole } from "./role.ts";
import type { TextField } from "./text-field.ts";

const LIST_CLASS = /^(SysListView32|SysTreeView32|ListBox)$/i;
const I_BEAM = 32_513;
/** Chinese, Japanese and Korean, in the low bits of a layout's id. */
const COMPOSING_LANGUAGES = new Set([0x04, 0x11, 0x12]);
const INPUT_METHOD = { control: 0x283, getMode: 0x1, getIsOpen: 0x5, nativeMode: 0x1 };

const CURSORINFO = structure({ size: "uint", flags: "uint", cursor: "intptr", x: "int", y: "int" });
const getCursorInfo = user32("int GetCursorInfo(void *info)");

function pointsAtText(): boolean {
  const info = CURSORINFO.write({ size: CURSORINFO.size });
  getCursorInfo(info);
  return CURSORINFO.read(info).cursor === loadCursor(0, I_BEAM);
}

function composes(control: Handle): boolean {
  if (!COMPOSING_LANGUAGES.has(layoutOf(control).id & 0x3ff)) return false;
  const ask = (what: number): number =>
    Number(send(inputMethodWindowOf(control), INPUT_METHOD.control, what));
  return (
    ask(INPUT_METHOD.getIsOpen) > 0 && (ask(INPUT_METHOD.getMode) & INPUT_METHOD.nativeMode) !== 0
  );
}

type Found = TextField | "items" | "unanswered" | undefined;

function kindOf(found: Found): FieldFacts["kind"] {
  if (typeof found !== "object") return found ?? "unknown";
  if (found.isPassword) return "password";
  return found.isEditable ? "text" : "items";
}

export function fieldsRole({ usesAccessibility }: ThreadContext<never>): ThreadRole<FieldCalls> {
  const focusedElement = usesAccessibility ? openAutomation() : undefined;

  /** A rich control's own places miss its tables and hidden text, so they are the last resort. */
  function findFocused(): Found {
    const control = keyboardFacts().focus;
    const kind = kindOfControl(control);
    if (kind === "plain") return new EditControl(control);
    if (LIST_CLASS.test(classOf(control))) return "items";
    const element = focusedElement?.();
    const field = (element && AutomationField.of(element)) ?? (kind && new EditControl(control));
    if (field || !focusedElement) return field;
    // A call can fail while the focus moves, or when the app is slow.
    return element?.property("controlType") === undefined ? "unanswered" : undefined;
  }

  /** A password field is never read, and a change goes only to the field that it was meant for. */
  function withField<Result>(work: (field: TextField) => Result, id?: string): Result | undefined {
    return withObjects(() => {
      const field = findFocused();
      const isOpen =
        typeof field === "object" && !field.isPassword && (id ?? field.id) === field.id;
      return isOpen ? work(field) : undefined;
    });
  }

  const calls: FieldCalls = {
    hasAutomation: () => focusedElement !== undefined,
    facts: () =>
      withObjects(() => {
        const found = findFocused();
        const isStandIn = typeof found === "object" && found.isStandIn;
        return { kind: kindOf(found), isStandIn, composes: composes(keyboardFacts().focus) };
      }),
    look: (reach) =>
      withField((field) => {
        const reading = field.isEditable ? field.read(reach) : undefined;
        const { id, isPrompt, replace } = field;
        return reading && { ...reading, field: id, isPrompt, canReplace: replace !== undefined };
      }),
    placeCaret: ({ field: id, back }) => withField((field) => field.placeCaret(back), id) === true,
    replace: ({ field: id, back, text }) => withField((field) => field.replace?.(back, text), id),
    caret: () =>
      systemCaret() ??
      (usesAccessibility ? withObjects(() => accessibleCaret(keyboardFacts().focus)) : undefined) ??
      withField((field) => field.caretBounds?.()),
    selection: () =>
      withField((field) => {
        const text = field.selected();
        return text === undefined ? undefined : { text, editable: field.isEditable };
      }),
    fieldText: () => withField((field) => (field.isEditable ? field.whole() : undefined)),
    maySelect: () => pointsAtText() || withField((field) => field.read(0)?.hasSelection) === true,
  };
  return { calls };
}
