import { type Graph, newInts, positionsIn } from '@blue-branch/graph';

/** A table is read in at most 2^7 blocks: few enough for the cache to hold a write position for each. */
const BLOCK_COUNT_BITS = 7;

/**
 * The same graph with the number i for the vertex `order[i]`, in O(m) time. The cost of an edge hardly grows with
 * the graph, however the order is scrambled, because the scattered reads go through `lookUp`.
 */
export function renumbered(graph: Graph, order: Int32Array): Graph {
  if (order.every((vertex, at) => vertex === at)) return graph;
  const { n } = graph;
  const neighbours = newInts(graph.offsets[n]);
  const scratch = newInts(Math.max(n, neighbours.length));
  const rowStarts = lookUp(graph.offsets, order.slice(), scratch);
  const offsets = newInts(n + 1);
  offsets.set(order, 1);
  // Each entry is the end of a row in the old graph until the loop reaches it.
  lookUp(graph.offsets.subarray(1), offsets.subarray(1), scratch);
  for (let at = 0, filled = 0; at < n; at++) {
    for (let slot = rowStarts[at]; slot < offsets[at + 1]; slot++) neighbours[filled++] = slot;
    offsets[at + 1] = filled;
  }
  lookUp(graph.neighbours, neighbours, scratch);
  lookUp(positionsIn(order), neighbours, scratch);
  return { n, offsets, neighbours };
}

/**
 * Replaces each key by `table[key]`. Done in the keys' own order, nearly every read of a large table misses the
 * cache. So the keys are dealt out by block of the table, looked up block by block, and collected as they were dealt.
 */
function lookUp(table: Int32Array, keys: Int32Array, dealt: Int32Array): Int32Array {
  const shift = Math.max(0, 32 - Math.clz32(table.length) - BLOCK_COUNT_BITS);
  const blockStart = newInts((1 << BLOCK_COUNT_BITS) + 1);
  for (let at = 0; at < keys.length; at++) blockStart[(keys[at] >> shift) + 1]++;
  for (let block = 1; block < blockStart.length; block++) blockStart[block] += blockStart[block - 1];
  const cursor = newInts(blockStart.length);
  cursor.set(blockStart);
  for (let at = 0; at < keys.length; at++) dealt[cursor[keys[at] >> shift]++] = keys[at];
  for (let at = 0; at < keys.length; at++) dealt[at] = table[dealt[at]];
  cursor.set(blockStart);
  for (let at = 0; at < keys.length; at++) keys[at] = dealt[cursor[keys[at] >> shift]++];
  return keys;
}
