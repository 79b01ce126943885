import { firstCycleOf, InputError, type Instance, type StatedAnswer, verticesOf } from '@blue-branch/graph';
import { drawAnswer } from './drawing.ts';

/** The drawing of a `solve` result. */
export function drawResult(
  instance: Instance,
  result: StatedAnswer,
  options: { title?: string } = {},
): string {
  const [c0, c1] = [firstCycleOf(instance, result), verticesOf(instance, result.cycle)];
  if (typeof c0 === 'string') throw new InputError(c0);
  if (typeof c1 === 'string') throw new InputError(`cycle: ${c1}`);
  return drawAnswer(instance, c0, c1, options);
}
