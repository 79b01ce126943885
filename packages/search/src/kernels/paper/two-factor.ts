/** The test at a leaf of the paper's tree: is C0 Δ D one cycle, or can Ambivalent-Flips make it one? */
import { newInts } from '@blue-branch/graph';

/** In place of a cycle's newest red edge, when the cycle no longer proves anything. */
const SPOILT = 2 ** 31 - 1;

/**
 * The k red edges cut C0 into k segments, which the blue chords join into cycles. Flips join those into
 * components, and the leaf is Hamiltonian if there is one. A full test visits only the segments' ends, so it costs
 * O(k + n/32).
 *
 * Neighbouring leaves differ in their last few red edges. A component of the last full test that has neither lost
 * nor gained a red edge since is still cut off from the rest, so it is a *witness* that the present leaf fails too.
 * While there is a witness, a leaf costs only as much as its new red edges.
 */
export class TwoFactor {
  readonly #mate: Int32Array;
  /** One bit for each C0 edge that was red in the last full test. */
  readonly #redBits: Int32Array;
  /** For an end of a segment, its other end. */
  readonly #otherEnd: Int32Array;
  /** For an end of a segment, the number of its cycle from 1, or 0 before it has one. */
  readonly #cycleOf: Int32Array;
  /** Union-find over the cycles. A component's root is its lowest cycle, which has its newest red edge. */
  readonly #parent: Int32Array;
  /** For each root, the place in D of the newest red edge that touches it. SPOILT for other cycles. */
  readonly #newestRed: Int32Array;
  /** No cycle above this one is a witness. */
  #witness = 0;
  /** How many red edges D has kept since the last full test, and since the last leaf. */
  #keptSinceTest = 0;
  #keptSinceLeaf = 0;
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
    this.#newestRed = newInts(n / 2 + 1);
    this.#flipped = newInts(n);
  }

  /** Must be told whenever D is cut back to its first so many red edges. */
  shorten(redCount: number): void {
    this.#keptSinceLeaf = Math.min(this.#keptSinceLeaf, redCount);
  }

  /** A quadruple is given by the two ends of its red edge. Flipping it joins their cycles, if they differ. */
  joinsUp(reds: Int32Array, redCount: number, quadruples: Int32Array, quadrupleCount: number): boolean {
    const isRefuted = this.#hasWitness(reds, redCount);
    this.#keptSinceLeaf = redCount;
    if (isRefuted) return false;

    this.#keptSinceTest = redCount;
    this.#pairEnds(reds, redCount);
    let cycles = this.#labelCycles(reds, redCount);
    this.#witness = cycles;
    this.#flipCount = 0;
    for (let at = 0; at < 2 * quadrupleCount && cycles > 1; at += 2) {
      const one = this.#find(this.#cycleOf[quadruples[at]]);
      const other = this.#find(this.#cycleOf[quadruples[at + 1]]);
      if (one === other) continue;
      this.#parent[Math.max(one, other)] = Math.min(one, other);
      this.#newestRed[Math.max(one, other)] = SPOILT;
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

  /** A Hamiltonian leaf leaves no witness, because its one component loses the last red edge of D. */
  #hasWitness(reds: Int32Array, redCount: number): boolean {
    const newestRed = this.#newestRed;
    const kept = Math.min(this.#keptSinceTest, this.#keptSinceLeaf);
    this.#keptSinceTest = kept;
    for (let at = this.#keptSinceLeaf; this.#witness > 0; ) {
      if (newestRed[this.#witness] >= kept) this.#witness--;
      else if (at === redCount) return true;
      else newestRed[this.#find(this.#cycleOf[this.#segmentEnd(reds[at++])])] = SPOILT;
    }
    return false;
  }

  /** In the last full test, the end of the segment that held a vertex: where the next red edge began. */
  #segmentEnd(vertex: number): number {
    const redBits = this.#redBits;
    let word = vertex >> 5;
    let bits = redBits[word] & (-1 << vertex);
    while (bits === 0) {
      word = word + 1 === redBits.length ? 0 : word + 1;
      bits = redBits[word];
    }
    return 32 * word + lowestBit(bits);
  }

  #pairEnds(reds: Int32Array, redCount: number): void {
    const redBits = this.#redBits;
    const otherEnd = this.#otherEnd;
    const cycleOf = this.#cycleOf;
    for (let word = 0; word < redBits.length; word++) redBits[word] = 0;
    for (let at = 0; at < redCount; at++) redBits[reds[at] >> 5] |= 1 << reds[at];
    let last = redBits.length - 1;
    while (redBits[last] === 0) last--;
    // The segment after the highest red edge runs on through vertex 0 to the lowest.
    let start = (32 * last + 32 - Math.clz32(redBits[last])) % otherEnd.length;
    for (let word = 0; word <= last; word++) {
      for (let bits = redBits[word]; bits !== 0; bits &= (bits - 1) | 0) {
        const end = 32 * word + lowestBit(bits);
        otherEnd[start] = end;
        otherEnd[end] = start;
        cycleOf[start] = 0;
        cycleOf[end] = 0;
        start = end + 1;
      }
    }
  }

  /** Numbers the cycles as the red edges meet them, newest first, and returns how many there are. */
  #labelCycles(reds: Int32Array, redCount: number): number {
    const n = this.#mate.length;
    let cycles = 0;
    for (let side = 2 * redCount - 1, segments = 0; segments < redCount; side--) {
      const beside = reds[side >> 1] + (side & 1);
      const end = beside === n ? 0 : beside;
      if (this.#cycleOf[end] !== 0) continue;
      cycles++;
      this.#parent[cycles] = cycles;
      this.#newestRed[cycles] = side >> 1;
      segments += this.#label(end, cycles);
    }
    return cycles;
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

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & (-bits | 0));
}
