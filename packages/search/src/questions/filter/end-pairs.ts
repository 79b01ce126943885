/**
 * A Hamiltonian path between every two vertices, with few searches. If an end of a path is adjacent to a vertex on it,
 * then reversing the stretch between the two gives a path with another end. Such rotations lead from one path to
 * paths for most pairs, and only the rest are searched for.
 */
import { degree, type Graph, grouped, InputError, positionsIn } from '@blue-branch/graph';
import { type Demand, demandFor } from '../../kernels/small/demand.ts';
import type { Needs, Subject } from './subject.ts';

/** Each pair's path takes linear time to make and to verify, so the whole takes cubic time. */
const MOST_VERTICES = 1024;
/** Rotations go on from this many paths for each pair. A second one leads to most of the pairs that the first misses. */
const MOST_VISITS = 2;
/** Only a search lets the run be stopped, so the paths that are made between two have at most this many vertices. */
const MOST_ROTATED_VERTICES = 1 << 22;

export function* pathsBetweenAllPairs(subject: Subject): Needs {
  const { n } = subject;
  const between = (from: number, to: number): Demand => demandFor({ path: { from, to } });
  if (n === 1) return;
  const first = yield between(0, 1);
  if (n > MOST_VERTICES) {
    const most = grouped(MOST_VERTICES);
    throw new InputError(`the graph has ${grouped(n)} vertices, and hamiltonian-connected takes ${most}`);
  }

  const visits = new Uint8Array(n * n);
  let open = (n * (n - 1)) / 2;
  const pairOf = (from: number, to: number): number => Math.min(from, to) * n + Math.max(from, to);
  const isNew = (from: number, to: number): boolean => visits[pairOf(from, to)] < MOST_VISITS;
  const unfinished: Generator<Int32Array, void>[] = [];
  for (let from = 0; from < n; from++) {
    for (let to = from + 1; to < n; to++) {
      if (visits[pairOf(from, to)] > 0) continue;
      const found = unfinished.length === 0 && to === 1 ? first : yield between(from, to);
      visits[pairOf(from, to)]++;
      open--;
      unfinished.push(rotationsOf(found.slice(0, n), subject.graph(), isNew));
      for (let made = 0; open > 0 && unfinished.length > 0 && made < MOST_ROTATED_VERTICES; made += n) {
        const path = unfinished[unfinished.length - 1].next().value;
        if (!path) unfinished.pop();
        else if (visits[pairOf(path[0], path[n - 1])]++ === 0) {
          subject.witness(between(path[0], path[n - 1]), path);
          open--;
        }
      }
    }
  }
}

/** Rotates the path in place, depth first, to every pair of ends that `isNew` lets through, and yields it each time. */
function* rotationsOf(
  path: Int32Array,
  graph: Graph,
  isNew: (from: number, to: number) => boolean,
): Generator<Int32Array, void> {
  const { n, offsets, neighbours } = graph;
  const position = positionsIn(path);
  /** The rotations that led here. A move counts through the first end's neighbours, and then the last end's. */
  const made: { low: number; high: number; move: number }[] = [];
  for (let move = 0; ; move++) {
    const [first, last] = [path[0], path[n - 1]];
    const atLast = move - degree(graph, first);
    const latest = made.at(-1);
    if (atLast === degree(graph, last)) {
      if (!latest) return;
      reverse(path, position, latest.low, latest.high);
      move = latest.move;
      made.pop();
      continue;
    }
    const low = atLast < 0 ? 0 : position[neighbours[offsets[last] + atLast]] + 1;
    const high = atLast < 0 ? position[neighbours[offsets[first] + move]] - 1 : n - 1;
    if (low === high || (low === latest?.low && high === latest.high)) continue;
    if (!(atLast < 0 ? isNew(path[high], last) : isNew(first, path[low]))) continue;
    reverse(path, position, low, high);
    made.push({ low, high, move });
    move = -1;
    yield path;
  }
}

function reverse(path: Int32Array, position: Int32Array, low: number, high: number): void {
  for (; low < high; low++, high--) {
    const vertex = path[low];
    path[low] = path[high];
    path[high] = vertex;
    position[path[low]] = low;
    position[vertex] = high;
  }
}
