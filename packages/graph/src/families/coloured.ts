/**
 * The families with exactly three Hamiltonian cycles. Each graph has a single 3-edge-colouring, and any two of
 * its colours make one of the cycles. The builders keep that colouring, so C0 needs no search.
 */
import { newInts } from '../arrays.ts';
import { Random } from '../random.ts';

/** A cubic graph with its colouring: the edge of colour c at vertex v leads to `across[3 * v + c]`. */
type Colouring = Int32Array;

function join(across: Colouring, from: number, to: number, colour: number): void {
  across[3 * from + colour] = to;
  across[3 * to + colour] = from;
}

/** The chord array along the cycle that leaves `start` by colour `first` and alternates it with `second`. */
function chordsOfColours(across: Colouring, start: number, first: number, second: number): Int32Array {
  const n = across.length / 3;
  const position = newInts(n);
  for (let at = 0, vertex = start; at < n; at++) {
    position[vertex] = at;
    vertex = across[3 * vertex + (at % 2 === 0 ? first : second)];
  }
  const chordColour = 3 - first - second;
  const mate = newInts(n);
  for (let vertex = 0; vertex < n; vertex++)
    mate[position[vertex]] = position[across[3 * vertex + chordColour]];
  return mate;
}

/** GP(k,2) for k = 3 mod 6, with room for n vertices. The outer vertices come first. */
function colouredPetersen(k: number, n = 2 * k): Colouring {
  const across = newInts(3 * n);
  for (let outer = 0; outer < k; outer++) {
    join(across, outer, (outer + 1) % k, outer % 3);
    join(across, outer, k + outer, (outer + 1) % 3);
    join(across, k + outer, k + ((outer + 2) % k), (outer + 2) % 3);
  }
  return across;
}

/** A cap is GP(9,2) less a vertex. It has no triangle, and it stands in for a vertex without adding a cycle. */
const CAP = colouredPetersen(9);
const CAP_SOURCE_VERTICES = CAP.length / 3;
const CAP_GROWTH = CAP_SOURCE_VERTICES - 2;

/**
 * Replaces `vertex` by GP(9,2) less its vertex `removed`, whose colour c becomes `recolour[c]`. The cap takes
 * the 16 numbers from `firstFree`, and the number of the vertex that it replaces.
 */
function replaceByCap(
  across: Colouring,
  vertex: number,
  firstFree: number,
  removed: number,
  recolour: ArrayLike<number>,
): void {
  const placeOf = (own: number): number => {
    const rank = own < removed ? own : own - 1;
    return rank === CAP_GROWTH ? vertex : firstFree + rank;
  };
  const outside = [across[3 * vertex], across[3 * vertex + 1], across[3 * vertex + 2]];
  for (let own = 0; own < CAP_SOURCE_VERTICES; own++) {
    if (own === removed) continue;
    for (let ownColour = 0; ownColour < 3; ownColour++) {
      const other = CAP[3 * own + ownColour];
      const colour = recolour[ownColour];
      join(across, placeOf(own), other === removed ? outside[colour] : placeOf(other), colour);
    }
  }
}

/**
 * The chain on `length` vertices, with room for n. It starts with the triangle 0, 1, 2 and ends with the
 * triangle of its last three vertices. Its rungs have colours 0 and 2 by turns. The first triangle's vertices
 * are three ends; step t adds a rung and joins it to the two ends other than end t mod 3, whose places it takes.
 */
function colouredChain(length: number, n = length): Colouring {
  const across = newInts(3 * n);
  // The three ends, by the colour that each still lacks.
  const end = [0, 1, 2];
  for (let colour = 0; colour < 3; colour++) join(across, (colour + 1) % 3, (colour + 2) % 3, colour);
  const last = length - 1;
  for (let next = 3, rung = 0; next < last; next += 2, rung = 2 - rung) {
    const rail = 2 - rung;
    join(across, end[1], next, 1);
    join(across, end[rail], next + 1, rail);
    join(across, next, next + 1, rung);
    end[rail] = next;
    end[1] = next + 1;
  }
  for (let colour = 0; colour < 3; colour++) join(across, end[colour], last, colour);
  return across;
}

export function petersen(n: number): Int32Array {
  return chordsOfColours(colouredPetersen(n / 2), 0, 0, 1);
}

/** C0 has every rung, and is numbered from the start that costs the lollipop walk most. */
export function chain(n: number): Int32Array {
  return chordsOfColours(colouredChain(n), 2, 2, 0);
}

/** A chain with a cap in place of its first vertex and of its last. */
export function cappedChain(n: number): Int32Array {
  const length = n - 2 * CAP_GROWTH;
  const across = colouredChain(length, n);
  const sameColours = [0, 1, 2];
  replaceByCap(across, 0, length, 0, sameColours);
  replaceByCap(across, length - 1, length + CAP_GROWTH, 0, sameColours);
  return chordsOfColours(across, 2, 2, 0);
}

/** Grows GP(9,2) by caps. Each replaces any vertex if the graph is `wide`, and one of the newest cap if `deep`. */
export function nested(n: number, seed: number, shape: 'wide' | 'deep'): Int32Array {
  const random = new Random(seed);
  const across = colouredPetersen(9, n);
  const recolour = Int32Array.of(0, 1, 2);
  let vertex = random.below(CAP_SOURCE_VERTICES);
  for (let size = CAP_SOURCE_VERTICES; size < n; size += CAP_GROWTH) {
    replaceByCap(across, vertex, size, random.below(CAP_SOURCE_VERTICES), random.shuffle(recolour));
    if (shape === 'wide') vertex = random.below(size + CAP_GROWTH);
    else {
      const rank = random.below(CAP_GROWTH + 1);
      if (rank < CAP_GROWTH) vertex = size + rank;
    }
  }
  return chordsOfColours(across, 0, 0, 1);
}
