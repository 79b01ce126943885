import type { AnyRecord } from '@blue-branch/experiments';
import { counted, grouped } from '@blue-branch/graph';
import { headlineOf } from '@blue-branch/search';

/** A record's answer in one line, as a command would print it. */
export function answerText(record: AnyRecord): string {
  const { status, graphs = 0, total, undecided, options } = record;
  // A record may have dropped its path, and must not then read as a cycle.
  if (total === undefined)
    return headlineOf(options?.path && status === 'found' ? { ...record, path: [] } : record);
  const sum = `${counted(total, `Hamiltonian ${options?.path ? 'path' : 'cycle'}`)} in ${counted(graphs, 'graph')}`;
  return status === 'counted'
    ? sum
    : `at least ${sum}${undecided ? `, ${grouped(undecided)} of them undecided` : ''}`;
}
