const FIRST_CAPACITY = 16;

/** FNV-1a, cut to a small integer. */
export function hashOf(key: string): number {
  let hash = 0x81_1c_9d_c5;
  for (let index = 0; index < key.length; index++) {
    hash = Math.imul(hash ^ key.charCodeAt(index), 0x01_00_01_93);
  }
  return hash >>> 2;
}

/**
 * From the hash of a key to its places in a list. Filling a `Map` with a million keys would hold up
 * typing, and take several times the memory.
 */
export class KeyTable {
  #count = 0;
  #hashes = new Int32Array(FIRST_CAPACITY);
  /** Each bucket is a chain of places, from the last to the first. -1 ends it. */
  #last = new Int32Array(FIRST_CAPACITY).fill(-1);
  #earlier = new Int32Array(FIRST_CAPACITY);

  /** Takes the next place. */
  add(hash: number): void {
    if (this.#count === this.#hashes.length) this.#grow();
    this.#hashes[this.#count] = hash;
    this.#link(this.#count++, hash);
  }

  hashAt(place: number): number {
    return this.#hashes[place] ?? 0;
  }

  /** In order. */
  placesOf(hash: number): number[] {
    const places: number[] = [];
    let place = this.#last[this.#bucketOf(hash)] ?? -1;
    for (; place >= 0; place = this.#earlier[place] ?? -1) {
      if (this.#hashes[place] === hash) places.push(place);
    }
    return places.toReversed();
  }

  #bucketOf(hash: number): number {
    return hash & (this.#last.length - 1);
  }

  #link(place: number, hash: number): void {
    const bucket = this.#bucketOf(hash);
    this.#earlier[place] = this.#last[bucket] ?? -1;
    this.#last[bucket] = place;
  }

  #grow(): void {
    const hashes = this.#hashes;
    const capacity = hashes.length * 2;
    this.#hashes = new Int32Array(capacity);
    this.#hashes.set(hashes);
    this.#last = new Int32Array(capacity).fill(-1);
    this.#earlier = new Int32Array(capacity);
    for (let place = 0; place < hashes.length; place++) this.#link(place, hashes[place] ?? 0);
  }
}
