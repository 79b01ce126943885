/** The test at a leaf of the paper's tree: is C0 Δ D one cycle, or can Ambivalent-Flips make it one? */
import { newInts } from '@blue-branch/graph';

/**
 * The k red edges cut C0 into k segments, which the blue chords join into cycles. Only the segments' ends are
 * visited, so a test costs O(k + n/32).
 */
export class TwoFactor {
  readonly #mate: Int32Array;
  /** One bit for each C0 edge, to sort the red ones. All clear between tests. */
  readonly #redBits: Int32Array;
  /** For an end of a segment, its other end. */
  readonly #otherEnd: Int32Array;
  /** For an end of a segment, the number of its cycle from 1, or 0 before it has one. */
  readonly #cycleOf: Int32Array;
  /** Union-find over the cycles. */
  readonly #parent: Int32Array;
  /** The red edges of the quadruples that the last test flipped, two vertices each. */
  readonly #flipped: Int32Array;
  #flipCount = 0;

  constructor(mate: Int32Array) {
    const n = mate.length;
    this.#mate = mate;
    this.#redBits = newInts((n + 31) >> 5);
    this.#otherEnd = newInts(n);
    this.#cycleOf = newInts(n);
    this.#parent = newInts(n / 2 + 1);
    this.#flipped = newInts(n);
  }

  /** A quadruple is given by the two ends of its red edge. Flipping it joins their cycles, if they differ. */
  joinsUp(reds: Int32Array, redCount: number, quadruples: Int32Array, quadrupleCount: number): boolean {
    this.#pairEnds(reds, redCount);
    this.#flipCount = 0;
    let cycles = 0;
    // Each segment ends where a red edge begins, so these vertices meet every cycle.
    for (let at = 0, segments = 0; segments < redCount; at++) {
      if (this.#cycleOf[reds[at]] !== 0) continue;
      if (cycles > quadrupleCount) return false;
      cycles++;
      this.#parent[cycles] = cycles;
      segments += this.#label(reds[at], cycles);
    }
    for (let at = 0; at < 2 * quadrupleCount && cycles > 1; at += 2) {
      const one = this.#find(this.#cycleOf[quadruples[at]]);
      const other = this.#find(this.#cycleOf[quadruples[at + 1]]);
      if (one === other) continue;
      this.#parent[one] = other;
      this.#flipped[2 * this.#flipCount] = quadruples[at];
      this.#flipped[2 * this.#flipCount++ + 1] = quadruples[at + 1];
      cycles--;
    }
    return cycles === 1;
  }

  /** After a test that succeeded: the quadruples to flip. */
  flips(): [number, number][] {
    return Array.from({ length: this.#flipCount }, (_, at) => [
      this.#flipped[2 * at],
      this.#flipped[2 * at + 1],
    ]);
  }

  #pairEnds(reds: Int32Array, redCount: number): void {
    const redBits = this.#redBits;
    const otherEnd = this.#otherEnd;
    const cycleOf = this.#cycleOf;
    for (let at = 0; at < redCount; at++) redBits[reds[at] >> 5] |= 1 << reds[at];
    let last = redBits.length - 1;
    while (redBits[last] === 0) last--;
    // The segment after the highest red edge runs on through vertex 0 to the lowest.
    let start = (32 * last + 32 - Math.clz32(redBits[last])) % otherEnd.length;
    for (let word = 0; word <= last; word++) {
      for (let bits = redBits[word]; bits !== 0; bits &= (bits - 1) | 0) {
        const end = 32 * word + 31 - Math.clz32(bits & (-bits | 0));
        otherEnd[start] = end;
        otherEnd[end] = start;
        cycleOf[end] = 0;
        start = end + 1;
      }
      redBits[word] = 0;
    }
  }

  /** Numbers the ends on the cycle through `first`, and returns how many segments it has. */
  #label(first: number, cycle: number): number {
    let segments = 0;
    let entry = first;
    do {
      const exit = this.#otherEnd[entry];
      this.#cycleOf[entry] = cycle;
      this.#cycleOf[exit] = cycle;
      entry = this.#mate[exit];
      segments++;
    } while (entry !== first);
    return segments;
  }

  #find(cycle: number): number {
    const parent = this.#parent;
    let root = cycle;
    while (parent[root] !== root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  }
}
