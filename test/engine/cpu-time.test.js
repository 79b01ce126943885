import { cpuMicrosSince, threadCpuMs } from '@blue-branch/engine';
import { expect, test } from 'vitest';

test("a thread's CPU time grows while it computes, and not while it waits", () => {
  const start = threadCpuMs();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  expect(cpuMicrosSince(start)).toBeLessThan(20_000);
  const [before, began] = [process.cpuUsage(), threadCpuMs()];
  while (cpuMicrosSince(began) < 20_000);
  const { user, system } = process.cpuUsage(before);
  expect(user + system).toBeGreaterThan(19_000);
});
