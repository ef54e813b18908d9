/** Gives `undefined` in place of an answer that another program is too slow with. */
export function within<Value>(
  milliseconds: number,
  answer: Promise<Value>,
): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    // If it was this process that was busy, the answer is already waiting to be read.
    const timer = setTimeout(() => setImmediate(resolve, undefined), milliseconds);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
