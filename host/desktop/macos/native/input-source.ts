// Text Input Sources may be used only on the main thread, where the tap's callback runs.
import { FLAG } from "../helper/key-codes.ts";
import type { Layout, Stroke } from "../helper/keymap.ts";
import { coreFoundation, owned, readString, TRUE } from "./core-foundation.ts";
import { framework, type Ref } from "./library.ts";

const { func, constant } = framework("Carbon");

const TISCopyCurrentKeyboardInputSource = func<Ref | null>(
  "Ref TISCopyCurrentKeyboardInputSource()",
);
const TISCopyCurrentKeyboardLayoutInputSource = func<Ref | null>(
  "Ref TISCopyCurrentKeyboardLayoutInputSource()",
);
const TISGetInputSourceProperty = func<Ref | null>(
  "Ref TISGetInputSourceProperty(Ref source, Ref key)",
);
const LMGetKbdType = func<number>("uint8_t LMGetKbdType()");
const UCKeyTranslate = framework("CoreServices").func<number>(
  "int32_t UCKeyTranslate(const void *layout, uint16_t code, uint16_t action, uint32_t modifiers, uint32_t keyboardType, uint32_t options, _Inout_ uint32_t *deadKeyState, unsigned long capacity, _Out_ unsigned long *length, void *units)",
);
const CFDataGetBytePtr = coreFoundation.func<Ref>("Ref CFDataGetBytePtr(Ref data)");

const PROPERTY = {
  id: constant("kTISPropertyInputSourceID"),
  table: constant("kTISPropertyUnicodeKeyLayoutData"),
  isAsciiCapable: constant("kTISPropertyInputSourceIsASCIICapable"),
};
const KEY_DOWN = 0;
const CAPACITY = 16;
/** Carbon's `cmdKey`, `shiftKey`, `alphaLock` and `optionKey`, shifted right by 8. */
const CARBON_BITS = [
  [FLAG.meta, 1],
  [FLAG.shift, 2],
  [FLAG.capsLock, 4],
  [FLAG.alt, 8],
] as const;

function propertyOf(source: Ref | null, key: Ref): Ref | null {
  return source && TISGetInputSourceProperty(source, key);
}

function translate(
  table: Ref | null,
  { code, flags }: Stroke,
  deadKeyState: number,
): ReturnType<Layout["translate"]> {
  if (!table) return { text: "", deadKeyState: 0 };
  const modifiers = CARBON_BITS.reduce((sum, [flag, bit]) => (flags & flag ? sum | bit : sum), 0);
  const state: [number] = [deadKeyState];
  const length: [number] = [0];
  const units = Buffer.alloc(CAPACITY * 2);
  const key = [code, KEY_DOWN, modifiers, LMGetKbdType()];
  const status = UCKeyTranslate(CFDataGetBytePtr(table), ...key, 0, state, CAPACITY, length, units);
  if (status !== 0) return { text: "", deadKeyState: 0 };
  return { text: units.toString("utf16le", 0, length[0] * 2), deadKeyState: state[0] };
}

/** It is valid for this turn of the run loop. */
export function currentLayout(): Layout {
  const input = owned(TISCopyCurrentKeyboardInputSource());
  const layout = owned(TISCopyCurrentKeyboardLayoutInputSource());
  const table = propertyOf(layout, PROPERTY.table);
  const isInputMethod = propertyOf(input, PROPERTY.table) === null;
  return {
    id: `${readString(propertyOf(layout, PROPERTY.id))} ${LMGetKbdType()}`,
    composes: isInputMethod && propertyOf(input, PROPERTY.isAsciiCapable) !== TRUE,
    translate: (stroke, deadKeyState) => translate(table, stroke, deadKeyState),
  };
}
