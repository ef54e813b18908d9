import { CFRelease, coreFoundation } from "./core-foundation.ts";
import { callback, type Ref, throwFaultOfCallback } from "./library.ts";
import { withPool } from "./objc.ts";

const { func, constant } = coreFoundation;

const CFRunLoopGetCurrent = func<Ref>("Ref CFRunLoopGetCurrent()");
const CFRunLoopAddSource = func("void CFRunLoopAddSource(Ref loop, Ref source, Ref mode)");
const CFRunLoopRemoveSource = func("void CFRunLoopRemoveSource(Ref loop, Ref source, Ref mode)");
const CFRunLoopRunInMode = func(
  "int32_t CFRunLoopRunInMode(Ref mode, double seconds, bool returnAfterSource)",
);
const CFFileDescriptorCreate = func<Ref>(
  "Ref CFFileDescriptorCreate(Ref allocator, int descriptor, bool closes, Ref callout, void *context)",
);
const CFFileDescriptorEnableCallBacks = func(
  "void CFFileDescriptorEnableCallBacks(Ref file, unsigned long types)",
);
const CFFileDescriptorCreateRunLoopSource = func<Ref>(
  "Ref CFFileDescriptorCreateRunLoopSource(Ref allocator, Ref file, long order)",
);

const READ_CALLBACK = 1;
/** Only this mode: a wait inside AppKit runs others, and must not start on the next request. */
const MODE = constant("kCFRunLoopDefaultMode");

export function addSource(source: Ref): void {
  CFRunLoopAddSource(CFRunLoopGetCurrent(), source, MODE);
}

export function removeSource(source: Ref): void {
  CFRunLoopRemoveSource(CFRunLoopGetCurrent(), source, MODE);
}

export function onReadable(descriptor: number, read: () => void): void {
  const callout = callback("void FileCallout(Ref file, unsigned long types, void *info)", () => {
    read();
    // It fires once for each enabling.
    CFFileDescriptorEnableCallBacks(file, READ_CALLBACK);
  });
  const file = CFFileDescriptorCreate(null, descriptor, false, callout, null);
  CFFileDescriptorEnableCallBacks(file, READ_CALLBACK);
  const source = CFFileDescriptorCreateRunLoopSource(null, file, 0);
  addSource(source);
  CFRelease(source);
}

/** Sleeps until something has been handled, or the time is up. */
export function runLoopOnce(milliseconds: number): void {
  withPool(() => CFRunLoopRunInMode(MODE, milliseconds / 1000, true));
  throwFaultOfCallback();
}
