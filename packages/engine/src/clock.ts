import type { Clock } from '@blue-branch/search';

/** The global of this name is a getter, which costs as much as the reading. */
const { performance } = globalThis;

export function startClock(interrupted: () => boolean = () => false): Clock {
  const start = performance.now();
  return { elapsed: () => performance.now() - start, interrupted };
}
