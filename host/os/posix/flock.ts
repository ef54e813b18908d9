const EXCLUSIVE_WITHOUT_WAITING = 2 | 4;

/** The kernel's own lock, since it goes with its process: a killed writer holds up nobody. */
export async function flockFrom(library: string): Promise<(descriptor: number) => boolean> {
  const { default: koffi } = await import("koffi");
  const flock = koffi.load(library).func("int flock(int descriptor, int operation)");
  return (descriptor) => flock(descriptor, EXCLUSIVE_WITHOUT_WAITING) === 0;
}
