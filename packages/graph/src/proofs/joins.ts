/**
 * Checks a proof by joins, which is an order of the vertices. A *part* is a set of edges, and its *boundary* the vertices
 * with edges both inside and outside it. A Hamiltonian cycle either lies within a part, or meets it in paths through all
 * its inner vertices. The part's *table* lists how such paths can meet the boundary. Each vertex in turn joins all the
 * parts that have it. If a table comes out empty, and no join has closed a Hamiltonian cycle, there is none.
 */
import { degree } from '../graph.ts';
import { type Claim, NumberedEdges } from './claim.ts';
import { type Checking, insist, verticesIn } from './reading.ts';

const MOST_WIDTH = 24;
const MOST_STATES = 200_000;
/** Of all the different tables together. */
const MOST_CHARACTERS = 100_000_000;

/**
 * A *state* has a number for each boundary vertex: its own place on the boundary if it has no edge, FULL if it has two,
 * and otherwise the place of its path's other end. A last number is 1 if some such paths are not all on an excepted C0.
 */
type State = readonly number[];
const FULL = MOST_WIDTH;

interface Part {
  /** Its place in the list of tables. */
  readonly table: number;
  /** The boundary in the order of the turns, each vertex with its number of edges in the part. */
  readonly boundary: readonly (readonly [vertex: number, edges: number])[];
  /** How many inner vertices and kept edges it has. */
  readonly inner: number;
  readonly kept: number;
}

/** How two boundaries meet: all that a join depends on, beside the two tables. */
interface Meeting {
  /** The places of each boundary's vertices among those of both. */
  readonly left: number[];
  readonly right: number[];
  /** The edges outside both parts at each of those vertices, counted up to 2. */
  readonly outside: number[];
  /** Whether the parts touch every vertex and have every kept edge. */
  readonly isWhole: boolean;
}

export function* checkJoins(claim: Claim, order: unknown): Checking {
  const { graph } = claim;
  const edges = new NumberedEdges(claim);
  const allKept = edges.isKept.reduce((sum, isKept) => sum + isKept, 0);
  const vertices = verticesIn(order, graph.n, 'the order');
  const turnOf = new Int32Array(graph.n).map((_, vertex) => graph.n + vertex);
  for (const [turn, vertex] of vertices.entries()) turnOf[vertex] = turn;
  const tables = new Tables();

  function partOf(half: number): Part {
    const isKept = edges.isKept[half >> 1];
    const taken = [1, 0, Number(!claim.exceptsC0 || !edges.isOnC0(half >> 1))];
    const table = tables.add((isKept ? [taken] : [taken, [0, 1, 0]]).map(textOf));
    return {
      table,
      boundary: [
        [edges.ends[half], 1],
        [edges.ends[half ^ 1], 1],
      ],
      inner: 0,
      kept: isKept,
    };
  }

  function* join(left: Part, right: Part): Generator<number, Part> {
    const counts = new Map(left.boundary);
    for (const [vertex, count] of right.boundary) counts.set(vertex, count + (counts.get(vertex) ?? 0));
    const both = [...counts].sort(([one], [other]) => turnOf[one] - turnOf[other]);
    insist(both.length <= MOST_WIDTH, `a join has more than ${MOST_WIDTH} vertices`);
    const placesOf = ({ boundary }: Part): number[] =>
      boundary.map(([vertex]) => both.findIndex(([own]) => own === vertex));
    const outside = both.map(([vertex, count]) => Math.min(2, degree(graph, vertex) - count));
    const [inner, kept] = [left.inner + right.inner, left.kept + right.kept];
    const isWhole = inner + both.length === graph.n && kept === allKept;
    const table = yield* tables.join(left.table, right.table, {
      left: placesOf(left),
      right: placesOf(right),
      outside,
      isWhole,
    });
    const boundary = both.filter((_, place) => outside[place] > 0);
    return { table, boundary, inner: inner + both.length - boundary.length, kept };
  }

  // A part waits for the first of its boundary's vertices to have its turn.
  const waiting: Part[][] = Array.from(turnOf, () => []);
  for (const vertex of vertices) {
    const own = edges.halvesAt(vertex).filter((half) => turnOf[edges.ends[half ^ 1]] > turnOf[vertex]);
    const narrowestFirst = waiting[vertex]
      .splice(0)
      .sort((one, other) => one.boundary.length - other.boundary.length);
    let joined: Part | undefined;
    for (const part of [...own.map(partOf), ...narrowestFirst]) {
      joined = joined ? yield* join(joined, part) : part;
      if (tables.isEmpty(joined.table)) return;
    }
    const heir = joined?.boundary.find(([other]) => other !== vertex);
    if (joined && heir) waiting[heir[0]].push(joined);
    yield 400 * (1 + own.length);
  }
  insist(false, 'no table comes out empty');
}

function textOf(state: State): string {
  return String.fromCharCode(...state);
}

/** Each table once, as the text of its states. Long graphs repeat themselves, so each join is worked out only once. */
class Tables {
  readonly #texts: string[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #joins = new Map<string, number>();
  #characters = 0;

  add(states: string[]): number {
    const text = states.sort().join(',');
    let table = this.#numbers.get(text);
    if (table !== undefined) return table;
    this.#characters += text.length;
    insist(this.#characters <= MOST_CHARACTERS, 'the tables take too much memory');
    table = this.#texts.push(text) - 1;
    this.#numbers.set(text, table);
    return table;
  }

  isEmpty(table: number): boolean {
    return this.#texts[table] === '';
  }

  *join(left: number, right: number, meeting: Meeting): Generator<number, number> {
    const key = JSON.stringify([left, right, meeting]);
    const width = meeting.outside.length;
    const table =
      this.#joins.get(key) ??
      this.add(
        yield* combine(
          spread(this.#texts[left], meeting.left, width),
          spread(this.#texts[right], meeting.right, width),
          meeting,
        ),
      );
    this.#joins.set(key, table);
    return table;
  }
}

/** A state on the vertices of both parts. The masks have a bit for each vertex with an edge, and for each with two. */
interface Spread {
  readonly mates: number[];
  readonly differs: number;
  readonly one: number;
  readonly two: number;
}

function spread(table: string, places: readonly number[], width: number): Spread[] {
  const unmated = Array.from({ length: width }, (_, place) => place);
  return table.split(',').map((state) => {
    const mates = unmated.slice();
    let [one, two] = [0, 0];
    for (let at = 0; at < places.length; at++) {
      const mate = state.charCodeAt(at);
      mates[places[at]] = mate === FULL ? FULL : places[mate];
      if (mate !== at) one |= 1 << places[at];
      if (mate === FULL) two |= 1 << places[at];
    }
    return { mates, differs: state.charCodeAt(places.length), one, two };
  });
}

/** The states of two parts together, from every pair that gives no vertex too many edges or too few. */
function* combine(
  lefts: Spread[],
  rights: Spread[],
  { outside, isWhole }: Meeting,
): Generator<number, string[]> {
  const maskOf = (count: number): number =>
    outside.reduce((mask, own, place) => mask | (Number(own === count) << place), 0);
  const [needTwo, needOne] = [maskOf(0), maskOf(1)];
  const staying = [...outside.keys()].filter((place) => outside[place] > 0);
  const renamed = Array.from({ length: FULL + 1 }, (_, place) =>
    place === FULL ? FULL : staying.indexOf(place),
  );
  const states = new Map<string, number>();
  for (const left of lefts) {
    let effort = 30 + rights.length;
    for (const right of rights) {
      const two = left.two | right.two | (left.one & right.one);
      if (
        (left.two & right.one) |
        (left.one & right.two) |
        (needTwo & ~two) |
        (needOne & ~(left.one | right.one))
      )
        continue;
      effort += 40;
      const mates = left.mates.slice();
      const cycles = addPaths(mates, right.mates);
      const differs = left.differs | right.differs;
      if (cycles > 0) {
        insist(
          !(isWhole && cycles === 1 && differs && mates.every((mate) => mate === FULL)),
          'the joins find such a cycle',
        );
        continue;
      }
      const state = textOf(staying.map((place) => renamed[mates[place]]));
      states.set(state, differs | (states.get(state) ?? 0));
    }
    insist(states.size <= MOST_STATES, `a table has more than ${MOST_STATES} states`);
    yield effort;
  }
  return [...states].map(([state, differs]) => state + textOf([differs]));
}

/** Adds the paths of one state to another's, and gives the number of cycles that close. */
function addPaths(mates: number[], added: State): number {
  let cycles = 0;
  for (let from = 0; from < added.length; from++) {
    const to = added[from];
    if (to === FULL) mates[from] = FULL;
    if (to === FULL || to <= from) continue;
    const farFrom = mates[from];
    const farTo = mates[to];
    mates[from] = mates[to] = FULL;
    if (farFrom === to) cycles++;
    else {
      mates[farFrom] = farTo;
      mates[farTo] = farFrom;
    }
  }
  return cycles;
}
