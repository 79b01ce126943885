/** The kinds of proof that a graph has no Hamiltonian cycle of some sort, and their checks. None of them searches. */
import type { Claim } from './claim.ts';
import { checkClauses } from './clauses.ts';
import { checkJoins } from './joins.ts';
import { piecesLeft } from './obstacle.ts';
import { type Checking, fieldsIn, insist, isBelow, listIn, verticesIn } from './reading.ts';
import { Shrinking } from './shrinking.ts';

/** The evidence that there is no such cycle. It names vertices by their numbers from 0, and edges by theirs from 1. */
export type Refutation =
  | { readonly kind: 'obstacle'; readonly vertices: readonly number[] }
  | { readonly kind: 'clauses'; readonly steps: string }
  | { readonly kind: 'joins'; readonly order: readonly number[] }
  | {
      readonly kind: 'cuts';
      /** The sides to shrink, in order. A side needs an edge if its piece has no cycle without it. */
      readonly shrunk: readonly {
        readonly side: readonly number[];
        readonly needs: readonly { readonly edge: number; readonly proof: Refutation }[];
      }[];
      /** Then the piece of this side has no cycle. */
      readonly side: readonly number[];
      readonly proof: Refutation;
    };

const MOST_NESTED = 50;

export function* checkRefutation(claim: Claim, given: unknown, depth = 0): Checking {
  const { graph } = claim;
  const proof = fieldsIn(given, 'a proof');
  yield 1000 + 100 * (graph.n + graph.neighbours.length);
  if (proof.kind === 'clauses') return yield* checkClauses(claim, proof.steps);
  if (proof.kind === 'joins') return yield* checkJoins(claim, proof.order);
  if (proof.kind === 'cuts') return yield* checkCuts(claim, proof, depth);
  insist(proof.kind === 'obstacle', 'its kind must be obstacle, clauses, joins or cuts');
  const vertices = verticesIn(proof.vertices, graph.n, 'an obstacle');
  const pieces = piecesLeft(graph, vertices).length;
  insist(
    graph.n < 3 || pieces > Math.max(1, vertices.length),
    `the obstacle leaves too few pieces: ${pieces}`,
  );
}

function* checkCuts(claim: Claim, proof: Readonly<Record<string, unknown>>, depth: number): Checking {
  insist(depth < MOST_NESTED, `cuts may be nested only ${MOST_NESTED} deep`);
  const graph = new Shrinking(claim);
  function sideIn(value: unknown): readonly number[] {
    const side = verticesIn(value, claim.graph.n, 'a side');
    insist(
      side.every((vertex) => graph.vertices.has(vertex)),
      'a side has a vertex that was shrunk away',
    );
    insist(side.length >= 2 && graph.vertices.size >= 3, 'a piece must have three vertices or more');
    insist(graph.leaving(side).length <= 3, 'more than three edges leave a side');
    return side;
  }

  for (const entry of listIn(proof.shrunk, 'the shrunk sides')) {
    const shrunk = fieldsIn(entry, 'a shrunk side');
    const side = sideIn(shrunk.side);
    const needed: number[] = [];
    yield 100 * side.length;
    for (const need of listIn(shrunk.needs, "a side's needs")) {
      const { edge, proof: without } = fieldsIn(need, 'a need');
      insist(isBelow(edge, graph.count + 1) && edge > 0, 'a need must name an edge');
      yield* checkRefutation(graph.pieceOf(side, edge - 1), without, depth + 1);
      needed.push(edge - 1);
    }
    for (const edge of needed) graph.isKept[edge] = 1;
    graph.shrink(side);
  }
  yield* checkRefutation(graph.pieceOf(sideIn(proof.side)), proof.proof, depth + 1);
}
