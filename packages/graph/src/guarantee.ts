import { InputError } from './errors.ts';
import { degree, type Graph } from './graph.ts';

/**
 * What the long-cycle theorem says of a graph of minimum degree 3 or more. With α = (Δ-2)/(δ-2): the length
 * n - 4α(√n + 2α) + 8 rounded up, and the proof's ⌊√n/α⌋ intervals. Both are worked out in integers, so that no
 * rounding error can carry one past a whole number.
 */
export function guaranteeOf(graph: Graph): { bound: number; intervals: number } {
  let minDegree = graph.n;
  let maxDegree = 0;
  for (let vertex = 0; vertex < graph.n; vertex++) {
    minDegree = Math.min(minDegree, degree(graph, vertex));
    maxDegree = Math.max(maxDegree, degree(graph, vertex));
  }
  if (minDegree < 3)
    throw new InputError(`a vertex has degree ${minDegree}; long-cycle needs minimum degree 3`);
  const [n, most, fewest] = [graph.n, maxDegree - 2, minDegree - 2].map(BigInt);
  const slack = (floorSqrt(16n * (most * fewest) ** 2n * n) + 8n * most ** 2n) / fewest ** 2n;
  return {
    bound: Math.max(3, Number(n - slack + 8n)),
    intervals: Number(floorSqrt(n * fewest ** 2n) / most),
  };
}

function floorSqrt(square: bigint): bigint {
  let root = BigInt(Math.ceil(Math.sqrt(Number(square))));
  while (root * root > square) root--;
  return root;
}
