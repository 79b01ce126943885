/**
 * A generator's graphs resemble their neighbours in the stream, so a cycle or path of one is often one of the next.
 * The latest are kept as masks: the bits that their edges have in a line's words. A mask is made only from a walk that
 * has passed the verifier, so a line of that order which has all its bits has that walk, and need not be decoded.
 */
import { isPath, walk } from './demand';
import { bitOf, MOST_WORDS, order, wordCount, words } from './graph6';

const MASKS = 16;
/** Once so many walks in a row had to be searched for, masks rest until `PERIOD` have. */
const PATIENCE = 32;
const PERIOD = 1024;

/** Word w of mask m is at `MASKS * w + m`. */
const masks = changetype<StaticArray<u64>>(memory.data(8 * MASKS * MOST_WORDS, 8));
/** The masks from 0 up to `count` are walks through `maskOrder` vertices. */
let count = 0;
let maskOrder = 0;
let newest = 0;
let lastFit = 0;
let misses = 0;

export function forgetMasks(): void {
  count = 0;
}

/** Whether the line last read has one of the walks. */
export function someMaskFits(): bool {
  if (count === 0 || order !== maskOrder || misses >= PATIENCE) return false;
  if (!fits(lastFit)) {
    let mask = 0;
    while (!fits(mask)) if (++mask === count) return false;
    lastFit = mask;
  }
  misses = 0;
  return true;
}

function fits(mask: i32): bool {
  let missing: u64 = 0;
  for (let index = 0; index < wordCount; index++) missing |= masks[MASKS * index + mask] & ~words[index];
  return missing === 0;
}

/** Keeps the walk just found, which is one of the line last read, in place of the oldest. */
export function rememberWalk(): void {
  misses = (misses + 1) % PERIOD;
  if (misses >= PATIENCE) return;
  if (order !== maskOrder) count = 0;
  maskOrder = order;
  lastFit = newest = count < MASKS ? count++ : (newest + 1) % MASKS;
  for (let index = 0; index < wordCount; index++) masks[MASKS * index + newest] = 0;
  for (let at = isPath ? 1 : 0; at < order; at++) {
    const bit = bitOf(walk[at], walk[at === 0 ? order - 1 : at - 1]);
    masks[MASKS * (bit >> 6) + newest] |= u64(1) << (bit & 63);
  }
}

/** Likewise, a vertex of too low a degree is often one in the next graph. These are the bits of all its pairs. */
const star = changetype<StaticArray<u64>>(memory.data(8 * MOST_WORDS, 8));
let starOrder = 0;

export function rememberVertex(vertex: i32): void {
  starOrder = order;
  for (let index = 0; index < wordCount; index++) star[index] = 0;
  for (let other = 0; other < order; other++) {
    const bit = bitOf(vertex, other);
    if (other !== vertex) star[bit >> 6] |= u64(1) << (bit & 63);
  }
}

/** Whether that vertex has an edge in the line last read, but fewer than this. */
export function isVertexBelow(degree: i32): bool {
  if (order !== starOrder) return false;
  let edges = 0;
  for (let index = 0; index < wordCount; index++) edges += i32(popcnt(star[index] & words[index]));
  return edges > 0 && edges < degree;
}
