import { callback, load, type Ref } from "./library.ts";

const { func } = load("/usr/lib/libobjc.A.dylib");

const getClass = func<Ref | null>("Ref objc_getClass(const char *name)");
const getProtocol = func<Ref | null>("Ref objc_getProtocol(const char *name)");
const allocateClass = func<Ref>("Ref objc_allocateClassPair(Ref, const char *name, size_t extra)");
const registerClass = func("void objc_registerClassPair(Ref newClass)");
const addMethod = func("bool class_addMethod(Ref, Ref selector, Ref body, const char *types)");
const addProtocol = func("bool class_addProtocol(Ref newClass, Ref protocol)");
const pushPool = func<Ref>("Ref objc_autoreleasePoolPush()");
const popPool = func("void objc_autoreleasePoolPop(Ref pool)");

export const selector = func<Ref>("Ref sel_registerName(const char *name)");

type Send<Result> = (receiver: Ref | null, name: string, ...args: (Ref | null)[]) => Result;

/** `objc_msgSend` must be called with the method's own prototype, and never as a variadic. */
function sender<Result>(resultType: string): Send<Result> {
  const byCount = [0, 1, 2, 3, 4].map((count) =>
    func<Result>(`${resultType} objc_msgSend(Ref, Ref${", Ref".repeat(count)})`),
  );
  return (receiver, name, ...args) => {
    const message = byCount[args.length];
    if (!message) throw new Error(`${name} has too many arguments.`);
    return message(receiver, selector(name), ...args);
  };
}

// By the method's result. Each argument is an object or an NSUInteger, which are passed alike.
export const send = sender<Ref | null>("Ref");
export const sendForVoid = sender<void>("void");
export const sendForBool = sender<boolean>("bool");
export const sendForInt = sender<number>("int");
export const sendForLong = sender<number>("long");
export const sendWithPid = func<Ref | null>("Ref objc_msgSend(Ref, Ref selector, int pid)");

export function classNamed(name: string): Ref {
  const found = getClass(name);
  if (!found) throw new Error(`This macOS has no class ${name}.`);
  return found;
}

export function withPool(work: () => void): void {
  const pool = pushPool();
  try {
    work();
  } finally {
    popPool(pool);
  }
}

/** Makes a lasting object of a new class. Its one method takes objects, and returns nothing. */
export function createReceiver(
  { name, method, protocol }: { name: string; method: string; protocol?: string },
  body: (...objects: Ref[]) => void,
): Ref | null {
  const count = method.split(":").length - 1;
  const implementation = callback(
    `void ${name}Method(Ref self, Ref selector${", Ref".repeat(count)})`,
    (_self: Ref, _selector: Ref, ...objects: Ref[]) => body(...objects),
  );
  const newClass = allocateClass(classNamed("NSObject"), name, 0);
  addMethod(newClass, selector(method), implementation, `v@:${"@".repeat(count)}`);
  const adopted = protocol && getProtocol(protocol);
  if (adopted) addProtocol(newClass, adopted);
  registerClass(newClass);
  return send(newClass, "new");
}
