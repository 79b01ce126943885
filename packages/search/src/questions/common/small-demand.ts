import type { ChunkCursor } from '@blue-branch/graph';
import type { Question } from '../../core/question.ts';
import { type Demand, demandFor } from '../../kernels/small/demand.ts';
import { wantedOf } from './requirements.ts';

/** The options that `smallDemand` heeds. */
export const PATH_OPTIONS = ['path', 'from', 'to'];

/** What a question asks of each small graph. Only an end that is given by its label needs the instance made. */
export function smallDemand(question: Question, limit: number): (cursor: ChunkCursor) => Demand {
  const free = demandFor(question.path ? { path: {} } : {}, limit);
  if ((question.from ?? question.to) === undefined) return () => free;
  return (cursor) => demandFor(wantedOf({ instance: cursor.instance(), question, index: 0 }), limit);
}
