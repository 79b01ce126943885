import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '@blue-branch/graph';
import { startClock } from '../clock.ts';
import type { Commit, Handler } from '../protocol.ts';
import type { Reply, Request, Setup } from './messages.ts';

/** The body of a search thread: runs slices with the handler of each run's kind, until it is terminated. */
export function serveSlices(handlers: Readonly<Record<string, () => Handler | Promise<Handler>>>): void {
  const { interruptFlag }: Setup = workerData;
  const prepared = new Map<string, ReturnType<Handler>>();

  async function run({ phase, context, forget, assignment }: Request): Promise<Commit> {
    for (const old of forget) prepared.delete(old);
    const handler = context && (await handlers[context.kind]?.());
    const clock = startClock(() => Atomics.load(interruptFlag, 0) !== 0);
    if (handler) prepared.set(phase, handler(context.input, context.phaseData));
    const runSlice = prepared.get(phase);
    if (!runSlice) throw new Error(`no handler knows runs of kind ${context?.kind}`);
    return runSlice({ ...assignment, clock });
  }

  const reply = (message: Reply): void => parentPort?.postMessage(message);
  parentPort?.on('message', (request: Request) => {
    run(request).then(
      (commit) => reply({ commit }),
      (error: unknown) => reply({ error: messageOf(error) }),
    );
  });
}
