/** Passes over the lines of a chunk that a degree, a mask or one search settles, and copies those that are wanted. */

import { MOST_NODES, nodes } from './budget';
import { ask, askForPaths } from './demand';
import { vertexBelow } from './graph';
import { decode, MOST_WORDS, readLine, wordAt } from './graph6';
import { forgetMasks, isVertexBelow, rememberVertex, rememberWalk, someMaskFits } from './masks';
import { search } from './search';

/** `LOCAL_CHUNK_BYTES`, which this code cannot import. A larger chunk would have to be read a graph at a time. */
export const MOST_BYTES = 1 << 21;
/** The chunk, which must end with a newline and a zero. Words are read and copied past the end of a line. */
export const input = memory.data(MOST_BYTES + 8 * MOST_WORDS + 16, 8);
export const copies = memory.data(MOST_BYTES + 16, 8);

/** What becomes of a line: with 0 the sieve stops there, with 1 it is dropped, and with 2 it is copied. */
const COPY = 2;

/** What `sift` leaves: the offset of the line at which it stopped, the bytes in `copies`, and that line's search. */
export const sifted = changetype<StaticArray<i32>>(memory.data(12, 4));
/** In place of the search's answer, if there was none. */
const UNSEARCHED = -3;

let seeksPath = false;
let ifFound = 0;
let ifNone = 0;
let leastDegree = 0;
let ifThin = 0;

/** Says what becomes of a graph with a cycle or path, of one without, and of one with a degree below the least. */
export function setSieve(isPath: bool, found: i32, none: i32, degree: i32, thin: i32): void {
  seeksPath = isPath;
  ifFound = found;
  ifNone = none;
  leastDegree = degree;
  ifThin = thin;
  forgetMasks();
}

/** Takes up the graph of the line at this offset, if that is sound and small. */
export function takeLine(offset: i32): bool {
  if (readLine(input + offset) === 0) return false;
  decode();
  return true;
}

/** Gives how many lines it has passed, which is at most `most`. It also stops after about one search's budget. */
export function sift(offset: i32, most: i32): i32 {
  let line = input + offset;
  let copied = 0;
  let lines = 0;
  let answer = UNSEARCHED;
  for (let work = 0; lines < most && work < MOST_NODES; lines++) {
    const next = readLine(line);
    if (next === 0) break;
    let fate = ifFound;
    if (isVertexBelow(leastDegree)) fate = ifThin;
    else if (!someMaskFits()) {
      decode();
      const thin = leastDegree > 0 ? vertexBelow(leastDegree) : -1;
      if (thin >= 0) {
        rememberVertex(thin);
        fate = ifThin;
      } else if (ifFound === 0) break;
      else {
        ask(1);
        if (seeksPath) askForPaths(-1, -1);
        const found = search();
        work += nodes;
        if (found > 0) rememberWalk();
        else if (found === 0 && ifNone !== 0) fate = ifNone;
        else {
          answer = found;
          break;
        }
      }
    }
    // Every line is copied, and a dropped one is then overwritten, which saves a branch that is hard to predict.
    const length = i32(next - line);
    for (let at = 0; at < length; at += 8) store<u64>(copies + copied + at, wordAt(line + at), 0, 1);
    copied += select(length, 0, fate === COPY);
    line = next;
  }
  sifted[0] = i32(line - input);
  sifted[1] = copied;
  sifted[2] = answer;
  return lines;
}
