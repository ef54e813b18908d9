import type { Rectangle } from "../../../engine/input.ts";
import {
  CFHash,
  CFRelease,
  cfString,
  ofType,
  owned,
  readString,
  readUrl,
  TRUE,
} from "./core-foundation.ts";
import { callback, framework, type Ref } from "./library.ts";
import { classNamed, send } from "./objc.ts";
import { addSource, removeSource } from "./run-loop.ts";

const { func, constant } = framework("ApplicationServices");
framework("Foundation");

export const isTrusted = func<boolean>("bool AXIsProcessTrusted()");
const AXIsProcessTrustedWithOptions = func("bool AXIsProcessTrustedWithOptions(Ref options)");
const AXUIElementGetTypeID = func<number>("unsigned long AXUIElementGetTypeID()");
const AXUIElementCreateSystemWide = func<Ref>("Ref AXUIElementCreateSystemWide()");
const AXUIElementCreateApplication = func<Ref>("Ref AXUIElementCreateApplication(int pid)");
const AXUIElementSetMessagingTimeout = func(
  "int32_t AXUIElementSetMessagingTimeout(Ref element, float seconds)",
);
const AXUIElementCopyAttributeValue = func<number>(
  "int32_t AXUIElementCopyAttributeValue(Ref element, Ref name, _Out_ Ref *value)",
);
const AXUIElementCopyParameterizedAttributeValue = func<number>(
  "int32_t AXUIElementCopyParameterizedAttributeValue(Ref element, Ref name, Ref parameter, _Out_ Ref *value)",
);
const AXUIElementCopyElementAtPosition = func<number>(
  "int32_t AXUIElementCopyElementAtPosition(Ref within, float x, float y, _Out_ Ref *element)",
);
const AXUIElementIsAttributeSettable = func<number>(
  "int32_t AXUIElementIsAttributeSettable(Ref element, Ref name, _Out_ uint8_t *settable)",
);
const AXUIElementSetAttributeValue = func(
  "int32_t AXUIElementSetAttributeValue(Ref element, Ref name, Ref value)",
);
const AXValueGetTypeID = func<number>("unsigned long AXValueGetTypeID()");
const AXValueCreate = func<Ref>("Ref AXValueCreate(uint32_t type, const void *content)");
const AXValueGetValue = func<boolean>("bool AXValueGetValue(Ref value, uint32_t type, void *into)");
const AXObserverCreate = func<number>(
  "int32_t AXObserverCreate(int pid, Ref callback, _Out_ Ref *observer)",
);
const AXObserverAddNotification = func<number>(
  "int32_t AXObserverAddNotification(Ref observer, Ref element, Ref name, void *info)",
);
const AXObserverGetRunLoopSource = func<Ref>("Ref AXObserverGetRunLoopSource(Ref observer)");

const SUCCESS = 0;
const VALUE_TYPE = { point: 1, rectangle: 3, range: 4 };
/** The default is six seconds, for each question to an app that hangs. */
const APP_PATIENCE_SECONDS = 0.25;
const NOTIFICATIONS = ["AXFocusedWindowChanged", "AXFocusedUIElementChanged", "AXTitleChanged"];

interface Range {
  location: number;
  length: number;
}

/** Set on the system-wide element, the timeout holds for this whole process. */
const SYSTEM = AXUIElementCreateSystemWide();
AXUIElementSetMessagingTimeout(SYSTEM, APP_PATIENCE_SECONDS);

/** The system's prompt, which also puts this app on the list in System Settings. */
export function promptForTrust(): void {
  const key = constant("kAXTrustedCheckOptionPrompt");
  const options = send(classNamed("NSDictionary"), "dictionaryWithObject:forKey:", TRUE, key);
  AXIsProcessTrustedWithOptions(options);
}

/** Gives the object that a function hands over through its last parameter. */
function received(call: (into: [Ref | null]) => number): Ref | null {
  const into: [Ref | null] = [null];
  return call(into) === SUCCESS ? into[0] : null;
}

function unpack(object: Ref | null, type: number, into: Float64Array | BigInt64Array): number[] {
  const value = ofType(AXValueGetTypeID(), object);
  return value && AXValueGetValue(value, type, into) ? [...into].map(Number) : [];
}

/** A part of another app's interface. It is valid for this turn of the run loop. */
export class Element {
  readonly #ref: Ref;

  static ofSystem(): Element {
    return new Element(SYSTEM);
  }

  static ofApp(pid: number): Element {
    return new Element(owned(AXUIElementCreateApplication(pid)));
  }

  private constructor(ref: Ref) {
    this.#ref = ref;
  }

  get id(): string {
    return String(CFHash(this.#ref));
  }

  element(name: string): Element | undefined {
    const found = ofType(AXUIElementGetTypeID(), this.#value(name));
    return found ? new Element(found) : undefined;
  }

  /** Only the system and an app answer this. */
  elementAt({ x, y }: Rectangle): Element | undefined {
    const found = received((into) => AXUIElementCopyElementAtPosition(this.#ref, x, y, into));
    return found ? new Element(owned(found)) : undefined;
  }

  string(name: string): string | undefined {
    return readString(this.#value(name));
  }

  url(name: string): string | undefined {
    return readUrl(this.#value(name));
  }

  point(name: string): { x: number; y: number } | undefined {
    const [x, y = 0] = unpack(this.#value(name), VALUE_TYPE.point, new Float64Array(2));
    return x === undefined ? undefined : { x, y };
  }

  range(name: string): Range | undefined {
    const [location, length = 0] = unpack(
      this.#value(name),
      VALUE_TYPE.range,
      new BigInt64Array(2),
    );
    // An app with no caret may say NSNotFound.
    return location !== undefined && Number.isSafeInteger(location)
      ? { location, length }
      : undefined;
  }

  boundsOf({ location, length }: Range): Rectangle | undefined {
    const content = BigInt64Array.of(BigInt(location), BigInt(length));
    const bounds = this.#answer(
      "AXBoundsForRange",
      owned(AXValueCreate(VALUE_TYPE.range, content)),
    );
    const [x, y = 0, width = 0, height = 0] = unpack(
      bounds,
      VALUE_TYPE.rectangle,
      new Float64Array(4),
    );
    return x === undefined ? undefined : { x, y, width, height };
  }

  /** Outside its fields, a web page tells its selection only by text markers. */
  selectedWebText(): string | undefined {
    const markers = this.#value("AXSelectedTextMarkerRange");
    return readString(markers && this.#answer("AXStringForTextMarkerRange", markers));
  }

  isSettable(name: string): boolean {
    const settable = [0];
    const status = AXUIElementIsAttributeSettable(this.#ref, cfString(name), settable);
    return status === SUCCESS && settable[0] !== 0;
  }

  turnOn(name: string): void {
    AXUIElementSetAttributeValue(this.#ref, cfString(name), TRUE);
  }

  #value(name: string): Ref | null {
    const key = cfString(name);
    return owned(received((into) => AXUIElementCopyAttributeValue(this.#ref, key, into)));
  }

  #answer(name: string, parameter: Ref): Ref | null {
    const question = [this.#ref, cfString(name), parameter];
    return owned(received((into) => AXUIElementCopyParameterizedAttributeValue(...question, into)));
  }
}

/** Hears when one app's focus or titles change. */
export class AppObserver {
  readonly #callback: Ref;
  #current: { pid: number; observer: Ref } | undefined;

  constructor(onChange: () => void) {
    const prototype = "void ObserverCallback(Ref observer, Ref element, Ref name, void *info)";
    this.#callback = callback(prototype, (_observer: Ref, element: Ref, name: Ref) => {
      // A busy page retitles its parts all the time.
      const isTitle = readString(name) === "AXTitleChanged";
      const role = (into: object): number =>
        AXUIElementCopyAttributeValue(element, cfString("AXRole"), into);
      if (!isTitle || readString(owned(received(role))) === "AXWindow") onChange();
    });
  }

  /** False if the app does not let us yet. */
  follow(pid: number): boolean {
    if (this.#current?.pid === pid) return true;
    // This may run inside the old observer's callback, so its release waits for the pool.
    if (this.#current) removeSource(AXObserverGetRunLoopSource(owned(this.#current.observer)));
    this.#current = undefined;
    const observer = received((into) => AXObserverCreate(pid, this.#callback, into));
    if (!observer) return false;
    const app = owned(AXUIElementCreateApplication(pid));
    const statuses = NOTIFICATIONS.map((name) =>
      AXObserverAddNotification(observer, app, cfString(name), null),
    );
    if (!statuses.includes(SUCCESS)) {
      CFRelease(observer);
      return false;
    }
    addSource(AXObserverGetRunLoopSource(observer));
    this.#current = { pid, observer };
    // Chromium and Electron show nothing of their pages until someone asks the app for its role.
    Element.ofApp(pid).string("AXRole");
    return true;
  }
}
