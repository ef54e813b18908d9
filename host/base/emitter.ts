/** One event, with listeners that can unsubscribe. */
export class Emitter<Value = void> {
  readonly #listeners = new Set<(value: Value) => void>();

  /** Gives the function that unsubscribes. */
  on(listener: (value: Value) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  next(): Promise<Value> {
    return new Promise((resolve) => {
      const unsubscribe = this.on((value) => {
        unsubscribe();
        resolve(value);
      });
    });
  }

  emit(value: Value): void {
    for (const listener of Array.from(this.#listeners)) listener(value);
  }
}
