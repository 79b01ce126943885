/** Searches one small graph after another, where they lie in a chunk. It can neither pause nor split, so it soon gives up. */
import { type ChunkCursor, forEachEdge, InputError } from '@blue-branch/graph';
import { refuseFaulty } from '../../core/plan.ts';
import type { Copier } from '../../core/question.ts';
import { assembled, SMALL_VERTICES } from './assembled.ts';
import type { Demand } from './demand.ts';

/** Which graphs pass a filter, as far as a glance can tell. Undefined is for those that must be judged in full. */
export interface Sieve {
  /** Any one cycle, or any one path. */
  readonly demand: Demand;
  readonly passesWith?: boolean;
  readonly passesWithout?: boolean;
  /** A graph with a lower degree is thin, which settles it. */
  readonly leastDegree: number;
  readonly passesIfThin: boolean;
}

/** In place of a count: see assembly/search.ts and assembly/sieve.ts. */
const GAVE_UP = -1;
const FAULTY = -2;
const UNSEARCHED = -3;
const MOST_COUNTED = 2 ** 31 - 1;
/** Ends a chunk's last line, and shows that no other follows. */
const CHUNK_END = [10, 0];

/** The thread's searches share one memory. These are the cursor whose chunk is in it, and the sieve that is set. */
let loadedCursor: ChunkCursor | undefined;
let loadedSieve: Sieve | undefined;

export class SmallSearch {
  n = 0;
  /** How many cycles or paths the last search found. */
  cycles = 0;
  /** It starts with the last of them, if that search reached its limit. A path starts at `from`, or else at `to`. */
  readonly cycle = assembled().walk;
  readonly #assembled = assembled();
  /** The demand that the sieve has searched this graph for already, and what came of it. */
  #siftedFor: Demand | undefined;
  #siftedAnswer = UNSEARCHED;

  /** The branchings of all searches of this graph. */
  get nodes(): number {
    return this.#assembled.code.nodesSoFar();
  }

  /** Takes up the cursor's graph, if that is sound and small and the input says no more of it. */
  take(cursor: ChunkCursor): boolean {
    const { code } = this.#assembled;
    this.#siftedFor = undefined;
    if (!this.#hasChunk(cursor) || !code.takeLine(cursor.offset)) {
      const { instance } = cursor.entry();
      if (instance instanceof InputError || instance.constraints || instance.notice) return false;
      if (instance.n < 3 || instance.n > SMALL_VERTICES) return false;
      code.clear(instance.n);
      forEachEdge(instance.graph, code.join);
    }
    this.n = code.order();
    return true;
  }

  /** Like `take`, but first moves the cursor over the graphs that the sieve settles, and copies those that pass. */
  sift(cursor: ChunkCursor, sieve: Sieve, copier: Copier): boolean {
    if (!this.#hasChunk(cursor)) return this.take(cursor);
    const { code, sifted, copies } = this.#assembled;
    if (sieve !== loadedSieve) {
      const { demand, passesWith, passesWithout, leastDegree, passesIfThin } = sieve;
      const [found, none, thin] = [passesWith, passesWithout, passesIfThin].map(fateOf);
      code.setSieve(demand.path ? 1 : 0, found, none, leastDegree, thin);
      loadedSieve = sieve;
    }
    const lines = code.sift(cursor.offset, copier.last - cursor.at);
    if (lines > 0) cursor.skipLines(lines, sifted[0]);
    if (sifted[1] > 0) copier.write(copies.toString('latin1', 0, sifted[1]));
    if (sifted[2] === UNSEARCHED) return this.take(cursor);
    this.#siftedFor = sieve.demand;
    this.#siftedAnswer = sifted[2];
    this.n = code.order();
    return true;
  }

  /** Counts what meets a demand, up to its limit, and tells whether it got that far. Only a cycle may keep edges, and two at most. */
  run(demand: Demand): boolean {
    const { code } = this.#assembled;
    this.#ask(demand);
    const answer = demand === this.#siftedFor ? this.#siftedAnswer : code.search();
    if (answer === FAULTY) refuseFaulty(NOT_AS_ASKED);
    if (answer === 1 && demand.limit === 1 && !demand.path && !demand.without) code.cover();
    this.cycles = answer;
    return answer !== GAVE_UP;
  }

  /** Verifies a cycle or a path that no search found. */
  witness(demand: Demand, walk: Int32Array): void {
    this.#ask(demand);
    this.cycle.set(walk);
    if (!this.#assembled.code.isSound(walk.length)) refuseFaulty(NOT_AS_ASKED);
  }

  /** In the order of their lower ends, and then of their higher. */
  forEachEdge(visit: (low: number, high: number) => void): void {
    const { rows } = this.#assembled;
    for (let low = 0; low < this.n; low++) {
      for (let word = low >> 5; word < 2; word++) {
        let higher = rows[2 * low + word] & (word === low >> 5 ? -1 << low : -1);
        for (; higher !== 0; higher &= higher - 1) visit(low, 32 * word + 31 - Math.clz32(higher & -higher));
      }
    }
  }

  #ask({ limit, keep, avoid, without, path }: Demand): void {
    const { code } = this.#assembled;
    code.ask(Math.min(limit, MOST_COUNTED));
    for (const edge of keep) code.keep(edge[0], edge[1]);
    for (const edge of avoid) code.avoid(edge[0], edge[1]);
    if (without) for (const vertex of without) code.omit(vertex);
    if (path?.from !== undefined) code.askForPaths(path.from, path.to ?? -1);
    else if (path) code.askForPaths(path.to ?? -1, -1);
  }

  /** Puts the cursor's chunk into the memory, if it is graph6 and fits. One that does not is a single large graph. */
  #hasChunk(cursor: ChunkCursor): boolean {
    if (cursor === loadedCursor) return true;
    const { input } = this.#assembled;
    const { format, bytes } = cursor.chunk;
    if (format !== 'graph6' || bytes.length + CHUNK_END.length > input.length) return false;
    input.set(bytes);
    input.set(CHUNK_END, bytes.length);
    loadedCursor = cursor;
    return true;
  }
}

const NOT_AS_ASKED = 'it is not a Hamiltonian cycle or path of the kind that was asked for';

/** As assembly/sieve.ts numbers them. */
function fateOf(passes: boolean | undefined): number {
  return passes === undefined ? 0 : passes ? 2 : 1;
}
