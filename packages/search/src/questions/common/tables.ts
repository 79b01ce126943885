/** What the questions share about tables. */
import type { Graph } from '@blue-branch/graph';
import type { Search } from '../../core/kernel.ts';
import type { Entrant } from '../../core/race.ts';
import { type TableOptions, tableSearch } from '../../kernels/table/table.ts';
import { SMALL_SHARE } from './racing.ts';

/** What to tell the user of method `table` when its kernel gives up. */
export const TABLE_REMEDY = 'use --method branch';

/**
 * A table in a race. It joins late: on an easy graph another entrant has won by then, and nothing has been paid for an
 * order, or for compiling the table's code. Late in the race it gets time only while it expects to finish.
 */
export function tableEntrant(graph: Graph, options: TableOptions): Entrant {
  const search = (): Search => tableSearch(graph, options);
  return {
    name: 'table',
    search,
    role: 'resident',
    firstTurn: graph.n,
    delay: 100_000 + 60 * graph.n,
    lateShare: SMALL_SHARE,
  };
}
