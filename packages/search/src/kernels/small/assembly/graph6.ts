/**
 * Lines of graph6, read eight bytes at a time. A line has its number of vertices, and then a bit for each pair of
 * them, six to a byte. Whatever is unusual about a line is left to the full reader, which can explain it.
 */
import { clear, isSmall, join } from './graph';
import { MOST_VERTICES } from './sets';

const NEWLINE = 10;
const RETURN = 13;
const BIAS = 63;
const EACH_BYTE: u64 = u64(-1) / 255;
const BIASES: u64 = EACH_BYTE * BIAS;
/** Less its bias, no byte may have these bits. */
const STRAY_BITS: u64 = EACH_BYTE * 0xc0;
/** From this many vertices on, their number takes four bytes, of which the first is `~`. */
const LONG_FORM = 63;
export const MOST_WORDS = (MOST_VERTICES * MOST_VERTICES) / 96 + 1;

/** The pairs' bits of the line last read, without the bias. */
export const words = changetype<StaticArray<u64>>(memory.data(8 * MOST_WORDS, 8));
export let wordCount = 0;
/** That line's number of vertices. */
export let order = 0;

/** What follows from the order: how many bytes hold the pairs, and which bits of the last word are the line's. */
let pairBytes = 0;
let lastWord: u64 = 0;
let padding: u64 = 0;

/** For each bit of the words: its pair of vertices, as 256 times the higher plus the lower. */
const PAIRS = changetype<StaticArray<u16>>(memory.data(2 * 64 * MOST_WORDS, 2));
for (let high = 1; high < MOST_VERTICES; high++) {
  for (let low = 0; low < high; low++) PAIRS[bitOf(low, high)] = u16((high << 8) | low);
}

/** Where in the words an edge has its bit. */
export function bitOf(from: i32, to: i32): i32 {
  const high = max(from, to);
  const pair = ((high * (high - 1)) >> 1) + min(from, to);
  return 8 * (pair / 6) + 5 - (pair % 6);
}

/** The eight bytes at any address. Without the last argument, the translation to JavaScript would round it down. */
export function wordAt(address: usize): u64 {
  return load<u64>(address, 0, 1);
}

/** Reads a line into the words, and gives the start of the next. It gives 0 unless the line is sound and small. */
export function readLine(start: usize): usize {
  let vertices = i32(load<u8>(start)) - BIAS;
  let at = start + 1;
  if (vertices >= LONG_FORM) {
    if (vertices > LONG_FORM || load<u8>(at) !== BIAS) return 0;
    const low = i32(load<u8>(at + 2)) - BIAS;
    vertices = 64 * (i32(load<u8>(at + 1)) - BIAS) + low;
    if (u32(low) > 63 || vertices < LONG_FORM) return 0;
    at += 3;
  }
  if (!isSmall(vertices)) return 0;
  if (vertices !== order) setOrder(vertices);
  let faults: u64 = 0;
  const last = wordCount - 1;
  for (let index = 0; index < last; index++) {
    words[index] = wordAt(at + 8 * index) - BIASES;
    faults |= words[index];
  }
  const word = (wordAt(at + 8 * last) - BIASES) & lastWord;
  words[last] = word;
  if ((((faults | word) & STRAY_BITS) | (word & padding)) !== 0) return 0;
  at += pairBytes;
  if (load<u8>(at) === RETURN) at++;
  return load<u8>(at) === NEWLINE ? at + 1 : 0;
}

function setOrder(vertices: i32): void {
  const pairs = (vertices * (vertices - 1)) >> 1;
  order = vertices;
  pairBytes = (pairs + 5) / 6;
  wordCount = (pairBytes + 7) >> 3;
  const lastByte = 8 * ((pairBytes - 1) & 7);
  lastWord = u64(-1) >> (56 - lastByte);
  padding = u64((1 << (6 * pairBytes - pairs)) - 1) << lastByte;
}

/** Takes up the graph of the line last read. */
export function decode(): void {
  clear(order);
  for (let index = 0; index < wordCount; index++) {
    for (let word = words[index]; word !== 0; word &= word - 1) {
      const pair = i32(PAIRS[64 * index + i32(ctz(word))]);
      join(pair >> 8, pair & 255);
    }
  }
}
