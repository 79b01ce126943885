/** Starts the code of assembly/, once in a thread, and gives it types. */
import { binary, translated } from './compiled.js';

/** WebAssembly takes and gives a truth value as 1 or 0. */
type Bit = number;

/** Each is described where it is defined. */
interface Functions {
  clear(n: number): void;
  join(from: number, to: number): void;
  takeLine(offset: number): Bit;
  order(): number;
  nodesSoFar(): number;
  ask(limit: number): void;
  keep(from: number, to: number): void;
  avoid(from: number, to: number): void;
  omit(vertex: number): void;
  askForPaths(from: number, to: number): void;
  search(): number;
  isSound(length: number): Bit;
  cover(): void;
  setSieve(isPath: Bit, ifFound: number, ifNone: number, leastDegree: number, ifThin: number): void;
  sift(offset: number, most: number): number;
}

type Exports = Functions & { memory: WebAssembly.Memory } & Record<
    'rows' | 'walk' | 'input' | 'copies' | 'sifted' | 'MOST_BYTES',
    { value: number }
  >;

/** The functions, and views of the arrays. */
export interface Assembled {
  readonly code: Functions;
  /** Each row is two words, the lower first. */
  readonly rows: Int32Array;
  readonly walk: Int32Array;
  readonly input: Uint8Array;
  readonly copies: Buffer;
  readonly sifted: Int32Array;
}

export const SMALL_VERTICES = 64;

let mayUseWebAssembly = true;
let started: Assembled | undefined;

/**
 * V8 reserves 10 GiB of addresses around each WebAssembly memory, which a process under `ulimit -v` cannot spare.
 * After this call, the thread runs the compiler's translation into JavaScript, which is slower.
 */
export function spareAddresses(): void {
  mayUseWebAssembly = false;
}

export function assembled(): Assembled {
  if (started) return started;
  const exports = mayUseWebAssembly
    ? new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(binary, 'base64'))).exports
    : translated({});
  const code = exports as unknown as Exports;
  const { buffer } = code.memory;
  started = {
    code,
    rows: new Int32Array(buffer, code.rows.value, 2 * SMALL_VERTICES),
    walk: new Int32Array(buffer, code.walk.value, SMALL_VERTICES),
    input: new Uint8Array(buffer, code.input.value, code.MOST_BYTES.value),
    copies: Buffer.from(buffer, code.copies.value, code.MOST_BYTES.value),
    sifted: new Int32Array(buffer, code.sifted.value, 3),
  };
  return started;
}
