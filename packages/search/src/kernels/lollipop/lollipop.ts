/**
 * Thomason's lollipop walk. Drop a C0 edge at the start, which leaves a Hamiltonian path. Its free end has
 * two edges off the path: take the one that was not just dropped. If that leads to the start, the path closes
 * into a second cycle. Otherwise it meets the path at a pivot, and a rotation gives the next path:
 *
 *     start ── … ── pivot ── next ── … ── end        start ── … ── pivot ── end ── … ── next
 *                     ╰────────────────────╯
 *
 * No path comes twice, so the walk ends, and the start's other C0 edge is never touched.
 */
import { InputError, newInts, pack } from '@blue-branch/graph';
import type {
  Direction,
  EdgeState,
  Kernel,
  KernelState,
  Search,
  Subtask,
  Tally,
  Verdict,
} from '../../core/kernel.ts';
import { storedCount, storedVertices } from '../../core/stored.ts';
import { newPath, pathEdgeState, type ReversiblePath, rotationEffort } from '../reversible-path/index.ts';

/** The walk that keeps the C0 edge from `start` in the given direction. */
export function lollipopSearch(mate: Int32Array, start = 0, direction: Direction = 'forward'): Search {
  return {
    start(tally) {
      const walk = new Lollipop(mate, tally);
      walk.restart(start, direction);
      return walk;
    },
    resume(state, tally) {
      const walk = new Lollipop(mate, tally);
      walk.load(state, start, direction);
      return walk;
    },
  };
}

class Lollipop implements Kernel {
  readonly #mate: Int32Array;
  readonly #tally: Tally;
  readonly #path: ReversiblePath;
  /** Each vertex's neighbour off the path. At the free end, the one just dropped. Unused at the start. */
  readonly #spare: Int32Array;
  /** The path's fixed end. */
  #start = 0;
  /** Where the free end's next edge leads. */
  #pivot = 0;

  constructor(mate: Int32Array, tally: Tally) {
    this.#mate = mate;
    this.#tally = tally;
    this.#path = newPath(mate.length);
    this.#spare = newInts(mate.length);
  }

  restart(start: number, direction: Direction): void {
    const mate = this.#mate;
    const path = this.#path;
    const spare = this.#spare;
    const n = mate.length;
    const stride = direction === 'forward' ? 1 : n - 1;
    path.clear();
    let end = start;
    for (let at = 0, vertex = start; at < n; at++) {
      path.append(vertex);
      spare[vertex] = mate[vertex];
      end = vertex;
      vertex += vertex + stride < n ? stride : stride - n;
    }
    spare[end] = start;
    this.#start = start;
    this.#pivot = mate[end];
  }

  load(state: KernelState, start: number, direction: Direction): void {
    const mate = this.#mate;
    const n = mate.length;
    const order = storedVertices(state.path, n);
    const pivot = storedCount(state.pivot, 'pivot', n);
    if (order[0] !== start || order[1] !== (start + (direction === 'forward' ? 1 : n - 1)) % n) {
      throw new InputError("the task's path does not begin with the kept edge");
    }
    this.#path.append(start);
    for (let at = 1; at < n; at++) {
      const vertex = order[at];
      const previous = order[at - 1];
      const next = at + 1 < n ? order[at + 1] : pivot;
      const after = vertex + 1 === n ? 0 : vertex + 1;
      const before = vertex === 0 ? n - 1 : vertex - 1;
      if (next === previous || (next !== after && next !== before && next !== mate[vertex])) {
        throw new InputError("the task's path does not follow the graph's edges");
      }
      this.#path.append(vertex);
      this.#spare[vertex] = after ^ before ^ mate[vertex] ^ previous ^ next;
    }
    this.#start = start;
    this.#pivot = pivot;
  }

  run(budget: number): Verdict {
    const path = this.#path;
    const spare = this.#spare;
    const start = this.#start;
    let pivot = this.#pivot;
    let rotations = 0;
    for (; pivot !== start && rotations < budget; rotations++) {
      const end = path.reverseAfter(pivot);
      const onward = spare[end];
      spare[pivot] = end;
      spare[end] = pivot;
      pivot = onward;
    }
    this.#pivot = pivot;
    this.#tally.rotations += rotations;
    this.#tally.effort += rotations * rotationEffort(spare.length);
    return pivot === start ? 'found' : 'paused';
  }

  cycle(): Int32Array {
    return this.#path.toArray();
  }

  suspend(): Subtask[] {
    return [{ state: { path: pack(this.#path.toArray()), pivot: this.#pivot }, share: 1, racer: false }];
  }

  edgeState(from: number, to: number): EdgeState {
    return pathEdgeState(this.#path, from, to);
  }
}
