import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '@blue-branch/graph';
import { MemoryAccount } from '@blue-branch/search';
import { startClock } from '../clock.ts';
import type { Handler, SliceEnd } from '../protocol.ts';
import { boundedMemory } from '../table-memory.ts';
import type { Reply, Request, Setup, SliceRequest } from './messages.ts';

/** The body of a search thread: runs slices with the handler of each run's kind, until it is terminated. */
export function serveSlices(handlers: Readonly<Record<string, () => Handler | Promise<Handler>>>): void {
  const {
    interruptFlag,
    memory: { limitBytes, all, own },
  }: Setup = workerData;
  const memory = boundedMemory(limitBytes, all, own);
  const prepared = new Map<string, { runSlice: ReturnType<Handler>; account: MemoryAccount }>();

  function forget(phase: string): void {
    prepared.get(phase)?.account.giveAll();
    prepared.delete(phase);
  }

  async function run({ phase, context, assignment }: SliceRequest): Promise<SliceEnd> {
    const handler = context && (await handlers[context.kind]?.());
    const clock = startClock(() => Atomics.load(interruptFlag, 0) !== 0);
    if (handler) {
      forget(phase);
      const account = new MemoryAccount(memory);
      prepared.set(phase, { runSlice: handler(context.input, context.phaseData, account), account });
    }
    const runSlice = prepared.get(phase)?.runSlice;
    if (!runSlice) throw new Error(`no handler knows runs of kind ${context?.kind}`);
    return runSlice({ ...assignment, clock });
  }

  // Buffers are never transferred. Once a thread has given one up, V8 throws away all its code for typed
  // arrays, and compiles it again with a check at every access.
  const reply = (message: Reply): void => parentPort?.postMessage(message);
  parentPort?.on('message', (request: Request) => {
    if ('forget' in request) forget(request.forget);
    else if ('rename' in request) {
      const entry = prepared.get(request.rename);
      prepared.delete(request.rename);
      if (entry) prepared.set(request.to, entry);
    } else {
      run(request).then(
        (end) => reply({ end }),
        (error: unknown) => reply({ error: messageOf(error) }),
      );
    }
  });
}
