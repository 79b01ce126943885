/** The memory that the tables of this process hold, counted across its threads. */
import type { Memory } from '@blue-branch/search';
import { memoryLeft } from './machine.ts';

/** Without a given limit, a thread looks at what is left whenever it has asked for this much more. */
const BYTES_PER_LOOK = 4 << 20;

/** A count of bytes that threads can share. */
export type Gauge = BigInt64Array;

export function newGauge(): Gauge {
  return new BigInt64Array(new SharedArrayBuffer(8));
}

/** What all threads hold. A search thread is sent the main thread's. */
export const PROCESS_GAUGE = newGauge();

/**
 * With no limit, which is Infinity, the tables may hold as much as they leave free: half of what is left, for a process alone. As that
 * is measured while they grow, any number of processes share a machine without knowing of each other.
 *
 * `own` follows this thread's part, so that the main thread can write it off if the thread dies.
 */
export function boundedMemory(limitBytes: number, all = PROCESS_GAUGE, own?: Gauge): Memory {
  const add = (bytes: number): number => {
    const amount = BigInt(Math.trunc(bytes));
    if (own) Atomics.add(own, 0, amount);
    return Number(Atomics.add(all, 0, amount) + amount);
  };
  return {
    take(bytes) {
      const held = add(bytes);
      if (held <= (limitBytes < Infinity ? limitBytes : shareOfWhatIsLeft(held - bytes, bytes))) return true;
      add(-bytes);
      return false;
    },
    give: (bytes) => void add(-bytes),
    get used() {
      return Number(Atomics.load(all, 0));
    },
  };
}

let share = Infinity;
let askedSinceLook = 0;

function shareOfWhatIsLeft(held: number, asked: number): number {
  askedSinceLook += asked;
  if (askedSinceLook >= BYTES_PER_LOOK) [share, askedSinceLook] = [(held + memoryLeft()) / 2, 0];
  return share;
}

/** Takes what a thread held when it ended off the count of the process. */
export function writeOff(own: Gauge): void {
  Atomics.sub(PROCESS_GAUGE, 0, Atomics.exchange(own, 0, 0n));
}
