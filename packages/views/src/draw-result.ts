import {
  firstCycleOf,
  InputError,
  type Instance,
  obstacleFault,
  type StatedAnswer,
  verticesOf,
} from '@blue-branch/graph';
import { drawAnswer, drawWalk } from './drawing.ts';
import { drawObstacle } from './obstacle-drawing.ts';

/** The drawing of a result of `solve` or `find`. */
export function drawResult(
  instance: Instance,
  result: StatedAnswer & { readonly task?: string },
  options: { title?: string } = {},
): string {
  if (result.obstacle !== undefined) {
    const obstacle = obstacleFault(instance, result) ?? verticesOf(instance, result.obstacle);
    if (typeof obstacle === 'string') throw new InputError(obstacle);
    return drawObstacle(instance, obstacle, result.status === 'not-traceable' ? 'path' : 'cycle', options);
  }
  const kind = result.path === undefined ? 'cycle' : 'path';
  const walk = verticesOf(instance, result[kind]);
  if (typeof walk === 'string') throw new InputError(`${kind}: ${walk}`);
  if (result.task === 'find') return drawWalk(instance, walk, kind, options);
  const c0 = firstCycleOf(instance, result);
  if (typeof c0 === 'string') throw new InputError(c0);
  return drawAnswer(instance, c0, walk, options);
}
