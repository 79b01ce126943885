import type { AnyRecord } from '@blue-branch/experiments';
import { counted } from '@blue-branch/graph';
import { kindOf, questionOf } from '@blue-branch/search';

/** A result in one line of text. */
export function headlineOf(result: AnyRecord): string {
  const { graphs = 0, total, undecided } = result;
  if (total !== undefined) {
    const sum = `${counted(total, 'Hamiltonian cycle')} in ${counted(graphs, 'graph')}`;
    return result.status === 'counted'
      ? sum
      : `at least ${sum}${undecided ? `, ${undecided} of them undecided` : ''}`;
  }
  const { status, partial, error, reason } = result;
  const task = questionOf(result);
  const own = task ? kindOf(task).headline({ ...result, ...partial }) : status;
  const soFar = partial ? `; so far ${own}` : '';
  const because = reason ? `: ${reason}` : '';
  switch (status) {
    case 'not-hamiltonian':
      return result.keptEdges && !reason
        ? 'no Hamiltonian cycle has the kept edges'
        : `not Hamiltonian${because}`;
    case 'stopped':
      return `stopped at the limit of ${own}; there may be more`;
    case 'shard':
      return `one shard has ${own}`;
    case 'timeout':
      return `timed out, undecided${soFar}`;
    case 'cancelled':
      return `cancelled${soFar}`;
    case 'failed':
    case 'invalid':
      return `${status}: ${error}`;
    default:
      return own + because;
  }
}
