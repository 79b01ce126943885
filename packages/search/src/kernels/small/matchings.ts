/**
 * The Hamiltonian cycles of a small cubic graph, by way of its perfect matchings. The edges outside a perfect
 * matching make up disjoint cycles, and at this size they are one cycle about two times in five. So trying every
 * matching wastes little, and a matching is far cheaper to grow than a cycle: the whole state is three words.
 */
import { lowestOf, SMALL_VERTICES } from '@blue-branch/graph';
import { type Findings, MOST_NODES } from './findings.ts';

/** For each vertex, the neighbours that it may be matched with. */
const choices = new Int32Array(SMALL_VERTICES);
/** For each matched vertex, its two other neighbours. */
const onCycle = new Int32Array(SMALL_VERTICES);
/**
 * For each vertex, its neighbours on this graph's earlier cycles. They are matched first, so that the next cycle takes
 * new edges, and few cycles cover them all.
 */
const covered = new Int32Array(SMALL_VERTICES);

export function searchMatchings(findings: Findings): void {
  const { n, rows } = findings.graph;
  const { keep, avoid } = findings.demand;
  const remembered = findings.hasHadCycle ? -1 : 0;
  for (let vertex = 0; vertex < n; vertex++) {
    choices[vertex] = rows[vertex];
    covered[vertex] = (covered[vertex] | onCycle[vertex]) & remembered;
  }
  let lostOne = 0;
  let lostTwo = 0;
  const forbid = (from: number, to: number): void => {
    if ((choices[from] & (1 << to)) === 0) return;
    choices[from] ^= 1 << to;
    choices[to] ^= 1 << from;
    const ends = (1 << from) | (1 << to);
    lostTwo |= lostOne & ends;
    lostOne |= ends;
  };
  // An edge of the cycle is not in the matching. An avoided edge is, so the other two at one of its ends are not.
  for (let at = 0; at < keep.length; at++) forbid(keep[at][0], keep[at][1]);
  for (let at = 0; at < avoid.length; at++) {
    const edge = avoid[at];
    for (let others = rows[edge[0]] ^ (1 << edge[1]); others !== 0; others &= others - 1)
      forbid(edge[0], lowestOf(others));
  }
  match(findings, findings.vertices, lostOne, lostTwo);
}

/**
 * Matches the `free` vertices in every way, and tells whether to stop. `lostOne` and `lostTwo` are the vertices that
 * have lost at least so many of their three choices. The vertex with the fewest choices left goes first.
 */
function match(findings: Findings, free: number, lostOne: number, lostTwo: number): boolean {
  const { rows } = findings.graph;
  while (free !== 0) {
    const vertex = lowestOf(lostTwo & free || lostOne & free || free);
    const own = choices[vertex];
    let partners = own & free;
    if (partners === 0) return false;
    // Every partner but the last is tried by a call, and the last by the next turn of the outer loop.
    for (;;) {
      const partner = lowestOf(partners & covered[vertex] || partners);
      const other = choices[partner];
      partners ^= 1 << partner;
      onCycle[vertex] = rows[vertex] ^ (1 << partner);
      onCycle[partner] = rows[partner] ^ (1 << vertex);
      const rest = free ^ (1 << vertex) ^ (1 << partner);
      const either = own | other;
      const both = own & other;
      const isStranded = (rest & ((lostTwo & either) | (lostOne & both))) !== 0;
      if (partners === 0) {
        if (isStranded) return false;
        free = rest;
        lostTwo |= (lostOne & either) | both;
        lostOne |= either;
        break;
      }
      if (++findings.nodes > MOST_NODES) return true;
      if (!isStranded && match(findings, rest, lostOne | either, lostTwo | (lostOne & either) | both))
        return true;
    }
  }
  return followCycle(findings);
}

/** Walks the cycle through vertex 0, and offers it if it is the only one. */
function followCycle(findings: Findings): boolean {
  const { cycle, graph } = findings;
  let length = 1;
  let behind = 1;
  cycle[0] = 0;
  for (let ahead = onCycle[0] & -onCycle[0]; ahead !== 1; ) {
    const vertex = 31 - Math.clz32(ahead);
    const next = onCycle[vertex] ^ behind;
    cycle[length++] = vertex;
    behind = ahead;
    ahead = next;
  }
  return length === graph.n && findings.accept(length);
}
