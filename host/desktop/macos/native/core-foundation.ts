// What a Create or Copy function gives is ours to release. `owned` leaves that to the autorelease
// pool around each turn of the run loop, so no such object may be kept beyond that turn.
import { framework, type Ref } from "./library.ts";

export const coreFoundation = framework("CoreFoundation");
const { func, address } = coreFoundation;

export const CFRelease = func("void CFRelease(Ref object)");
export const CFHash = func<number | bigint>("unsigned long CFHash(Ref object)");
const CFAutorelease = func<Ref>("Ref CFAutorelease(Ref object)");
const CFGetTypeID = func<number>("unsigned long CFGetTypeID(Ref object)");
const CFStringGetTypeID = func<number>("unsigned long CFStringGetTypeID()");
const CFURLGetTypeID = func<number>("unsigned long CFURLGetTypeID()");
const CFURLGetString = func<Ref>("Ref CFURLGetString(Ref url)");
const CFStringGetLength = func<number>("long CFStringGetLength(Ref string)");
const CFStringGetCharacters = func("void CFStringGetCharacters(Ref string, CFRange range, void *)");
const CFStringCreateWithCString = func<Ref>(
  "Ref CFStringCreateWithCString(Ref allocator, const char *text, uint32_t encoding)",
);
const CFDataCreate = func<Ref>("Ref CFDataCreate(Ref allocator, const void *bytes, long length)");
const CFDataGetLength = func<number>("long CFDataGetLength(Ref data)");
const CFDataGetBytes = func("void CFDataGetBytes(Ref data, CFRange range, void *bytes)");
const CFArrayCreateMutable = func<Ref>(
  "Ref CFArrayCreateMutable(Ref allocator, long capacity, const void *callbacks)",
);
const CFArrayAppendValue = func("void CFArrayAppendValue(Ref array, Ref value)");
const CFArrayGetCount = func<number>("long CFArrayGetCount(Ref array)");
const CFArrayGetValueAtIndex = func<Ref>("Ref CFArrayGetValueAtIndex(Ref array, long index)");

const UTF8 = 0x0800_0100;

export const TRUE = coreFoundation.constant("kCFBooleanTrue");

export function owned(object: Ref): Ref;
export function owned(object: Ref | null): Ref | null;
export function owned(object: Ref | null): Ref | null {
  return object && CFAutorelease(object);
}

/** Another app may answer with any kind of object, and using it as the wrong kind would crash. */
export function ofType(typeId: number, object: Ref | null): Ref | undefined {
  return object && CFGetTypeID(object) === typeId ? object : undefined;
}

export function cfString(text: string): Ref {
  return owned(CFStringCreateWithCString(null, text, UTF8));
}

export function readString(object: Ref | null): string | undefined {
  const string = ofType(CFStringGetTypeID(), object);
  if (!string) return undefined;
  const length = CFStringGetLength(string);
  const units = Buffer.alloc(length * 2);
  if (length > 0) CFStringGetCharacters(string, { location: 0, length }, units);
  return units.toString("utf16le");
}

export function readUrl(object: Ref | null): string | undefined {
  const url = ofType(CFURLGetTypeID(), object);
  return readString(url ? CFURLGetString(url) : object);
}

export function cfData(bytes: Buffer): Ref {
  return owned(CFDataCreate(null, bytes, bytes.length));
}

export function readData(data: Ref): Buffer {
  const length = CFDataGetLength(data);
  const bytes = Buffer.alloc(length);
  if (length > 0) CFDataGetBytes(data, { location: 0, length }, bytes);
  return bytes;
}

export function cfArray(values: readonly Ref[]): Ref {
  const array = owned(CFArrayCreateMutable(null, 0, address("kCFTypeArrayCallBacks")));
  for (const value of values) CFArrayAppendValue(array, value);
  return array;
}

export function readArray(array: Ref | null): Ref[] {
  const length = array ? CFArrayGetCount(array) : 0;
  return Array.from({ length }, (_, index) => CFArrayGetValueAtIndex(array, index));
}
