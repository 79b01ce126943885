/** A proof's degree rule and cuts as plain clauses, which any SAT solver can refute without trusting the rest of it. */
import type { Instance } from '../instance.ts';
import type { StatedAnswer } from '../stated-answer.ts';
import { NumberedEdges } from './claim.ts';
import { cutOf, givensOf, stepsIn } from './clauses.ts';
import type { AtLeast } from './knowledge.ts';
import { piecesLeft } from './obstacle.ts';
import { type Proof, provedClaim } from './proof.ts';

/** A vertex of degree d takes about d³/2, and a cut of k edges k². */
const MOST_LITERALS = 200_000_000;

/** The lines of a DIMACS file for an answer whose proof has passed, or why it has none. */
export function formulaOf(instance: Instance, answer: StatedAnswer): Iterable<string> | string {
  const proof = answer.proof as Proof;
  if (proof.kind !== 'clauses' && proof.kind !== 'obstacle')
    return `the proof is by ${proof.kind}, not by clauses`;
  const { claim, numbered } = provedClaim(instance, answer);
  const edges = new NumberedEdges(claim);
  const sets =
    proof.kind === 'obstacle'
      ? piecesLeft(claim.graph, proof.vertices).filter((piece) => piece.length < claim.graph.n)
      : [...stepsIn(proof.steps, claim)].flatMap((step) => ('cut' in step ? [step.cut] : []));
  // A label may hold any text. The vertices that close a path to a cycle have none.
  const nameOf = (vertex: number): string =>
    vertex < numbered.n ? JSON.stringify(numbered.labelOf(vertex)) : `+${vertex - numbered.n + 1}`;
  const givens = [...givensOf(claim, edges)];
  const cuts = sets.map((set) => cutOf(edges, set));
  let [clauses, literals] = [0, 0];
  for (const { least, literals: own } of [...givens, ...cuts]) {
    const size = Math.max(0, own.length - least + 1);
    clauses += choose(own.length, size);
    literals += size * choose(own.length, size);
  }
  if (literals > MOST_LITERALS) return 'the formula would have more than 200,000,000 literals';

  return (function* () {
    for (let edge = 0; edge < edges.count; edge++)
      yield `c edge ${edge + 1}: ${nameOf(edges.ends[2 * edge])} ${nameOf(edges.ends[2 * edge + 1])}\n`;
    yield `p cnf ${edges.count} ${clauses}\n`;
    yield `c two edges at each vertex${claim.keep.length > 0 ? ', the kept edges' : ''}${claim.exceptsC0 ? ', not C0' : ''}\n`;
    for (const given of givens) yield* clausesOf(given);
    for (const [at, cut] of cuts.entries()) {
      yield `c cut: ${sets[at].map(nameOf).join(' ')}\n`;
      yield* clausesOf(cut);
    }
  })();
}

/** At least k of l literals hold if and only if every l - k + 1 of them have one that holds. */
function* clausesOf({ least, literals }: AtLeast): Generator<string> {
  const words = literals.map((literal) => `${literal & 1 ? '-' : ''}${(literal >> 1) + 1} `);
  function* extended(clause: string, from: number, missing: number): Generator<string> {
    if (missing <= 0) yield `${clause}0\n`;
    else if (from + missing === words.length) yield `${clause}${words.slice(from).join('')}0\n`;
    else
      for (let at = from; at + missing <= words.length; at++)
        yield* extended(clause + words[at], at + 1, missing - 1);
  }
  yield* extended('', 0, words.length - least + 1);
}

function choose(count: number, size: number): number {
  let ways = Number(size <= count);
  for (let taken = 0; taken < Math.min(size, count - size); taken++)
    ways = (ways * (count - taken)) / (taken + 1);
  return ways;
}
