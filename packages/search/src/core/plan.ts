/**
 * Each question as a coroutine. It yields the searches that it needs, one phase at a time, and is sent their
 * outcomes. It is deterministic, so any machine reaches the same phase by replaying the outcomes so far.
 */
import { chordsAlong, graphOfChords, type Instance, knownCycle, newInts } from '@blue-branch/graph';
import { branchSearch } from '../kernels/branch/branch.ts';
import { lollipopSearch } from '../kernels/lollipop/lollipop.ts';
import { paperSearch } from '../kernels/paper/paper.ts';
import { firstCycleSearch } from '../questions/common/first-cycle.ts';
import {
  edgeOf,
  keptEdgeOf,
  missingCycle,
  requireDegrees,
  startOf,
} from '../questions/common/requirements.ts';
import { longCycle } from '../questions/long-cycle/detours.ts';
import { pieceSearch } from '../questions/solve/piece.ts';
import { splitAtCuts } from '../reductions/cuts.ts';
import { shortAlternatingCycle } from '../reductions/short-cycle.ts';
import { contractTriangles } from '../reductions/triangles.ts';
import { xCertificateCycle } from '../reductions/x-certificate.ts';
import { shardSearch } from '../run/shard.ts';
import { everyStartSearch } from './every-start.ts';
import type { Direction, Extremes, Search } from './kernel.ts';
import type { Question } from './option-values.ts';

/** One search that a plan needs. */
export interface Phase {
  /** It looks for C0, or for a second cycle, or walks a whole tree, or does so and reports each cycle. */
  readonly goal: 'first' | 'second' | 'total' | 'list';
  readonly search: Search;
  /** The chord array that is searched. Without one, it is the instance's own graph. */
  readonly mate?: Int32Array;
  /** For a reduced graph: the position on C0 that each of its vertices stands for. */
  readonly positions?: Int32Array;
  /** It must stay one task. */
  readonly whole?: boolean;
}

/** How a phase ended: with a cycle, or exhausted. */
export interface Outcome {
  readonly cycle?: Int32Array;
  readonly finder?: string;
  readonly extremes?: Extremes;
}

/** What a plan concludes, in the instance's vertices. It has not been verified yet. */
export interface Answer {
  readonly status: 'found' | 'counted' | 'not-hamiltonian';
  readonly c0?: Int32Array;
  /** Whether C0 had to be searched for. */
  readonly searched?: boolean;
  readonly cycle?: Int32Array;
  readonly solvedBy?: string;
  readonly fallback?: boolean;
  readonly bound?: number;
  /** Its vertices are positions on C0. */
  readonly extremes?: Extremes;
}

type Plan<Conclusion> = Generator<Phase, Conclusion, Outcome>;

/** A second cycle, as positions on C0. */
interface Second {
  readonly cycle: Int32Array;
  readonly solvedBy: string;
  readonly fallback?: boolean;
  readonly extremes?: Extremes;
}

/** The question's start and kept edge, as positions on C0. */
interface Placement {
  readonly start?: number | 'all';
  readonly direction?: Direction;
  readonly keep?: number;
}

/** Throws an InputError, before its first phase, if the question cannot be asked of this instance. */
export function* plan(instance: Instance, question: Question): Plan<Answer> {
  const { graph } = instance;
  const cubic = requireDegrees(instance, question.task);
  if (question.task === 'count') return yield* count(instance, question);

  const startVertex = startOf(instance, question);
  const known = knownCycle(instance);
  if (!known && (!cubic || question.keepEdge)) throw missingCycle(question);
  const c0 = known ?? (yield firstCyclePhase(instance, question)).cycle;
  if (!c0) return { status: 'not-hamiltonian' };
  const searched = !known;

  if (question.task === 'long-cycle') {
    const { cycle, bound, shape } = longCycle(graph, c0);
    return { status: 'found', c0, searched, cycle, bound, solvedBy: shape };
  }
  const mate = instance.mate ?? chordsAlong(graph, c0);
  const placement: Placement = {
    start: typeof startVertex === 'number' ? c0.indexOf(startVertex) : startVertex,
    direction: question.direction,
    keep: keptEdgeOf(instance, c0, question),
  };
  if (question.task === 'tree') {
    const { extremes } = yield treePhase(mate, placement, question);
    return { status: 'counted', c0, searched, extremes };
  }
  const { cycle, solvedBy, fallback, extremes } = yield* METHOD_PLANS[question.method ?? 'auto'](
    mate,
    placement,
  );
  return {
    status: 'found',
    c0,
    searched,
    cycle: instance.mate ? cycle : verticesAt(cycle, c0),
    solvedBy,
    fallback,
    extremes,
  };
}

function firstCyclePhase({ graph }: Instance, { task, seed = 0 }: Question): Phase {
  // A tree's totals depend on C0, so its C0 may not depend on who wins a race between workers.
  return { goal: 'first', search: firstCycleSearch(graph.neighbours, seed), whole: task === 'tree' };
}

function* count(instance: Instance, { keepEdge = [], avoidEdge = [], list, shard }: Question): Plan<Answer> {
  const search = branchSearch(instance.graph.neighbours, {
    goal: list ? 'list' : 'count',
    keep: keepEdge.map((edge) => edgeOf(instance, edge)),
    avoid: avoidEdge.map((edge) => edgeOf(instance, edge)),
  });
  yield { goal: list ? 'list' : 'total', search: shard ? shardSearch(search, instance.n, shard) : search };
  return { status: 'counted' };
}

function treePhase(mate: Int32Array, placement: Placement, { shard }: Question): Phase {
  const search = placed(mate.length, placement, (anchor, direction) =>
    paperSearch(mate, { goal: 'tree', anchor, direction }),
  );
  return {
    goal: 'total',
    search: shard ? shardSearch(search, mate.length, shard) : search,
    mate,
    whole: placement.start === 'all',
  };
}

const METHOD_PLANS = { auto, paper, branch, lollipop };

function* auto(mate: Int32Array, { keep }: Placement): Plan<Second> {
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
      const search = pieceSearch(piece.mate, piece.keep, !uncut || keep !== undefined);
      const outcome = yield { goal: 'second', search, mate: piece.mate, positions: piece.vertices };
      cycle = certain(outcome);
      if (uncut) solvedBy = outcome.finder ?? solvedBy;
    }
    step = pieces.next(cycle);
  }
  return { cycle: step.value, solvedBy };
}

function* paper(given: Int32Array, placement: Placement): Plan<Second> {
  const { start, keep } = placement;
  // A contraction could swallow the kept edge.
  const reduced = keep === undefined ? contractTriangles(given) : undefined;
  const mate = reduced?.mate ?? given;
  const positions = reduced?.survivors;
  const lift = (cycle: Int32Array): Int32Array => reduced?.lift(cycle) ?? cycle;

  const certified = xCertificateCycle(mate, keep);
  if (certified) {
    const free = { steps: 0, vertex: 0, direction: 'forward' } as const;
    const extremes = start === 'all' ? { least: free, most: free } : undefined;
    return { cycle: lift(certified), solvedBy: 'x-certificate', fallback: false, extremes };
  }

  const from = (vertex: number | undefined, direction: Direction | undefined): Search =>
    paperSearch(mate, {
      goal: 'find',
      anchor: vertex === undefined ? 0 : (reduced?.survivorOf(vertex) ?? vertex),
      direction,
    });
  // The root that colours the edge behind the anchor red colours the one ahead of it black.
  const search = keep === undefined ? placed(given.length, placement, from) : from(keep, 'backward');
  const { cycle, extremes } = yield { goal: 'second', search, mate, positions, whole: start === 'all' };
  if (cycle) return { cycle: lift(cycle), solvedBy: 'paper', fallback: false, extremes };

  const completed = certain(yield { ...branchPhase(mate, keep), positions });
  return { cycle: lift(completed), solvedBy: 'branch', fallback: true, extremes };
}

function* branch(mate: Int32Array, { keep }: Placement): Plan<Second> {
  return { cycle: certain(yield branchPhase(mate, keep)), solvedBy: 'branch' };
}

function* lollipop(mate: Int32Array, placement: Placement): Plan<Second> {
  const search = placed(mate.length, placement, (start, direction) =>
    lollipopSearch(mate, start ?? placement.keep, direction),
  );
  const outcome = yield { goal: 'second', search, mate, whole: true };
  return { cycle: certain(outcome), solvedBy: 'lollipop', extremes: outcome.extremes };
}

function branchPhase(mate: Int32Array, keep: number | undefined): Phase {
  const kept = keep === undefined ? [] : [[keep, (keep + 1) % mate.length] as const];
  return {
    goal: 'second',
    search: branchSearch(graphOfChords(mate).neighbours, { goal: 'second', keep: kept }),
    mate,
  };
}

/** The search from the asked start, or from every start in turn. */
function placed(
  n: number,
  { start, direction }: Placement,
  from: (start: number | undefined, direction: Direction | undefined) => Search,
): Search {
  return start === 'all' ? everyStartSearch(n, from) : from(start, direction);
}

/** By Smith's theorem every edge of C0 lies on a second cycle, so a complete search cannot come back empty. */
function certain({ cycle }: Outcome): Int32Array {
  if (!cycle) throw new Error('a complete search ended without a second cycle');
  return cycle;
}

function verticesAt(positions: Int32Array, c0: Int32Array): Int32Array {
  const vertices = newInts(positions.length);
  for (let at = 0; at < positions.length; at++) vertices[at] = c0[positions[at]];
  return vertices;
}
