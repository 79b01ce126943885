/**
 * Counting in a long thin graph, whose tables are small and whose numbers have thousands of digits. There the limbs of
 * `ways.ts` would be many short loops, and the engine's own big integers are many times faster.
 */
import type { Joins } from './joins.ts';
import type { Links } from './layout.ts';
import { GiveUp, GRANULE, type Pausable, type Workspace } from './workspace.ts';

interface BigWays {
  readonly values: bigint[];
  /** Every value has at most this many bits. */
  bits: number;
  /** What the values hold of the account. */
  bytes: number;
}

const EDGE_WAYS: BigWays = { values: [1n, 1n], bits: 0, bytes: 0 };
/** Big integers live on the JavaScript heap, whose own limit ends the process when it is passed. */
const MOST_HEAP_BYTES = 2 ** 29;

/** The graph must have a cycle. */
export function* countInBigInts(joins: Joins, work: Workspace): Pausable<bigint> {
  const { edges, left, right } = joins.schedule;
  const leaves = edges.states.length;
  const waysOf = new Map<number, BigWays>();
  let ways: BigWays = { values: [], bits: 0, bytes: 0 };
  let heapBytes = 0;
  while (joins.advance()) {
    const { join, links } = joins;
    const leftWays = waysOf.get(left[join]) ?? EDGE_WAYS;
    const rightWays = waysOf.get(right[join]) ?? EDGE_WAYS;
    const [leftWords, rightWords] = [leftWays.bits >> 6, rightWays.bits >> 6];
    const weight = 5 + ((leftWords + rightWords) >> 4) + Math.ceil((leftWords * rightWords) / 16);
    const bytes = (joins.size - ways.values.length) * (64 + 8 * (leftWords + rightWords));
    ways.bytes += bytes;
    heapBytes += bytes;
    work.take(bytes);
    if (heapBytes > MOST_HEAP_BYTES) throw new GiveUp('cost');
    while (ways.values.length < joins.size) ways.values.push(0n);
    const stride = Math.ceil(GRANULE / weight);
    for (let from = 0; from === 0 || from < links.count; from += stride) {
      const to = Math.min(links.count, from + stride);
      addProducts(ways.values, leftWays.values, rightWays.values, links, from, to);
      if (work.spend(weight * (to - from))) yield;
    }
    if (!joins.isComplete) continue;

    ways.bits = bitsOfLargest(ways.values, leftWays.bits + rightWays.bits);
    heapBytes -= leftWays.bytes + rightWays.bytes;
    work.give(leftWays.bytes + rightWays.bytes);
    waysOf.delete(left[join]);
    waysOf.delete(right[join]);
    waysOf.set(leaves + join, ways);
    ways = { values: [], bits: 0, bytes: 0 };
  }
  const [root] = waysOf.values();
  return root.values[0];
}

function addProducts(sums: bigint[], a: bigint[], b: bigint[], links: Links, from: number, to: number): void {
  for (let link = from; link < to; link++) {
    const x = a[links.left[link]];
    const y = b[links.right[link]];
    // Each operation makes a new number, so those that change nothing are left out.
    const product = x === 1n ? y : y === 1n ? x : x * y;
    const sum = sums[links.target[link]];
    sums[links.target[link]] = sum === 0n ? product : sum + product;
  }
}

/** About the number of bits in the largest value, and never fewer. The search starts a little below the guess. */
function bitsOfLargest(values: readonly bigint[], guess: number): number {
  let largest = 0n;
  for (const value of values) if (value > largest) largest = value;
  let bits = Math.max(0, guess - 32);
  while (largest >> BigInt(bits) > 0n) bits += 16;
  return bits;
}
