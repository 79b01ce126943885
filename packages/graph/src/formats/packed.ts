/** Instances as JSON-able values, to travel between threads and machines. */
import { newInts } from '../arrays.ts';
import { chordsAlong } from '../chords.ts';
import { InputError } from '../errors.ts';
import { type Graph, isCubic, regularGraph } from '../graph.ts';
import { type Constraints, Instance, type Labels } from '../instance.ts';
import { MAX_NAMES } from '../limits.ts';
import { pack, unpackInts } from '../packing.ts';
import { hamiltonianFault } from '../verify.ts';
import { withConstraints } from './constraints.ts';
import { checkEdgeCount, checkVertexCount, isSimple } from './parts/edge-buffer.ts';
import { isLabel } from './parts/labels.ts';

const VERSION = 1;
/** An instance with constraints has a version of its own, so that an older reader refuses it and drops none. */
const CONSTRAINED_VERSION = 2;

/**
 * Either the chord array, or the graph's rows as they are: a search follows the order of a row, so the
 * order must survive. `offsets` is left out for a cubic graph.
 */
export type PackedInstance =
  | { version: typeof VERSION; chords: string }
  | { version: typeof VERSION; neighbours: string; offsets?: string; labels: Labels; cycle?: string }
  | { version: typeof CONSTRAINED_VERSION; plain: PackedInstance; constraints: Constraints };

export function packInstance(instance: Instance): PackedInstance {
  const { constraints } = instance;
  const plain = packPlain(instance);
  return constraints ? { version: CONSTRAINED_VERSION, plain, constraints } : plain;
}

function packPlain({ graph, labels, c0 }: Instance): PackedInstance {
  const cubic = isCubic(graph);
  if (cubic && c0 && labels === 0 && isChordModel(graph.neighbours, c0)) {
    return { version: VERSION, chords: pack(chordsAlong(graph, c0)) };
  }
  return {
    version: VERSION,
    neighbours: pack(graph.neighbours),
    ...(cubic ? {} : { offsets: pack(graph.offsets) }),
    labels,
    ...(c0 && { cycle: pack(c0) }),
  };
}

/** Whether `Instance.ofChords` would give back these very rows and this cycle. */
function isChordModel(neighbours: Int32Array, c0: Int32Array): boolean {
  const n = c0.length;
  for (let at = 0, previous = n - 1; at < n; previous = at++) {
    if (c0[at] !== at || neighbours[3 * previous] !== at || neighbours[3 * at + 1] !== previous) return false;
  }
  return true;
}

/** Stored data is trusted no more than a user's file. O(n + m). */
export function unpackInstance(packed: unknown): Instance {
  const { version, plain, constraints } = Object(packed) as Record<string, unknown>;
  if (version !== CONSTRAINED_VERSION) return unpackPlain(packed);
  return withConstraints(unpackPlain(plain), Object(constraints));
}

function unpackPlain(packed: unknown): Instance {
  const { version, chords, neighbours, offsets, labels, cycle } = Object(packed) as Record<string, unknown>;
  if (version !== VERSION) throw damaged(`it is not in format ${VERSION}`);
  if (chords !== undefined) return Instance.ofChords(checkedChords(unpackInts(chords)));
  const graph = checkedGraph(unpackInts(neighbours), offsets === undefined ? undefined : unpackInts(offsets));
  const c0 = cycle === undefined ? undefined : unpackInts(cycle);
  const instance = new Instance(graph, checkedLabels(labels, graph.n), c0);
  const fault = c0 && hamiltonianFault(instance, c0);
  if (fault) throw damaged(`C0 is not a Hamiltonian cycle: ${fault}`);
  return instance;
}

function damaged(cause: string): InputError {
  return new InputError(`a stored instance cannot be used: ${cause}`);
}

function checkedChords(mate: Int32Array): Int32Array {
  const n = mate.length;
  checkVertexCount(n, 0);
  if (n < 4) throw damaged('it has fewer than 4 vertices');
  for (let vertex = 0; vertex < n; vertex++) {
    const span = Math.abs(mate[vertex] - vertex);
    if (mate[mate[vertex]] !== vertex || span < 2 || span > n - 2)
      throw damaged(`vertex ${vertex} has no chord`);
  }
  return mate;
}

function checkedGraph(neighbours: Int32Array, stored: Int32Array | undefined): Graph {
  const n = stored ? stored.length - 1 : Math.floor(neighbours.length / 3);
  checkVertexCount(n, 0);
  checkEdgeCount(neighbours.length / 2, 0);
  const offsets = stored ?? regularGraph(neighbours.subarray(0, 3 * n), 3).offsets;
  const ascends = offsets.every((offset, vertex) => vertex === 0 || offset >= offsets[vertex - 1]);
  if (offsets[0] !== 0 || offsets[n] !== neighbours.length || !ascends)
    throw damaged('its rows are cut wrongly');
  const graph = { n, offsets, neighbours };
  if (!isSimple(graph) || !isSymmetric(graph)) throw damaged('it is not a simple undirected graph');
  return graph;
}

/** Whether each entry of a row is another vertex that lists this one, given that no row has a repeat. */
function isSymmetric({ n, offsets, neighbours }: Graph): boolean {
  // The transpose, in rows of the same lengths. If none overflows, all are full.
  const listers = newInts(neighbours.length);
  const next = newInts(n);
  next.set(offsets.subarray(0, n));
  for (let vertex = 0; vertex < n; vertex++) {
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      const other = neighbours[slot];
      if (other < 0 || other >= n || other === vertex || next[other] === offsets[other + 1]) return false;
      listers[next[other]++] = vertex;
    }
  }
  const listedBy = next.fill(-1);
  for (let vertex = 0; vertex < n; vertex++) {
    const end = offsets[vertex + 1];
    for (let slot = offsets[vertex]; slot < end; slot++) listedBy[neighbours[slot]] = vertex;
    for (let slot = offsets[vertex]; slot < end; slot++) if (listedBy[listers[slot]] !== vertex) return false;
  }
  return true;
}

function checkedLabels(labels: unknown, n: number): Labels {
  if (typeof labels === 'number' && Number.isSafeInteger(labels) && isLabel(labels + n)) return labels;
  if (Array.isArray(labels) && labels.length === n && labels.every(isLabel)) {
    const ascends = labels.every(
      (label, at) => typeof label === 'number' && (at === 0 || label > (labels[at - 1] as number)),
    );
    if (ascends || (n <= MAX_NAMES && new Set(labels.map(String)).size === n)) return labels;
  }
  throw damaged('it lacks a label of its own for each vertex');
}
