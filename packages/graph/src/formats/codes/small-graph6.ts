/** graph6 straight into rows of bits. Whatever is unusual about a line is left to the full reader, which can explain it. */
import { SMALL_VERTICES, type SmallGraph } from '../../small-graph.ts';
import { RETURN } from '../parts/text.ts';

const BIAS = 63;
/** Four bytes are read as one word. Less their biases, none may have its two highest bits. */
const BIASES = 0x3f3f3f3f;
const STRAY_BITS = 0xc0c0c0c0 | 0;

/** For each bit of a line, counting all eight of a byte: its pair of vertices, as 256 times the higher plus the lower. */
const PAIRS = new Uint16Array(SMALL_VERTICES * SMALL_VERTICES);
for (let high = 1, pair = 0; high <= SMALL_VERTICES; high++) {
  for (let low = 0; low < high; low++, pair++)
    PAIRS[8 * Math.floor(pair / 6) + 2 + (pair % 6)] = (high << 8) | low;
}

/** Fills the graph, if the line is sound graph6 and its graph is small. */
export function readSmallGraph6(bytes: DataView, start: number, lineEnd: number, graph: SmallGraph): boolean {
  const end = bytes.getUint8(lineEnd - 1) === RETURN ? lineEnd - 1 : lineEnd;
  const n = bytes.getUint8(start) - BIAS;
  const pairs = (n * (n - 1)) >> 1;
  if (n < 1 || n > SMALL_VERTICES || end - start - 1 !== (((pairs + 5) / 6) | 0) || end < 4) return false;
  graph.clear(n);
  const { rows } = graph;
  for (let at = start + 1, first = 0; at < end; at += 4, first += 32) {
    // The last word is read back from the end of the line, and then loses the bytes that came before.
    const excess = Math.max(0, at + 4 - end);
    let word = (bytes.getInt32(at - excess) - BIASES) << (8 * excess);
    if ((word & STRAY_BITS) !== 0) return false;
    while (word !== 0) {
      const bit = Math.clz32(word);
      const high = PAIRS[first + bit] >> 8;
      const low = PAIRS[first + bit] & 255;
      if (high >= n) return false;
      rows[low] |= 1 << high;
      rows[high] |= 1 << low;
      word ^= 0x40000000 >> (bit - 1);
    }
  }
  return true;
}
