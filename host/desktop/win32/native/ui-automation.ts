// The few parts of UI Automation that we use. Call them inside `withObjects`, but for `openAutomation`.
import type { Element, TextRange } from "../thread/automation-field.ts";
import {
  APARTMENT,
  createObject,
  doublesFrom,
  guid,
  method,
  objectFrom,
  startCom,
  stringFrom,
  valueFrom,
} from "./com.ts";
import { output } from "./memory.ts";

/** Left alone, it waits 2 s for an app to answer at all, and 20 s for each answer. */
const PATIENCE_MS = 500;
const TEXT_PATTERN = 10_014;
const CHARACTER = 0;
const ENDS = { start: 0, end: 1 };
const PROPERTIES = {
  runtimeId: 30_000,
  bounds: 30_001,
  controlType: 30_003,
  isPassword: 30_019,
  framework: 30_024,
  isReadOnly: 30_046,
};
const ID = {
  CUIAutomation8: guid("e22ad333-b25f-460c-83d0-0581107395c9"),
  IUIAutomation2: guid("34723aff-0c9d-49d0-9896-7ab52df8cd8a"),
  IUIAutomationTextPattern: guid("32eba289-3583-42c9-9c59-3b6d9a1e9b6a"),
};

const AUTOMATION = {
  getFocusedElement: method(8, "_Out_ void **element"),
  setConnectionTimeout: method(61, "uint ms"),
  setTransactionTimeout: method(63, "uint ms"),
};
const ELEMENT = {
  getCurrentPropertyValueEx: method(11, "int property, int ignoresDefault, void *variant"),
  getCurrentPatternAs: method(14, "int pattern, void *face, _Out_ void **object"),
};
const PATTERN = {
  getSelection: method(5, "_Out_ void **ranges"),
  getDocumentRange: method(7, "_Out_ void **range"),
};
const getRangeOfArray = method(4, "int index, _Out_ void **range");
const RANGE = {
  clone: method(3, "_Out_ void **range"),
  compareEndpoints: method(5, "int end, void *other, int otherEnd, _Out_ int *order"),
  getBoundingRectangles: method(10, "_Out_ void **rectangles"),
  getText: method(12, "int most, _Out_ void **text"),
  moveEndpointByUnit: method(14, "int end, int unit, int count, _Out_ int *moved"),
  moveEndpointByRange: method(15, "int end, void *other, int otherEnd"),
  select: method(16),
};

const objectOfRange = new WeakMap<TextRange, bigint>();

function rangeFrom(call: (place: [bigint | null]) => boolean): TextRange | undefined {
  const object = objectFrom(call);
  if (!object) return undefined;
  const other = (range: TextRange): bigint | null => objectOfRange.get(range) ?? null;
  const range: TextRange = {
    clone: () => rangeFrom((place) => RANGE.clone(object, place)),
    text: (most) => stringFrom((place) => RANGE.getText(object, most, place)),
    compare: (end, to, toEnd) =>
      output((order) => RANGE.compareEndpoints(object, ENDS[end], other(to), ENDS[toEnd], order)) ??
      0,
    move: (end, characters) =>
      RANGE.moveEndpointByUnit(object, ENDS[end], CHARACTER, characters, [0]),
    moveTo: (end, to, toEnd) =>
      RANGE.moveEndpointByRange(object, ENDS[end], other(to), ENDS[toEnd]),
    select: () => RANGE.select(object),
    rectangles: () => doublesFrom((place) => RANGE.getBoundingRectangles(object, place)),
  };
  objectOfRange.set(range, object);
  return range;
}

function elementOf(object: bigint): Element {
  return {
    property: (name) =>
      valueFrom((variant) =>
        ELEMENT.getCurrentPropertyValueEx(object, PROPERTIES[name], 1, variant),
      ),
    ranges() {
      const face = ID.IUIAutomationTextPattern;
      const pattern = objectFrom((place) =>
        ELEMENT.getCurrentPatternAs(object, TEXT_PATTERN, face, place),
      );
      const selections = pattern && objectFrom((place) => PATTERN.getSelection(pattern, place));
      if (!pattern || !selections) return undefined;
      const selection = rangeFrom((place) => getRangeOfArray(selections, 0, place));
      const document = rangeFrom((place) => PATTERN.getDocumentRange(pattern, place));
      return selection && document && { selection, document };
    },
  };
}

/** Gives the function that finds the focused element, in whatever app. */
export function openAutomation(): (() => Element | undefined) | undefined {
  startCom(APARTMENT.free);
  const automation = createObject(ID.CUIAutomation8, ID.IUIAutomation2);
  if (!automation) return undefined;
  AUTOMATION.setConnectionTimeout(automation, PATIENCE_MS);
  AUTOMATION.setTransactionTimeout(automation, PATIENCE_MS);
  return () => {
    const object = objectFrom((place) => AUTOMATION.getFocusedElement(automation, place));
    return object ? elementOf(object) : undefined;
  };
}
