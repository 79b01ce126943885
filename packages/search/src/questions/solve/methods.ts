/** The plan of each method. Vertices are positions on C0 throughout. */
import { graphOfChords } from '@blue-branch/graph';
import type { Direction, Edge, Extremes, GaveUp, Search } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import type { Outcome, Phase, Plan } from '../../core/plan.ts';
import type { Method } from '../../core/result.ts';
import { branchSearch } from '../../kernels/branch/branch.ts';
import { lollipopSearch } from '../../kernels/lollipop/lollipop.ts';
import { paperSearch } from '../../kernels/paper/paper.ts';
import { tableSearch } from '../../kernels/table/table.ts';
import { splitAtCuts } from '../../reductions/cuts.ts';
import { shortAlternatingCycle } from '../../reductions/short-cycle.ts';
import { contractTriangles } from '../../reductions/triangles.ts';
import { xCertificateCycle } from '../../reductions/x-certificate.ts';
import { type Placement, placed } from '../common/placement.ts';
import { pieceSearch } from './piece.ts';

/** What a method is given. */
interface Given {
  readonly mate: Int32Array;
  readonly placement: Placement;
  /** The C0 edge that the second cycle must have. */
  readonly keep?: number;
  readonly memory: Memory;
}

interface Second {
  readonly cycle: Int32Array;
  readonly solvedBy: string;
  readonly fallback?: boolean;
  readonly extremes?: Extremes;
}

export const METHOD_PLANS: Readonly<Record<Method, (given: Given) => Plan<Second | GaveUp>>> = {
  auto,
  paper,
  branch,
  lollipop,
  table,
};

function* auto({ mate, keep, memory }: Given): Plan<Second> {
  const certified = xCertificateCycle(mate, keep);
  if (certified) return { cycle: certified, solvedBy: 'x-certificate' };
  const short = shortAlternatingCycle(mate, keep);
  if (short) return { cycle: short, solvedBy: 'short-cycle' };

  let solvedBy = 'cuts';
  const pieces = splitAtCuts(mate, keep ?? 0);
  let step = pieces.next();
  while (!step.done) {
    const piece = step.value;
    const uncut = piece.mate.length === mate.length;
    let cycle = xCertificateCycle(piece.mate, piece.keep);
    if (!cycle) {
      const graph = graphOfChords(piece.mate);
      const search = pieceSearch({ ...piece, graph, mustKeep: !uncut || keep !== undefined, memory });
      const outcome = yield {
        goal: 'second',
        search,
        graph,
        positions: piece.vertices,
      };
      cycle = certain(outcome);
      if (uncut) solvedBy = outcome.finder ?? solvedBy;
    }
    step = pieces.next(cycle);
  }
  return { cycle: step.value, solvedBy };
}

function* paper({ mate: given, placement, keep }: Given): Plan<Second> {
  // A contraction could swallow the kept edge.
  const reduced = keep === undefined ? contractTriangles(given) : undefined;
  const mate = reduced?.mate ?? given;
  const positions = reduced?.survivors;
  const lift = (cycle: Int32Array): Int32Array => reduced?.lift(cycle) ?? cycle;
  const whole = placement.start === 'all';

  const certified = xCertificateCycle(mate, keep);
  if (certified) {
    const free = { steps: 0, vertex: 0, direction: 'forward' } as const;
    const extremes = whole ? { least: free, most: free } : undefined;
    return { cycle: lift(certified), solvedBy: 'x-certificate', extremes };
  }

  const from = (vertex: number | undefined, direction: Direction | undefined): Search =>
    paperSearch(mate, {
      goal: 'find',
      anchor: vertex === undefined ? 0 : (reduced?.survivorOf(vertex) ?? vertex),
      direction,
    });
  // The root that colours the edge behind the anchor red colours the one ahead of it black.
  const search = keep === undefined ? placed(given.length, placement, from) : from(keep, 'backward');
  const { cycle, extremes } = yield { goal: 'second', search, graph: graphOfChords(mate), positions, whole };
  if (cycle) return { cycle: lift(cycle), solvedBy: 'paper', extremes };

  const completed = certain(yield { ...branchPhase(mate, keep), positions });
  return { cycle: lift(completed), solvedBy: 'branch', fallback: true, extremes };
}

function* branch({ mate, keep }: Given): Plan<Second> {
  return { cycle: certain(yield branchPhase(mate, keep)), solvedBy: 'branch' };
}

function* lollipop({ mate, placement, keep }: Given): Plan<Second> {
  const search = placed(mate.length, placement, (start, direction) =>
    lollipopSearch(mate, start ?? keep, direction),
  );
  const outcome = yield { goal: 'second', search, graph: graphOfChords(mate), whole: true };
  return { cycle: certain(outcome), solvedBy: 'lollipop', extremes: outcome.extremes };
}

function* table({ mate, keep, memory }: Given): Plan<Second | GaveUp> {
  const graph = graphOfChords(mate);
  const outcome = yield {
    goal: 'second',
    search: tableSearch(graph, { goal: 'second', keep: edgesOf(mate, keep), memory }),
    graph,
  };
  return outcome.gaveUp ?? { cycle: certain(outcome), solvedBy: 'table' };
}

function edgesOf(mate: Int32Array, keep: number | undefined): Edge[] {
  return keep === undefined ? [] : [[keep, (keep + 1) % mate.length]];
}

function branchPhase(mate: Int32Array, keep: number | undefined): Phase {
  const graph = graphOfChords(mate);
  return {
    goal: 'second',
    search: branchSearch(graph.neighbours, { goal: 'second', keep: edgesOf(mate, keep) }),
    graph,
  };
}

/** By Smith's theorem every edge of C0 lies on a second cycle, so a complete search cannot come back empty. */
function certain({ cycle }: Outcome): Int32Array {
  if (!cycle) throw new Error('a complete search ended without a second cycle');
  return cycle;
}
