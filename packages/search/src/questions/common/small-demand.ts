import type { ChunkCursor } from '@blue-branch/graph';
import type { Question } from '../../core/question.ts';
import type { Demand } from '../../kernels/small/demand.ts';
import { wantedOf } from './requirements.ts';

/** The options that `smallDemand` heeds. */
export const PATH_OPTIONS = ['path', 'from', 'to'];

/** What a question asks of each small graph. Only an end that is given by its label needs the instance made. */
export function smallDemand(question: Question, limit: number): (cursor: ChunkCursor) => Demand {
  const free: Demand = { limit, keep: [], avoid: [], path: question.path ? {} : undefined };
  if ((question.from ?? question.to) === undefined) return () => free;
  return (cursor) => ({ ...free, path: wantedOf({ instance: cursor.instance(), question, index: 0 }).path });
}
