/** How many records are handled between two pauses. */
const BATCH = 5000;

/** Yields the values in batches, with a pause between them. */
export async function* inBatches<Value>(values: Iterable<Value>): AsyncGenerator<Value[]> {
  let batch: Value[] = [];
  for (const value of values) {
    if (batch.push(value) < BATCH) continue;
    yield batch;
    batch = [];
    // Lets other work run. The sandbox stops an extension that computes for seconds on end.
    await new Promise((resolve) => setTimeout(resolve));
  }
  if (batch.length > 0) yield batch;
}
