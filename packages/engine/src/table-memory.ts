/** The memory that the tables of this process hold, counted across its threads. */
import { totalmem } from 'node:os';
import type { Memory } from '@blue-branch/search';

/** The rest is for the graphs, for garbage that is still to be collected, and for other programs. */
const DEFAULT_SHARE = 0.5;

export function defaultMemoryBytes(): number {
  return Math.floor(DEFAULT_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity));
}

/** A count of bytes that threads can share. */
export type Gauge = BigInt64Array;

export function newGauge(): Gauge {
  return new BigInt64Array(new SharedArrayBuffer(8));
}

/** What all threads hold. A search thread is sent the main thread's. */
export const PROCESS_GAUGE = newGauge();

/** `own` follows this thread's part, so that the main thread can write it off if the thread dies. */
export function boundedMemory(limitBytes: number, all = PROCESS_GAUGE, own?: Gauge): Memory {
  const add = (bytes: number): number => {
    const amount = BigInt(Math.trunc(bytes));
    if (own) Atomics.add(own, 0, amount);
    return Number(Atomics.add(all, 0, amount) + amount);
  };
  return {
    take(bytes) {
      if (add(bytes) <= limitBytes) return true;
      add(-bytes);
      return false;
    },
    give: (bytes) => void add(-bytes),
    get used() {
      return Number(Atomics.load(all, 0));
    },
  };
}

/** Takes what a thread held when it ended off the count of the process. */
export function writeOff(own: Gauge): void {
  Atomics.sub(PROCESS_GAUGE, 0, Atomics.exchange(own, 0, 0n));
}
