import koffi from "koffi";

/** The address of a Core Foundation or Objective-C object. */
export type Ref = bigint;

/** What crosses into C. A JavaScript array stands for an `_Out_` parameter. */
type Argument = Ref | null | number | boolean | string | object;

export interface Library {
  /** Declares a function by its C prototype. */
  func<Result = void>(prototype: string): (...args: Argument[]) => Result;
  /** The address of a global variable. */
  address(name: string): Ref;
  /** The value of a global variable that holds an object. */
  constant(name: string): Ref;
}

koffi.alias("Ref", "void *");
koffi.struct("CFRange", { location: "long", length: "long" });
koffi.struct("CGPoint", { x: "double", y: "double" });

export function load(path: string): Library {
  const library = koffi.load(path);
  return {
    func: (prototype) => library.func(prototype),
    address: (name) => library.symbol(name),
    constant: (name) => koffi.decode(library.symbol(name), "void *"),
  };
}

export function framework(name: string): Library {
  return load(`/System/Library/Frameworks/${name}.framework/${name}`);
}

let fault: { error: unknown } | undefined;
let runningCallbacks = 0;

/**
 * A C function that lasts as long as the process. An exception must not cross into C, so there it
 * gives `onFault`'s value, and is thrown once the run loop has returned.
 *
 * Make each before the run loop starts. koffi notes which part of its own stack is free at this
 * moment, and runs a call from any other part without leaving that stack, which V8 calls an overflow.
 */
export function callback<Arguments extends unknown[]>(
  prototype: string,
  body: (...args: Arguments) => unknown,
  onFault: (...args: Arguments) => unknown = () => undefined,
): Ref {
  if (runningCallbacks > 0) throw new Error(`A callback was made inside another: ${prototype}`);
  const guarded = (...args: Arguments): unknown => {
    runningCallbacks++;
    try {
      return body(...args);
    } catch (error) {
      fault ??= { error };
      return onFault(...args);
    } finally {
      runningCallbacks--;
    }
  };
  return koffi.register(guarded, koffi.pointer(koffi.proto(prototype)));
}

export function throwFaultOfCallback(): void {
  if (fault) throw fault.error;
}
