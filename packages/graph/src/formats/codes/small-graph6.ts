/** graph6 straight into rows of bits. Whatever is unusual about a line is left to the full reader, which can explain it. */
import { lowestOf, SMALL_VERTICES, type SmallGraph } from '../../small-graph.ts';
import { RETURN } from '../parts/text.ts';

const BIAS = 63;
/** Edges are looked for in this many bytes at a time, whose bits fit in one word. */
const BYTES_PER_WORD = 5;
/** Marks a byte that graph6 does not use. It lies above a byte's six bits. */
const STRAY = 64;

/** Each byte's six bits in reverse, so that the first pair of vertices has the lowest. */
const BITS = new Uint8Array(256).fill(STRAY).fill(0, BIAS, BIAS + 64);
for (let bits = 0; bits < 64; bits++) {
  for (let bit = 0; bit < 6; bit++) BITS[BIAS + bits] |= ((bits >> bit) & 1) << (5 - bit);
}

/** The pair of vertices that each bit of a line stands for. */
const LOW = new Uint8Array((SMALL_VERTICES * (SMALL_VERTICES - 1)) / 2);
const HIGH = new Uint8Array(LOW.length);
for (let high = 1, pair = 0; high < SMALL_VERTICES; high++) {
  for (let low = 0; low < high; low++, pair++) {
    LOW[pair] = low;
    HIGH[pair] = high;
  }
}

/** Fills the graph, if the line is sound graph6 and its graph is small. */
export function readSmallGraph6(bytes: Buffer, start: number, lineEnd: number, graph: SmallGraph): boolean {
  const end = bytes[lineEnd - 1] === RETURN ? lineEnd - 1 : lineEnd;
  const n = bytes[start] - BIAS;
  const pairs = (n * (n - 1)) >> 1;
  if (n < 1 || n > SMALL_VERTICES || end - start - 1 !== (((pairs + 5) / 6) | 0)) return false;
  graph.clear(n);
  const { rows } = graph;
  let seen = 0;
  for (let at = start + 1, first = 0; at < end; first += 6 * BYTES_PER_WORD) {
    let word = 0;
    for (let shift = 0; shift < 6 * BYTES_PER_WORD && at < end; shift += 6) {
      const bits = BITS[bytes[at++]];
      seen |= bits;
      word |= bits << shift;
    }
    for (; word !== 0; word &= word - 1) {
      const pair = first + lowestOf(word);
      if (pair >= pairs) return false;
      rows[LOW[pair]] |= 1 << HIGH[pair];
      rows[HIGH[pair]] |= 1 << LOW[pair];
    }
  }
  return seen < STRAY;
}
