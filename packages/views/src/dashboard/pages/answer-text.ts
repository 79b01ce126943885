import type { AnyRecord } from '@blue-branch/experiments';
import { counted, grouped } from '@blue-branch/graph';
import { kindOf, questionOf } from '@blue-branch/search';

/** A record's answer in one line, as a command would print it. */
export function answerText(record: AnyRecord): string {
  const { status, graphs = 0, total, undecided, options } = record;
  // A record may have dropped its path, and must not then read as a cycle.
  if (total === undefined)
    return headlineOf(options?.path && status === 'found' ? { ...record, path: [] } : record);
  const sum = `${counted(total, 'Hamiltonian cycle')} in ${counted(graphs, 'graph')}`;
  return status === 'counted'
    ? sum
    : `at least ${sum}${undecided ? `, ${grouped(undecided)} of them undecided` : ''}`;
}

function headlineOf(result: AnyRecord): string {
  const { status, partial, shard, error, reason } = result;
  const task = questionOf(result);
  const own = task ? kindOf(task).headline(partial ? { ...result, ...partial } : result) : status;
  const soFar = partial ? `; so far ${own}` : '';
  const because = reason ? `: ${reason}` : '';
  const provisos = [
    result.from !== undefined && `starts at ${result.from}`,
    result.to !== undefined && `ends at ${result.to}`,
    result.keptEdges && 'has the kept edges',
    result.avoidedEdges && 'avoids the given edges',
  ]
    .filter(Boolean)
    .join(' and ');
  switch (status) {
    case 'not-hamiltonian':
      return reason || !provisos ? `not Hamiltonian${because}` : `no Hamiltonian cycle ${provisos}`;
    case 'not-traceable':
      return `no Hamiltonian path${provisos && ` ${provisos}`}${because}`;
    case 'stopped':
      return `stopped at the limit of ${own}; there may be more`;
    case 'shard':
      return `shard ${shard?.index}/${shard?.of} has ${own}; merge reads the --json form`;
    case 'timeout':
      return `timed out, undecided${soFar}`;
    case 'cancelled':
      return `cancelled${soFar}`;
    case 'failed':
    case 'invalid':
      return `${status}: ${error ?? ''}`;
    default:
      return own + because;
  }
}
