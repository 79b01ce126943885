/**
 * Checks a filter's verdict. Its proof lists cycles and paths that there are, and refutes others. The properties are
 * defined here afresh, and each is then judged by those facts alone: it holds, or fails, or the facts do not tell.
 */
import { type Wanted, walkFault } from '../derived.ts';
import { forEachEdge, type Graph } from '../graph.ts';
import type { Instance, Label } from '../instance.ts';
import { claimFor, type Pair } from './claim.ts';
import { type Checking, edgesIn, fieldsIn, insist, labelledIn, listIn } from './reading.ts';
import { checkRefutation, type Refutation } from './refutation.ts';

type LabelledPair = readonly [Label, Label];

/** The evidence for a filter's verdict. */
export interface Witnesses {
  readonly kind: 'witnesses';
  /** The filter's options. */
  readonly conditions: {
    readonly cycles?: string;
    readonly paths?: string;
    readonly property?: readonly string[];
    readonly invert?: boolean;
  };
  /** Hamiltonian cycles and paths of the graph, or of what is left `without` some vertices. */
  readonly found: readonly {
    readonly without?: readonly Label[];
    readonly cycle?: readonly Label[];
    readonly path?: readonly Label[];
  }[];
  /** Those that there are not. `path` has the ends of a path, if they are fixed. */
  readonly refuted: readonly {
    readonly without?: readonly Label[];
    readonly path?: readonly Label[];
    readonly keptEdges?: readonly LabelledPair[];
    readonly avoidedEdges?: readonly LabelledPair[];
    readonly proof: Refutation;
  }[];
}

const MOST_REFUTED = 8;
const CYCLE: Wanted = {};
const PATH: Wanted = { path: {} };

/** A property holds if there is nothing that it `lacks`, and all that it `needs`. */
interface Definition {
  readonly lacks?: Wanted;
  needs(vertices: number[], edges: Pair[]): Iterable<Wanted>;
}

const PROPERTIES = new Map<unknown, Definition>(
  Object.entries<Definition>({
    traceable: { needs: () => [PATH] },
    'edge-in': { needs: (_, edges) => edges.map((edge) => ({ keep: [edge] })) },
    'edge-out': { needs: (_, edges) => edges.map((edge) => ({ avoid: [edge] })) },
    'pair-in': { needs: (_, edges) => forPairs(edges, (one, other) => [{ keep: [one, other] }]) },
    'pair-out': {
      *needs(_, edges) {
        yield CYCLE;
        yield* forPairs(edges, (one, other) =>
          one.some((end) => other.includes(end)) ? [] : [{ avoid: [one, other] }],
        );
      },
    },
    'in-out': {
      needs: (_, edges) =>
        forPairs(edges, (one, other) => [
          { keep: [one], avoid: [other] },
          { keep: [other], avoid: [one] },
        ]),
    },
    hypohamiltonian: { lacks: CYCLE, needs: (vertices) => vertices.map((vertex) => ({ without: [vertex] })) },
    hypotraceable: {
      lacks: PATH,
      needs: (vertices) => vertices.map((vertex) => ({ ...PATH, without: [vertex] })),
    },
    'k1-hamiltonian': { needs: (vertices) => vertices.map((vertex) => ({ without: [vertex] })) },
    'k2-hamiltonian': { needs: (_, edges) => edges.map((edge) => ({ without: edge })) },
    'hamiltonian-connected': {
      needs: (vertices) => forPairs(vertices, (from, to) => [{ path: { from, to } }]),
    },
  }),
);

function* forPairs<Item>(items: Item[], needsOf: (one: Item, other: Item) => Wanted[]): Generator<Wanted> {
  for (const [at, one] of items.entries())
    for (const other of items.slice(at + 1)) yield* needsOf(one, other);
}

export function* checkWitnesses(
  instance: Instance,
  isPassed: boolean,
  proof: Readonly<Record<string, unknown>>,
): Checking {
  insist(proof.kind === 'witnesses', "a filter's proof must be of the kind witnesses");
  const { cycles, paths, property = [], invert = false } = fieldsIn(proof.conditions, 'its conditions');
  insist(typeof invert === 'boolean', 'invert must be true or false');
  const facts = new Facts(instance.graph);
  for (const entry of listIn(proof.found, 'what was found')) {
    const { without = [], cycle, path } = fieldsIn(entry, 'a witness');
    const wanted = { without: deletedIn(instance, without), path: path === undefined ? undefined : {} };
    const walk = labelledIn(instance, path ?? cycle, 'a witness');
    const fault = walkFault(instance, wanted, walk);
    insist(!fault, `a witness is wrong: ${fault}`);
    facts.addFound(wanted, walk);
    yield 100 * instance.n + facts.cycles * instance.n;
  }
  for (const entry of listIn(proof.refuted, 'what was refuted')) {
    const refuted = fieldsIn(entry, 'a refutation');
    const wanted = refutedIn(instance, refuted);
    insist(facts.refuted.push(wanted) <= MOST_REFUTED, `it may have only ${MOST_REFUTED} refutations`);
    yield* checkRefutation(claimFor(instance.graph, wanted), refuted.proof);
  }

  const verdicts: (boolean | undefined)[] = [];
  if (cycles !== undefined) verdicts.push(isInRange(cycles, facts.has(CYCLE)));
  if (paths !== undefined) verdicts.push(isInRange(paths, facts.has(PATH)));
  for (const name of new Set(listIn(property, 'its properties')))
    verdicts.push(yield* holds(name, instance.graph, facts));
  insist(verdicts.length > 0, 'it names no condition');
  if (isPassed === invert)
    insist(verdicts.includes(false), 'the witnesses do not show that a condition fails');
  else insist(verdicts.every(Boolean), 'the witnesses do not show that every condition holds');
}

function deletedIn(instance: Instance, without: unknown): number[] {
  const vertices = [...labelledIn(instance, without, 'the deleted vertices')];
  insist(
    vertices.length <= 2 && (vertices.length < 2 || vertices[0] !== vertices[1]),
    'at most two different vertices may be deleted',
  );
  return vertices;
}

function refutedIn(
  instance: Instance,
  { without = [], path, keptEdges, avoidedEdges }: Readonly<Record<string, unknown>>,
): Wanted {
  const deleted = deletedIn(instance, without);
  const [keep, avoid] = [
    edgesIn(instance, keptEdges, 'the kept edges'),
    edgesIn(instance, avoidedEdges, 'the avoided edges'),
  ];
  const [from, to, ...more] = labelledIn(instance, path ?? [], 'the ends');
  insist(more.length === 0 && (from === undefined || from !== to), 'a path has two different ends');
  insist(keep.length + avoid.length <= 2, 'a refutation may be about two edges at most');
  insist(
    deleted.length === 0 || (keep.length + avoid.length === 0 && from === undefined),
    'a refutation may not both delete and fix',
  );
  return { without: deleted, keep, avoid, path: path === undefined ? undefined : { from, to } };
}

/** The facts tell only whether there are none or some. */
function isInRange(range: unknown, areSome: boolean | undefined): boolean | undefined {
  insist(typeof range === 'string' && /^\d*(:\d*)?$/.test(range), 'a range must be such as 0 or 1:');
  const [least, most = least] = range.split(':');
  if (areSome === false) return Number(least) === 0;
  if (areSome && most === '' && Number(least) <= 1) return true;
  return areSome && most !== '' && Number(most) === 0 ? false : undefined;
}

function* holds(name: unknown, graph: Graph, facts: Facts): Generator<number, boolean | undefined> {
  const definition = PROPERTIES.get(name);
  insist(definition, 'it names a property that this release does not know');
  const hasForbidden = definition.lacks ? facts.has(definition.lacks) : false;
  if (hasForbidden) return false;
  const edges: Pair[] = [];
  forEachEdge(graph, (low, high) => edges.push([low, high]));
  let isKnown = hasForbidden === false;
  for (const wanted of definition.needs([...Array(graph.n).keys()], edges)) {
    const has = facts.has(wanted);
    if (has === false) return false;
    isKnown &&= has === true;
    yield 40 + (facts.cycles >> 6);
  }
  return isKnown || undefined;
}

class Facts {
  /** How many Hamiltonian cycles of the whole graph were found. */
  cycles = 0;
  readonly refuted: Wanted[] = [];
  readonly #n: number;
  readonly #found = new Set<string>();
  /** For each edge, a bit for each of those cycles that has it. */
  readonly #cyclesWith = new Map<number, bigint>();

  constructor({ n }: Graph) {
    this.#n = n;
  }

  addFound(wanted: Wanted, walk: Int32Array): void {
    this.#found.add(sortOf(wanted));
    if (wanted.path) this.#found.add(sortOf({ ...wanted, path: { from: walk[0], to: walk.at(-1) } }));
    if (sortOf(wanted) !== sortOf(CYCLE)) return;
    const bit = 1n << BigInt(this.cycles++);
    for (const [at, vertex] of walk.entries()) {
      const key = this.#keyOf([vertex, walk[(at + 1) % walk.length]]);
      this.#cyclesWith.set(key, bit | (this.#cyclesWith.get(key) ?? 0n));
    }
  }

  /** Whether there is such a cycle or path, if the facts tell. Edges are asked only of cycles of the whole graph. */
  has(wanted: Wanted): boolean | undefined {
    const { keep = [], avoid = [] } = wanted;
    let cycles = (1n << BigInt(this.cycles)) - 1n;
    for (const edge of keep) cycles &= this.#cyclesWith.get(this.#keyOf(edge)) ?? 0n;
    for (const edge of avoid) cycles &= ~(this.#cyclesWith.get(this.#keyOf(edge)) ?? 0n);
    if (keep.length + avoid.length > 0 ? cycles !== 0n : this.#found.has(sortOf(wanted))) return true;
    const areAmong = (edges: readonly Pair[] = [], all: readonly Pair[]): boolean =>
      edges.every((edge) => all.some((other) => this.#keyOf(edge) === this.#keyOf(other)));
    const isRefuted = this.refuted.some(
      (none) => areAmong(none.keep, keep) && areAmong(none.avoid, avoid) && sortOf(none) === sortOf(wanted),
    );
    return isRefuted ? false : undefined;
  }

  #keyOf([from, to]: Pair): number {
    return Math.min(from, to) * this.#n + Math.max(from, to);
  }
}

/** The same text for the same deleted vertices and ends, in whatever order they are given. */
function sortOf({ without = [], path }: Wanted): string {
  return `${without.toSorted()} ${path ? [path.from, path.to].sort() : 'cycle'}`;
}
