import { knownCycle } from '@blue-branch/graph';
import type { Problem } from '../core/question.ts';
import { kindOf } from '../questions/index.ts';

/**
 * The version of serialized tasks and phases. Raise it whenever a kernel's state, its branching order or a plan
 * changes. What an earlier release stored is read by engine/src/handlers/upgrades.ts.
 */
export const TASK_FORMAT = 3;

/** Raise this if the trees of `branch` or of the paper change, so that shards of the two do not merge. */
const TREE_VERSION = 1;

/** A hash of all that decides how a problem's tree is cut up. It is the same for each of its shards. */
export function fingerprintOf({ instance, question, index }: Problem): string {
  const { shard, echo, maxSteps, sequential, ...deciding } = question;
  // The runs of a question that invents its instances differ in nothing but their seeds.
  if (kindOf(question.task).invents) deciding.seed = (question.seed ?? 0) + index;
  // Importing it would add a tenth to the time of a small solve.
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256')
    .update(JSON.stringify([TREE_VERSION, instance.labels, deciding]))
    .update(JSON.stringify(instance.constraints) ?? '')
    .update(instance.graph.neighbours)
    .update(knownCycle(instance) ?? '')
    .digest('hex')
    .slice(0, 16);
}
