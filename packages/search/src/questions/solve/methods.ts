/** The plan of each method. Vertices are positions on C0 throughout. */
import { type Graph, graphOfChords } from '@blue-branch/graph';
import type { Direction, Extremes, Search } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import { complete, isComplete, type Outcome, type Phase, type Plan } from '../../core/plan.ts';
import type { Method } from '../../core/result.ts';
import { paperSearch } from '../../kernels/paper/paper.ts';
import { tableSearch } from '../../kernels/table/table.ts';
import { splitAtCuts } from '../../reductions/cuts.ts';
import { renumbered } from '../../reductions/renumber.ts';
import { shortAlternatingCycle, shortAlternatingCycleIn } from '../../reductions/short-cycle.ts';
import { contractTriangles } from '../../reductions/triangles.ts';
import { xCertificateCycle } from '../../reductions/x-certificate.ts';
import { branchingOn } from '../common/branching.ts';
import { type Placement, placed } from '../common/placement.ts';
import { learnersSearch } from '../common/racing.ts';
import { TABLE_REMEDY } from '../common/tables.ts';
import { keptEdges, lollipopOn, pieceSearch, wholeGraphSearch } from './piece.ts';

/** What a method is given. */
interface Given {
  /** The graph and C0, in the instance's own vertices. */
  readonly graph: Graph;
  readonly c0: Int32Array;
  /** The chords, if the graph is cubic. */
  readonly mate: Int32Array | undefined;
  readonly placement: Placement;
  /** The C0 edges that the second cycle must have. `paper` and `lollipop` get one at most. */
  readonly kept: readonly number[];
  readonly seed?: number;
  /** The method that found C0, if it was searched for. */
  readonly firstFinder?: string;
  readonly memory: Memory;
}

interface Second {
  /** Undefined if the search was exhausted. */
  readonly cycle: Int32Array | undefined;
  readonly solvedBy: string;
  readonly fallback?: boolean;
  readonly extremes?: Extremes;
}

export const METHOD_PLANS: Readonly<Record<Method, (given: Given) => Plan<Second>>> = {
  auto,
  paper,
  branch,
  lollipop,
  table,
  learn,
};

function auto(given: Given): Plan<Second> {
  return given.mate && given.kept.length < 2 ? byCuts(given.mate, given) : asOnePiece(given);
}

function* asOnePiece(given: Given): Plan<Second> {
  const { kept, seed, memory } = given;
  const short = shortAlternatingCycleIn(given.graph, given.c0, kept);
  if (short) return { cycle: short, solvedBy: 'short-cycle' };
  // A table that has beaten all the others to C0 needs no longer for a second cycle, so it need not share its time.
  const tabled = given.firstFinder === 'table' ? yield tablePhase(given) : undefined;
  if (tabled && isComplete(tabled)) return { cycle: tabled.cycle, solvedBy: 'table' };
  const graph = alongC0(given);
  const search = wholeGraphSearch(graph, kept, { seed, memory });
  const { cycle, finder = 'branch' } = complete(yield { goal: 'second', search, graph });
  return { cycle, solvedBy: finder };
}

/** The sides of a small cut can be solved apart only because each, being cubic, is sure to have a second cycle. */
function* byCuts(mate: Int32Array, { kept, memory }: Given): Plan<Second> {
  const keep = kept.at(0);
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
      const mustKeep = !uncut || keep !== undefined;
      const search = pieceSearch({ graph, mate: piece.mate, keep: piece.keep, mustKeep, memory });
      const outcome = complete(yield { goal: 'second', search, graph, positions: piece.vertices });
      cycle = certain(outcome);
      if (uncut) solvedBy = outcome.finder ?? solvedBy;
    }
    step = pieces.next(cycle);
  }
  return { cycle: step.value, solvedBy };
}

function* paper({ mate: given, placement, kept }: Given): Plan<Second> {
  if (!given) throw new Error('the published algorithm needs a cubic graph');
  const keep = kept.at(0);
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
  const { cycle, extremes } = complete(
    yield { goal: 'second', search, graph: graphOfChords(mate), positions, whole },
  );
  if (cycle) return { cycle: lift(cycle), solvedBy: 'paper', extremes };

  const completed = certain(yield { ...branchPhase(graphOfChords(mate), kept), positions });
  return { cycle: lift(completed), solvedBy: 'branch', fallback: true, extremes };
}

function* branch(given: Given): Plan<Second> {
  const { cycle } = complete(yield branchPhase(alongC0(given), given.kept));
  return { cycle, solvedBy: 'branch' };
}

function* lollipop(given: Given): Plan<Second> {
  const { mate, placement, kept } = given;
  const graph = alongC0(given);
  const search = placed(graph.n, placement, (start, direction) =>
    lollipopOn(graph, mate, start ?? kept.at(0), direction),
  );
  const { cycle, extremes } = complete(yield { goal: 'second', search, graph, whole: true });
  return { cycle, solvedBy: 'lollipop', extremes };
}

function* table(given: Given): Plan<Second> {
  const { cycle } = complete(yield tablePhase(given), TABLE_REMEDY);
  return { cycle, solvedBy: 'table' };
}

function tablePhase(given: Given): Phase {
  const graph = alongC0(given);
  const search = tableSearch(graph, {
    goal: 'second',
    keep: keptEdges(graph, given.kept),
    memory: given.memory,
  });
  return { goal: 'second', search, graph };
}

function* learn(given: Given): Plan<Second> {
  const { kept, seed, memory } = given;
  const graph = alongC0(given);
  const search = learnersSearch(graph, 'second', { keep: keptEdges(graph, kept), seed, memory });
  const { cycle } = complete(yield { goal: 'second', search, graph });
  return { cycle, solvedBy: 'learn' };
}

/** The graph with its vertices numbered along C0. */
function alongC0({ graph, c0, mate }: Given): Graph {
  return mate ? graphOfChords(mate) : renumbered(graph, c0);
}

function branchPhase(graph: Graph, kept: readonly number[]): Phase {
  const search = branchingOn(graph).search({ goal: 'second', keep: keptEdges(graph, kept) });
  return { goal: 'second', search, graph };
}

/** By Smith's theorem every edge of C0 in a cubic graph lies on a second cycle, so a complete search cannot come back empty. */
function certain(outcome: Outcome): Int32Array {
  const { cycle } = complete(outcome);
  if (!cycle) throw new Error('a complete search ended without a second cycle');
  return cycle;
}
