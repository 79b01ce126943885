/**
 * The learner's variables, and the constraints that it starts with: each part is in one state, and each vertex of the core
 * has two links.
 *
 * A variable says that a part is in one of a set of its states. For a single edge, that is just whether it is in.
 * Variable v has the literals 2v and, for its negation, 2v + 1.
 */
import { OUT } from '../../core/kernel.ts';
import { bitCount } from '../table/bits.ts';
import { isOnC0 } from '../table/find.ts';
import { ABSENT, Numbering } from '../table/numbering.ts';
import type { Pausable, Workspace } from '../table/workspace.ts';
import type { Core } from './core.ts';

/** The literals of variable 0. */
export const TRUE = 0;
export const FALSE = 1;

/** What takes the constraints. A literal that comes twice counts twice. */
export interface Constraints {
  atLeast(count: number, literals: readonly number[]): void;
  atMost(count: number, literals: readonly number[]): void;
}

export class Formula {
  readonly core: Core;
  readonly #work: Workspace;
  /** Variable i + 1 has number i, for a part and a set of states. Of a set and its complement, it has state 0. */
  readonly #variables: Numbering;
  /** For each variable, a literal that is equal to it. The chain ends at one that stands for itself. */
  #equals!: Int32Array;

  constructor(core: Core, work: Workspace) {
    this.core = core;
    this.#work = work;
    this.#variables = new Numbering(work);
  }

  get variableCount(): number {
    return 1 + this.#variables.size;
  }

  /** Must come first. Each single state gets a variable, and so does each set of states that a vertex's degree needs. */
  *nameVariables(): Pausable {
    const { core } = this;
    const name = (part: number, states: number): void => {
      const all = core.parts.statesOf[part];
      if (states !== all) this.#variables.number(part, states & 1 ? states : all ^ states, 0);
    };
    yield* core.sweep(15, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        core.forEachExit([vertex], (part, states) => {
          name(part, states);
          for (let state = 1; state <= core.parts.statesOf[part]; state *= 2) name(part, state);
        });
      }
    });
    this.#equals = this.#work.ints(this.variableCount).map((_, variable) => 2 * variable);
    // A vertex that has one link for sure and a choice of two more needs only one variable.
    yield* core.sweep(10, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        const literals = this.leaving([vertex]);
        const [one, other, third] = literals.filter((literal) => literal !== TRUE);
        const isChoice = literals.length === 3 && other !== undefined && third === undefined;
        if (isChoice && one >> 1 !== other >> 1) this.#equals[one >> 1] = other ^ 1 ^ (one & 1);
      }
    });
  }

  /** The literal that the solver has in place of this one. */
  standIn(literal: number): number {
    const equals = this.#equals;
    let last = literal;
    for (let next = equals[last >> 1]; next >> 1 !== last >> 1; next = equals[last >> 1]) {
      equals[last >> 1] = equals[next >> 1] ^ (next & 1);
      last = next ^ (last & 1);
    }
    return last;
  }

  partOf(variable: number): number {
    return this.#variables.keys[3 * (variable - 1)];
  }

  /** The literal which says that the part is in one of these states, or ABSENT if the set has no variable. */
  #literalOf(part: number, states: number): number {
    const all = this.core.parts.statesOf[part];
    if (states === all) return TRUE;
    const isNegated = ~states & 1;
    const number = this.#variables.find(part, isNegated ? all ^ states : states, 0);
    return number === ABSENT ? ABSENT : this.standIn(2 * (number + 1) + isNegated);
  }

  /** Adds literals of which one is true if the part is in one of these states, and none is if it is not. */
  spell(part: number, states: number, literals: number[] = []): number[] {
    const literal = this.#literalOf(part, states);
    if (literal === ABSENT) return this.#singly(part, states, literals);
    literals.push(literal);
    return literals;
  }

  #singly(part: number, states: number, literals: number[] = []): number[] {
    for (let rest = states; rest !== 0; rest &= rest - 1) literals.push(this.#literalOf(part, rest & -rest));
    return literals;
  }

  /** Literals of which as many are true as links leave a set of vertices. One part counts for two at most. */
  leaving(set: readonly number[]): number[] {
    const literals: number[] = [];
    this.core.forEachExit(set, (part, states) => this.spell(part, states, literals));
    return literals;
  }

  *write(constraints: Constraints): Pausable {
    const { keys, size } = this.#variables;
    yield* this.#work.sweep(size, 30, (from, to) => {
      for (let at = from; at < to; at++) this.#define(keys[3 * at], keys[3 * at + 1], constraints);
    });
    yield* this.core.sweep(30, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        const literals = this.leaving([vertex]);
        constraints.atLeast(2, literals);
        constraints.atMost(2, literals);
      }
    });
  }

  /** Ties a variable to the single states of its part. That of state 0 says for them all that exactly one holds. */
  #define(part: number, states: number, constraints: Constraints): void {
    const all = this.core.parts.statesOf[part];
    if (all === 0b11) return;
    if (states === 1) {
      constraints.atLeast(1, this.#singly(part, all));
      constraints.atMost(1, this.#singly(part, all));
    } else if (bitCount(all ^ states) > 1) {
      for (const side of [states, all ^ states]) {
        const literal = this.#literalOf(part, side);
        const singles = this.#singly(part, side);
        for (const single of singles) constraints.atLeast(1, [single ^ 1, literal]);
        constraints.atLeast(1, [literal ^ 1, ...singles]);
      }
    }
  }

  /** The clause that some edge of the cycle 0..n-1 is out. In each part, one state's way must be that cycle's own. */
  unlikeC0(): number[] {
    const { edges, parts } = this.core;
    const { partOf, usedIn, statesOf } = parts;
    const agreeing = statesOf.slice();
    for (let edge = 0; edge < partOf.length; edge++)
      agreeing[partOf[edge]] &= isOnC0(edges, edge) ? usedIn[edge] : ~usedIn[edge];
    const literals: number[] = [];
    for (let edge = 0; edge < partOf.length; edge++)
      if (isOnC0(edges, edge)) literals.push(this.#literalOf(partOf[edge], agreeing[partOf[edge]]) ^ 1);
    return [...new Set(literals)];
  }

  /** Whether an edge of the graph is in, given the value of every literal. */
  hasEdge(edge: number, values: Int8Array): boolean {
    const { edges, parts } = this.core;
    if (edges.states[edge] === OUT) return false;
    return this.#singly(parts.partOf[edge], parts.usedIn[edge]).some((literal) => values[literal] > 0);
  }
}
