import type { Clock } from '@blue-branch/search';

export function startClock(interrupted: () => boolean = () => false): Clock {
  const start = performance.now();
  return { elapsed: () => performance.now() - start, interrupted };
}
