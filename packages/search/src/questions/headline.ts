import type { Label } from '@blue-branch/graph';
import { kindOf, type Result } from './index.ts';
import { questionOf } from './stored-results.ts';

/** A result in one line. It quotes the input's own text, which the caller must make safe to show. */
export function headlineOf(result: Result, labelText: (label: Label) => string = String): string {
  const { status, partial, shard, error, reason } = result;
  const task = questionOf(result);
  const own = task ? kindOf(task).headline(partial ? { ...result, ...partial } : result) : status;
  const soFar = partial ? `; so far ${own}` : '';
  const because = reason ? `: ${reason}` : '';
  const provisos = [
    result.from !== undefined && `starts at ${labelText(result.from)}`,
    result.to !== undefined && `ends at ${labelText(result.to)}`,
    result.keptEdges && 'has the kept edges',
    result.avoidedEdges && 'avoids the given edges',
  ]
    .filter(Boolean)
    .join(' and ');
  switch (status) {
    case 'not-hamiltonian':
      // A reason speaks of the whole graph, unless edges were avoided.
      return (reason && !result.avoidedEdges) || !provisos
        ? `not Hamiltonian${because}`
        : `no Hamiltonian cycle ${provisos}${because}`;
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
