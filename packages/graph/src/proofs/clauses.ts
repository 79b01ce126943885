/**
 * Checks a proof by clauses. Its variables are the edges: the *literal* 2e says that the cycle has edge e, and 2e + 1
 * that it has not. All that is known is of one form, "at least k of these literals hold", and a clause is the case k = 1.
 */
import { degree } from '../graph.ts';
import { type Claim, NumberedEdges } from './claim.ts';
import { type AtLeast, Knowledge } from './knowledge.ts';
import { MOST_STEPS, PROOF_TOO_LARGE } from './limits.ts';
import { type Checking, insist, isBelow, verticesIn } from './reading.ts';

/** A short cut can stand for many edges. All cuts together may have this many. */
const MOST_CUT_EDGES = 50_000_000;

export type Step =
  { readonly cut: readonly number[] } | { readonly learn: readonly number[] } | { readonly forget: number };

export function* checkClauses(claim: Claim, text: unknown): Checking {
  const edges = new NumberedEdges(claim);
  const known = new Knowledge(edges.count);
  for (const given of givensOf(claim, edges)) known.add(given);
  const learned: (number | undefined)[] = [];
  let [line, cutEdges] = [0, 0];
  for (const step of stepsIn(text, claim)) {
    insist(++line <= MOST_STEPS, PROOF_TOO_LARGE);
    if ('cut' in step) {
      const cut = cutOf(edges, step.cut);
      cutEdges += cut.literals.length;
      insist(cutEdges <= MOST_CUT_EDGES, 'the cuts have too many edges');
      known.add(cut);
      yield step.cut.reduce((effort, vertex) => effort + 2 * degree(claim.graph, vertex), 0);
    } else if ('forget' in step) known.forget(learned[step.forget]);
    else {
      insist(known.implies(step.learn), `the clause in step ${line} does not follow`);
      learned.push(known.add({ least: 1, literals: step.learn }));
    }
    yield known.takeEffort();
  }
  insist(known.isContradictory, 'the steps reach no contradiction');
}

/** What the claim itself says of a cycle: each vertex has exactly two edges, the kept edges are in, and it is not C0. */
export function* givensOf({ graph: { n }, exceptsC0 }: Claim, edges: NumberedEdges): Generator<AtLeast> {
  for (let vertex = 0; vertex < n; vertex++) {
    const halves = edges.halvesAt(vertex);
    yield { least: 2, literals: halves.map((half) => half & ~1) };
    yield { least: halves.length - 2, literals: halves.map((half) => half | 1) };
  }
  const all = [...edges.isKept.keys()];
  const kept = all.filter((edge) => edges.isKept[edge]);
  yield { least: kept.length, literals: kept.map((edge) => 2 * edge) };
  if (exceptsC0)
    yield { least: 1, literals: all.filter((edge) => edges.isOnC0(edge)).map((edge) => 2 * edge + 1) };
}

/** A Hamiltonian cycle enters and leaves any set of vertices that is neither empty nor all. */
export function cutOf(edges: NumberedEdges, vertices: readonly number[]): AtLeast {
  return { least: 2, literals: edges.leaving(vertices).map((half) => half & ~1) };
}

/** Each line is a letter and numbers: `c` and vertices, `l` and literals as in DIMACS, or `f` and a clause's number from 1. */
export function* stepsIn(text: unknown, { graph: { n, neighbours } }: Claim): Generator<Step> {
  insist(typeof text === 'string', 'the steps must be text');
  const edges = neighbours.length / 2;
  for (const [line] of text.matchAll(/.+/g)) {
    const [letter, ...words] = line.split(' ', n + edges + 2);
    const numbers = words.map(Number);
    if (letter === 'c') {
      insist(numbers.length > 0 && numbers.length < n, 'a cut must have some vertices, but not all');
      yield { cut: verticesIn(numbers, n, 'a cut') };
    } else if (letter === 'l') {
      insist(
        numbers.every((edge) => isBelow(Math.abs(edge) - 1, edges)),
        `a clause must name edges from 1 to ${edges}`,
      );
      yield { learn: numbers.map((edge) => (edge > 0 ? 2 * edge - 2 : -2 * edge - 1)) };
    } else {
      insist(letter === 'f' && numbers.length === 1, 'a step must be a cut, a clause, or one to forget');
      yield { forget: numbers[0] - 1 };
    }
  }
}
