/** Small random changes to a chord array. None allocates, since a climb makes millions. */
import type { Random } from '@blue-branch/graph';

/** Writes a neighbour of `from` into `to`. A chord of the neighbour may double an edge of C0. */
export type Move = (from: Int32Array, to: Int32Array, random: Random) => void;

/** Two chords trade an end. */
export const swapEnds: Move = (from, to, random) => {
  const one = random.below(from.length);
  const other = random.below(from.length);
  to.set(from);
  if (other === from[one]) return;
  to[one] = from[other];
  to[from[other]] = one;
  to[other] = from[one];
  to[from[one]] = other;
};

/** An arc of C0 is walked backwards, and its vertices keep their chords. */
export const reverseArc: Move = (from, to, random) => {
  const one = random.below(from.length);
  const other = random.below(from.length);
  const [low, high] = one < other ? [one, other] : [other, one];
  for (let vertex = 0; vertex < from.length; vertex++) {
    const mate = from[vertex];
    to[vertex < low || vertex > high ? vertex : low + high - vertex] =
      mate < low || mate > high ? mate : low + high - mate;
  }
};

/** One end of a chord slides to another place on C0. */
export const moveVertex: Move = (from, to, random) => {
  const old = random.below(from.length);
  const fresh = random.below(from.length);
  for (let vertex = 0; vertex < from.length; vertex++)
    to[slid(vertex, old, fresh)] = slid(from[vertex], old, fresh);
};

function slid(vertex: number, old: number, fresh: number): number {
  if (vertex === old) return fresh;
  const closedUp = vertex > old ? vertex - 1 : vertex;
  return closedUp >= fresh ? closedUp + 1 : closedUp;
}

/** The same graph, numbered from another start and perhaps backwards. A search begins at vertex 0. */
export const renumber: Move = (from, to, random) => {
  const n = from.length;
  const shift = n + random.below(n);
  const direction = random.bits() < 0 ? -1 : 1;
  for (let vertex = 0; vertex < n; vertex++)
    to[(shift + direction * vertex) % n] = (shift + direction * from[vertex]) % n;
};

/** `to` is two longer: it has a new chord between two new vertices. */
export const addChord: Move = (from, to, random) => {
  const one = random.below(to.length);
  const other = (one + 1 + random.below(to.length - 1)) % to.length;
  const [low, high] = one < other ? [one, other] : [other, one];
  for (let vertex = 0; vertex < from.length; vertex++)
    to[spaced(vertex, low, high)] = spaced(from[vertex], low, high);
  to[low] = high;
  to[high] = low;
};

function spaced(vertex: number, low: number, high: number): number {
  return vertex < low ? vertex : vertex + 1 < high ? vertex + 1 : vertex + 2;
}

/** Whether no chord joins neighbours on C0. */
export function isSimple(mate: Int32Array): boolean {
  const last = mate.length - 1;
  for (let vertex = 0; vertex < last; vertex++) if (mate[vertex] === vertex + 1) return false;
  return mate[last] !== 0;
}
