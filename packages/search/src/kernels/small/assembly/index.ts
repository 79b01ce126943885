/**
 * The search of small graphs, in AssemblyScript, which `npm run build` compiles to WebAssembly. ../assembled.ts
 * starts it. Nothing is allocated: each array is a fixed piece of the module's memory.
 */
import { nodes } from './budget';
import { n } from './graph';

export { ask, askForPaths, avoid, cover, isSound, keep, omit, walk } from './demand';
export { clear, join, rows } from './graph';
export { search } from './search';
export { copies, input, MOST_BYTES, setSieve, sift, sifted, takeLine } from './sieve';

// These are functions because an exported variable is slow to read.
export function order(): i32 {
  return n;
}

export function nodesSoFar(): i32 {
  return nodes;
}
