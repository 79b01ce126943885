/**
 * The search of Deligkas, Mertzios, Spirakis and Zamaraev, "Exact and Approximate Algorithms for Computing a
 * Second Hamiltonian Cycle", section 4, with its rules under their own names and no other pruning.
 *
 * It grows a path D of red C0 edges and blue chords from the anchor until D closes, so it meets only those
 * cycles C1 for which C0 Δ C1 is one cycle through the anchor. Some instances have none.
 */
import { newBytes, newInts, pack } from '@blue-branch/graph';
import { packColours, unpackColours } from '../../core/colours.ts';
import {
  BRANCHING,
  type Child,
  CONTRADICTION,
  depthFirstSearch,
  FORK,
  LEAF,
  type NodeKind,
  type Walker,
} from '../../core/depth-first.ts';
import {
  addTotal,
  type Direction,
  type EdgeState,
  IN,
  type KernelState,
  OUT,
  type Search,
  type Tally,
  UNDECIDED,
} from '../../core/kernel.ts';
import { TwoFactor } from './two-factor.ts';

export interface PaperOptions {
  /** `find` stops at the first Hamiltonian leaf; `tree` counts every leaf. */
  readonly goal: 'find' | 'tree';
  readonly anchor?: number;
  /** Which C0 edge at the anchor is red. Without it, the forward one and then the backward one. */
  readonly direction?: Direction;
}

export function paperSearch(mate: Int32Array, options: PaperOptions): Search {
  return depthFirstSearch(() => new AlternatingPath(mate, options));
}

/**
 * Gives a function that counts the branchings of the whole tree from vertex 0, up to a limit, for whatever chords
 * `mate` holds at the time. It tests no leaf and allocates nothing, so it suits millions of small instances.
 */
export function treeSizer(mate: Int32Array): (limit: number) => number {
  const walker = new AlternatingPath(mate, { goal: 'tree' });
  let room = 0;
  function visitChildren(): void {
    const mark = walker.mark();
    if (walker.descend(0) === BRANCHING && room-- > 0) visitChildren();
    walker.undo(mark);
    if (walker.descend(1) === BRANCHING && room-- > 0) visitChildren();
    walker.undo(mark);
  }
  return (limit) => {
    room = limit;
    walker.numberChords();
    visitChildren();
    return limit - Math.max(0, room);
  };
}

const UNCOLOURED = UNDECIDED;
/** A C0 edge in C1, and one not in C1. */
const BLACK = IN;
const RED = OUT;
/** A chord in C1, and one not in C1. */
const BLUE = IN;
const YELLOW = OUT;

/** The tip while D is empty. */
const NO_TIP = -1;

class AlternatingPath implements Walker {
  readonly height: number;
  readonly #n: number;
  readonly #mate: Int32Array;
  readonly #options: PaperOptions;
  readonly #anchor: number;
  /** The number of each vertex's chord. Chords come after the C0 edges, of which edge i joins i and i+1. */
  readonly #chordAt: Int32Array;
  readonly #colour: Uint8Array;
  /** The coloured edges, oldest first. */
  readonly #trail: Int32Array;
  #coloured = 0;
  /** Vertices between two black edges, where Black-Force has yet to be applied. */
  readonly #pending: Int32Array;
  #pendingCount = 0;
  /** The red edges of D in order, and how many there are. */
  readonly #reds: Int32Array;
  #redCount = 0;
  /** For each ambivalent quadruple, the ends of its red edge: y, then y+d. */
  readonly #quadruples: Int32Array;
  #quadrupleCount = 0;
  /** The end of D that is not the anchor. D's last edge is its chord. */
  #tip = NO_TIP;
  /** At a branching: the d of the quadruple at the tip, or 0. */
  #ambivalence = 0;
  /** For each marked node, at four times its red edges: `coloured`, `quadrupleCount`, `tip`, `ambivalence`. */
  readonly #marks: Int32Array;
  readonly #twoFactor: TwoFactor;
  /** Counted since the last report. */
  #hamiltonianLeaves = 0;
  /** Leaves since the last report, by their number of quadruples. */
  readonly #leavesWith: number[] = [];

  constructor(mate: Int32Array, options: PaperOptions) {
    const n = mate.length;
    this.height = n / 2 + 1;
    this.#n = n;
    this.#mate = mate;
    this.#options = options;
    this.#anchor = options.anchor ?? 0;
    this.#chordAt = newInts(n);
    this.#colour = newBytes(n + n / 2);
    this.#trail = newInts(n + n / 2);
    this.#pending = newInts(n + 2);
    this.#reds = newInts(n / 2);
    this.#quadruples = newInts(n);
    this.#marks = newInts(4 * this.height);
    this.#twoFactor = new TwoFactor(mate);
    this.numberChords();
  }

  numberChords(): void {
    const mate = this.#mate;
    const chordAt = this.#chordAt;
    for (let vertex = 0, chord = mate.length; vertex < mate.length; vertex++) {
      chordAt[vertex] = vertex < mate[vertex] ? chord++ : chordAt[mate[vertex]];
    }
  }

  root(): NodeKind {
    const { direction } = this.#options;
    return direction ? this.descend(direction === 'forward' ? 0 : 1) : FORK;
  }

  /** The first child has the edge from the tip to its successor red. */
  descend(child: Child): NodeKind {
    const step = child === 0 ? 1 : -1;
    this.#pendingCount = 0;
    if (this.#tip === NO_TIP) {
      this.#tip = this.#anchor;
    } else if (this.#ambivalence === step) {
      this.#recordQuadruple(step);
    } else if (this.#ambivalence === -step) {
      // The quadruple's other colouring belongs to the sibling, so D may not come back along this edge.
      this.#blacken(this.#along(this.#tip, -step), -step);
    }
    this.#blueBranch(step);
    return this.#force();
  }

  /** One side of Blue-Branch: of the tip's C0 edges, the one towards `step` is red and the other black. */
  #blueBranch(step: number): void {
    this.#blacken(this.#tip, -step);
    this.#redForce(step);
  }

  /** Applies the forcing rules and the C4 case until D closes, has two ways on, or meets a contradiction. */
  #force(): NodeKind {
    for (;;) {
      while (this.#pendingCount > 0) {
        if (!this.#blackForce(this.#pending[--this.#pendingCount])) return CONTRADICTION;
      }
      if (this.#tip === this.#anchor) return LEAF;
      if (this.#blueForce()) continue;
      const step = this.#isAmbivalent(1) ? 1 : this.#isAmbivalent(-1) ? -1 : 0;
      this.#ambivalence = step;
      if (step === 0 || this.#colourFrom(this.#along(this.#tip, 2 * step), step) !== BLACK) return BRANCHING;
      this.#recordQuadruple(step);
      this.#blueBranch(step);
    }
  }

  /** If one C0 edge at the tip is black, the other is red. Says whether that was so. */
  #blueForce(): boolean {
    const ahead = this.#colourFrom(this.#tip, 1);
    const behind = this.#colourFrom(this.#tip, -1);
    if (ahead === behind) return false;
    this.#redForce(behind - ahead);
    return true;
  }

  /**
   * Colours an edge at the tip red. At its other end the chord is blue and the next C0 edge black. That chord
   * cannot be yellow: Yellow-Force would have made this edge black.
   */
  #redForce(step: number): void {
    const edge = this.#edgeFrom(this.#tip, step);
    const end = this.#along(this.#tip, step);
    this.#paint(edge, RED);
    this.#reds[this.#redCount++] = edge;
    this.#paint(this.#chordAt[end], BLUE);
    this.#blacken(end, step);
    this.#tip = this.#mate[end];
  }

  /** Between two black edges the chord is yellow. False on a contradiction. */
  #blackForce(vertex: number): boolean {
    const chord = this.#chordAt[vertex];
    if (this.#colour[chord] !== UNCOLOURED) return this.#colour[chord] === YELLOW;
    this.#paint(chord, YELLOW);
    return this.#yellowForce(this.#mate[vertex]);
  }

  /** Both C0 edges at a yellow chord's far end are black. Only the anchor can have a red one there. */
  #yellowForce(vertex: number): boolean {
    if (vertex === this.#anchor) return false;
    this.#blacken(vertex, 1);
    this.#blacken(vertex, -1);
    return true;
  }

  /**
   * Whether the tip y has an ambivalent quadruple in direction d: a 4-cycle that D can cross in two ways,
   * both of which leave by the chord of y+d and colour everything else alike.
   *
   *                  .-------- chord --------.
   *                  |                       |
   *      y-2d ===== y-d ---- y ---- y+d --- y+2d ..... y+3d
   *           black          |       |
   *                       D enters  D leaves
   *
   *      recorded:  y, y+d                 flipped:  y, y-d, y+2d, y+d
   *
   * If the dotted edge is black too, these are the only ways on (the paper's C4 case, one child). Otherwise D
   * may also leave along it (the P4 case, two children).
   */
  #isAmbivalent(step: number): boolean {
    const behind = this.#along(this.#tip, -step);
    const ahead = this.#along(this.#tip, 2 * step);
    return (
      this.#mate[behind] === ahead &&
      this.#colourFrom(behind, -step) === BLACK &&
      this.#colour[this.#chordAt[behind]] === UNCOLOURED &&
      this.#colourFrom(ahead, -step) === UNCOLOURED
    );
  }

  #recordQuadruple(step: number): void {
    const at = 2 * this.#quadrupleCount++;
    this.#quadruples[at] = this.#tip;
    this.#quadruples[at + 1] = this.#along(this.#tip, step);
  }

  /** Colours a C0 edge black unless it has a colour. The caller answers for the chord at `vertex`. */
  #blacken(vertex: number, step: number): void {
    const edge = this.#edgeFrom(vertex, step);
    if (this.#colour[edge] !== UNCOLOURED) return;
    this.#paint(edge, BLACK);
    // The far end waits for Black-Force if its other edge is black too. A mask is quicker here than an `if`.
    const end = this.#along(vertex, step);
    this.#pending[this.#pendingCount] = end;
    this.#pendingCount += this.#colourFrom(end, step) & BLACK;
  }

  #paint(edge: number, colour: EdgeState): void {
    this.#colour[edge] = colour;
    this.#trail[this.#coloured++] = edge;
  }

  /** The vertex a few steps along C0, or against it. */
  #along(vertex: number, steps: number): number {
    const reached = vertex + steps;
    return reached < 0 ? reached + this.#n : reached >= this.#n ? reached - this.#n : reached;
  }

  /** The C0 edge from a vertex to its successor (step 1) or its predecessor (step -1). */
  #edgeFrom(vertex: number, step: number): number {
    const edge = vertex + (step >> 1);
    return edge < 0 ? this.#n - 1 : edge;
  }

  #colourFrom(vertex: number, step: number): number {
    return this.#colour[this.#edgeFrom(vertex, step)];
  }

  mark(): number {
    const at = 4 * this.#redCount;
    this.#marks[at] = this.#coloured;
    this.#marks[at + 1] = this.#quadrupleCount;
    this.#marks[at + 2] = this.#tip;
    this.#marks[at + 3] = this.#ambivalence;
    return this.#redCount;
  }

  undo(redCount: number): void {
    const at = 4 * redCount;
    const coloured = this.#marks[at];
    for (let entry = this.#coloured - 1; entry >= coloured; entry--)
      this.#colour[this.#trail[entry]] = UNCOLOURED;
    this.#redCount = redCount;
    this.#twoFactor.shorten(redCount);
    this.#coloured = coloured;
    this.#quadrupleCount = this.#marks[at + 1];
    this.#tip = this.#marks[at + 2];
    this.#ambivalence = this.#marks[at + 3];
  }

  visitLeaf(): boolean {
    const quadruples = this.#quadrupleCount;
    const isHamiltonian = this.#twoFactor.joinsUp(this.#reds, this.#redCount, this.#quadruples, quadruples);
    if (this.#options.goal === 'find') {
      if (isHamiltonian) for (const [tip, exit] of this.#twoFactor.flips()) this.#ambivalentFlip(tip, exit);
      return isHamiltonian;
    }
    while (this.#leavesWith.length <= quadruples) this.#leavesWith.push(0);
    this.#leavesWith[quadruples]++;
    if (isHamiltonian) this.#hamiltonianLeaves++;
    return false;
  }

  report(tally: Tally): void {
    this.#leavesWith.forEach((leaves, quadruples) => {
      if (leaves === 0) return;
      addTotal(tally, 'leaves', BigInt(leaves));
      addTotal(tally, 'alternatingCycles', BigInt(leaves) << BigInt(quadruples));
    });
    if (this.#hamiltonianLeaves > 0) addTotal(tally, 'hamiltonianLeaves', BigInt(this.#hamiltonianLeaves));
    this.#leavesWith.fill(0);
    this.#hamiltonianLeaves = 0;
  }

  /** Gives a quadruple its other colouring. Only an answer is flipped: the search goes no further. */
  #ambivalentFlip(tip: number, exit: number): void {
    const step = exit === this.#along(tip, 1) ? 1 : -1;
    this.#colour[this.#edgeFrom(tip, step)] = BLACK;
    this.#colour[this.#edgeFrom(tip, -step)] = RED;
    this.#colour[this.#chordAt[this.#along(tip, -step)]] = BLUE;
    this.#colour[this.#edgeFrom(exit, step)] = RED;
  }

  /** C0 Δ D: along C0 as far as a red edge, across the chord there, and away from the red edge beyond it. */
  cycle(): Int32Array {
    const cycle = newInts(this.#n);
    let step = this.#colourFrom(0, 1) === RED ? -1 : 1;
    for (let at = 1, vertex = 0; at < this.#n; at++) {
      if (this.#colourFrom(vertex, step) === RED) {
        vertex = this.#mate[vertex];
        step = this.#colourFrom(vertex, 1) === RED ? -1 : 1;
      } else {
        vertex = this.#along(vertex, step);
      }
      cycle[at] = vertex;
    }
    return cycle;
  }

  edgeState(from: number, to: number): EdgeState {
    const edge = to === this.#mate[from] ? this.#chordAt[from] : to === this.#along(from, 1) ? from : to;
    return this.#colour[edge] as EdgeState;
  }

  describe(): Record<string, string> {
    return {
      colours: packColours(this.#colour),
      quadruples: pack(this.#quadruples.subarray(0, 2 * this.#quadrupleCount)),
    };
  }

  guide(node: KernelState): () => Child | undefined {
    const wanted = unpackColours(node.colours, this.#colour.length);
    return () => {
      const ahead = wanted[this.#tip === NO_TIP ? this.#anchor : this.#tip];
      return ahead === RED ? 0 : ahead === BLACK ? 1 : undefined;
    };
  }
}
