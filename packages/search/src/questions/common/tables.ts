/** What the questions share about tables. */
import type { Graph } from '@blue-branch/graph';
import type { GaveUp, Search } from '../../core/kernel.ts';
import type { Answer } from '../../core/plan.ts';
import type { Entrant } from '../../core/race.ts';
import { type TableOptions, tableSearch } from '../../kernels/table/table.ts';

/** The answer of method `table` when its kernel gives up. It says nothing about the graph's cycles. */
export function tableFailure({ cause, message }: GaveUp): Answer {
  const remedy = cause === 'memory' ? 'raise --memory, or use --method branch' : 'use --method branch';
  return { status: 'failed', fields: { error: `${message}; ${remedy}` } };
}

/**
 * A table in a race. It joins late: on an easy graph another entrant has won by then, and nothing has been paid for an
 * order, or for compiling the table's code.
 */
export function tableEntrant(graph: Graph, options: TableOptions): Entrant {
  const search = (): Search => tableSearch(graph, options);
  return { name: 'table', search, role: 'resident', firstTurn: graph.n, delay: 100_000 + 60 * graph.n };
}
