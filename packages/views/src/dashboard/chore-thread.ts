/** Work whose length a visitor decides. It runs in a thread, which the server can end. */
import { parentPort, workerData } from 'node:worker_threads';
import { DEFAULT_PACE, firstSlice, type NewRun } from '@blue-branch/engine';
import { batchRun, type LoadedBatch, parseSpec } from '@blue-branch/experiments';
import { grouped, InputError, type packInstance, unpackInstance } from '@blue-branch/graph';
import type { Question, Result } from '@blue-branch/search';
import { drawResult } from '../draw-result.ts';
import { checkDrawable } from '../drawing.ts';
import { type Submission, withUploads } from './uploads.ts';

/** This module is only ever imported on demand, so the build gives it a file of its own. */
export const THREAD_FILE = new URL(import.meta.url);

const STEP_BUDGET = 1_000_000;

const CHORES = {
  read: ({ spec, uploads }: Submission): Promise<LoadedBatch> => parseSpec(spec, 'spec', uploads),

  async plan({ spec, uploads }: Submission): Promise<NewRun> {
    return withUploads(batchRun(await parseSpec(spec, 'spec', uploads), DEFAULT_PACE), uploads);
  },

  /** Draws a result. One that kept no cycle is solved again, within the budget. */
  async draw(given: {
    packed: ReturnType<typeof packInstance>;
    question: Question;
    result: Result;
  }): Promise<string> {
    const instance = unpackInstance(given.packed);
    checkDrawable(instance);
    const { cycle, path, obstacle } = given.result;
    if (cycle || path || obstacle) return drawResult(instance, given.result);
    const problem = { instance, index: 0, question: { ...given.question, maxSteps: STEP_BUDGET } };
    const tried = firstSlice(problem, { ms: Infinity, pace: DEFAULT_PACE });
    if ('result' in tried && tried.result.status === 'found') return drawResult(instance, tried.result);
    throw new InputError(
      `the result kept no cycle, and solving it again found none in ${grouped(STEP_BUDGET)} steps. Put "cycles: true" in the spec, or use blue-branch draw`,
    );
  },
};

export type Chores = typeof CHORES;
export type Reply<Value> = { readonly value: Value } | { readonly refusal: string };

if (parentPort && workerData?.chore) {
  const port = parentPort;
  const { chore, given }: { chore: keyof Chores; given: never } = workerData;
  CHORES[chore](given).then(
    (value) => port.postMessage({ value }),
    (error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      port.postMessage({ refusal: error.message });
    },
  );
}
