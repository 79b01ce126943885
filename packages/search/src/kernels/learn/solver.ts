/**
 * Conflict-driven clause learning, as in MiniSat by Eén and Sörensson, with two additions. Beside clauses it has the
 * counting constraints "at least two" and "at most k". And when the true links close a short cycle, it adds a *cut*: at
 * least two links leave the cycle's vertices. So an assignment that is complete is a Hamiltonian cycle.
 *
 * The *trail* lists the true literals in the order in which they were set. Each was a decision, which opens a new level,
 * or has a *reason*: a constraint whose false literals left no other way.
 */
import type { Random } from '@blue-branch/graph';
import type { Verdict } from '../../core/kernel.ts';
import type { Workspace } from '../table/workspace.ts';
import { type Constraints, FALSE, type Formula, TRUE } from './formula.ts';
import { Order } from './order.ts';
import type { Paths } from './paths.ts';
import { Phases } from './phases.ts';
import { Policy, type Tuning } from './policy.ts';
import {
  AT_LEAST_TWO,
  CLAUSE,
  END,
  GLUE,
  KIND,
  LAST_USE,
  LIST,
  PERMANENT,
  SEARCHED,
  SIZE,
  Store,
} from './store.ts';

/** Hears each step of the reasoning. A clause follows by propagation from the cuts, and the clauses not yet forgotten. */
export interface ProofLog {
  cut(vertices: readonly number[]): void;
  learn(literals: readonly number[]): void;
  forget(literals: readonly number[]): void;
}

/** In place of a constraint, or of a place in one. */
const NONE = 0;
/** What a visit to a counting constraint comes to. */
const STAYS = 0;
const MOVED = 1;
const VIOLATED = 2;
/** Marks on variables during an analysis. The last two are for literals that are not in the clause. */
const IN_CLAUSE = 1;
const IMPLIED = 2;
const NOT_IMPLIED = 3;
const DEEPEST_MINIMISATION = 200;
/** Up to this length, "at most one" is written as a clause for each pair. */
const MOST_PAIRED = 6;

export class Solver implements Constraints {
  /** The literals propagated, and the constraints that had to be read for them. */
  propagations = 0;
  visits = 0;
  /** For each literal: 1 if it is true, -1 if it is false, and otherwise 0. */
  readonly values: Int8Array;
  /** For each variable that is set. */
  readonly #levels: Int32Array;
  readonly #reasons: Int32Array;
  readonly #trail: Int32Array;
  #trailLength = 0;
  #propagated = 0;
  readonly #levelStarts: Int32Array;
  #level = 0;
  #isRefuted = false;

  readonly #formula: Formula;
  readonly #paths: Paths;
  readonly #store: Store;
  readonly #order: Order;
  readonly #phases: Phases;
  readonly #policy: Policy;
  readonly #log: ProofLog | undefined;

  /** The room for an analysis: the clause, the marks and who has one, and a stamp on each level that was counted. */
  readonly #learned: Int32Array;
  readonly #marks: Int32Array;
  readonly #marked: Int32Array;
  #markedCount = 0;
  readonly #levelStamps: Float64Array;
  #stamp = 0;

  constructor(
    formula: Formula,
    paths: Paths,
    { random, tuning, log }: { random: Random; tuning: Tuning; log?: ProofLog },
    work: Workspace,
  ) {
    const count = formula.variableCount;
    this.#formula = formula;
    this.#paths = paths;
    this.#log = log;
    this.#store = new Store(count, work);
    this.#order = new Order(count, work);
    this.#phases = new Phases(count, work);
    this.#policy = new Policy(tuning);
    this.values = new Int8Array(work.ints(count).buffer);
    this.#levels = work.ints(count);
    this.#reasons = work.ints(count);
    this.#trail = work.ints(count);
    this.#levelStarts = work.ints(count + 1);
    this.#learned = work.ints(count);
    this.#marks = work.ints(count);
    this.#marked = work.ints(count);
    this.#levelStamps = new Float64Array(work.ints(2 * count + 2).buffer);

    this.#assign(TRUE, NONE);
    for (let variable = 1; variable < count; variable++) {
      const literal = 2 * variable;
      if (formula.standIn(literal) !== literal) continue;
      // The first guess is the one that puts more links in.
      const lead = paths.linkCountOf(literal) - paths.linkCountOf(literal + 1);
      this.#phases.first[variable] = literal + (lead === 0 ? random.below(2) : Number(lead < 0));
      this.#order.activity[variable] = random.below(1 << 20) * 1e-12;
      this.#order.add(variable);
    }
  }

  /** Adds a constraint for good, with a count of 1 or 2. No decision may be standing. */
  atLeast(count: number, literals: readonly number[]): void {
    const { values } = this;
    const needed = count - literals.filter((literal) => values[literal] > 0).length;
    const open = literals.filter((literal) => values[literal] === 0);
    if (needed <= 0) return;
    if (open.length < needed) this.#isRefuted = true;
    else if (needed === 1) this.#addClause(open);
    else if (open.length > 3) this.#store.add(AT_LEAST_TWO, open, open.length, PERMANENT, 0);
    else for (let at = 0; at < open.length; at++) this.atLeast(1, open.toSpliced(at, 1));
  }

  atMost(count: number, literals: readonly number[]): void {
    const { values } = this;
    const room = count - literals.filter((literal) => values[literal] > 0).length;
    const negated = literals.filter((literal) => values[literal] === 0).map((literal) => literal ^ 1);
    if (room < 0) this.#isRefuted = true;
    else if (room === 0) for (const literal of negated) this.atLeast(1, [literal]);
    else if (negated.length <= room + 1) this.atLeast(negated.length - room, negated);
    else if (room === 1 && negated.length <= MOST_PAIRED) {
      for (let at = 1; at < negated.length; at++)
        for (let before = 0; before < at; before++) this.atLeast(1, [negated[before], negated[at]]);
    } else this.#store.add(-room, negated, negated.length, PERMANENT, 0);
  }

  /** Adds a clause that rules out one known cycle. The search starts from that cycle, since others may lie near it. */
  ruleOut(clause: readonly number[]): void {
    for (const literal of clause) this.#phases.first[literal >> 1] = literal ^ 1;
    this.atLeast(1, clause);
  }

  #addClause(open: readonly number[]): void {
    const distinct = new Set(open);
    if (open.some((literal) => distinct.has(literal ^ 1))) return;
    const clause = [...distinct];
    // Equal edges have one variable here but not in a proof, where the shorter clause would not propagate by itself.
    if (clause.length < open.length) this.#log?.learn(clause);
    if (clause.length === 1) this.#assign(clause[0], NONE);
    else this.#store.add(CLAUSE, clause, clause.length, PERMANENT, 0);
  }

  /** Searches until it has propagated this many literals in all. Where it pauses changes nothing. */
  run(limit: number): Exclude<Verdict, 'gave-up'> {
    while (!this.#isRefuted) {
      if (this.propagations >= limit) return 'paused';
      const conflict = this.#propagate();
      if (conflict !== NONE) {
        this.#learnFrom(conflict);
        continue;
      }
      // Only now: before propagation has ended, a cut that is already there may be about to forbid this cycle.
      const cycle = this.#paths.follow(this.#trail, this.#trailLength);
      if (cycle) this.#cutOff(cycle);
      else if (this.#policy.forgets()) this.#forget();
      else if (this.#policy.climbsAgain()) this.#climbAgain();
      else if (this.#policy.restarts()) this.#backUp(0);
      else if (!this.#decide()) return 'found';
    }
    return 'exhausted';
  }

  #assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.#levels[literal >> 1] = this.#level;
    this.#reasons[literal >> 1] = reason;
    this.#trail[this.#trailLength++] = literal;
  }

  /**
   * Sets all that the constraints force, and gives one that is violated, or NONE. A constraint that needs k true
   * literals watches k + 1 that are not false, and is looked at only when one of those becomes false. Backing up keeps
   * that true, and so costs the constraints nothing. Most of the learner's time is spent here.
   */
  #propagate(): number {
    const { values } = this;
    const store = this.#store;
    const { arena, lists } = store;
    const trail = this.#trail;
    let conflict = NONE;
    let next = this.#propagated;
    let visits = 0;
    while (conflict === NONE && next < this.#trailLength) {
      const falsified = trail[next++] ^ 1;
      const list = LIST * falsified;
      const end = lists[list + END];
      let { watches } = store;
      let kept = lists[list];
      let at = kept;
      while (conflict === NONE && at < end) {
        const blocker = watches[at++];
        const constraint = watches[at++];
        watches[kept++] = blocker;
        watches[kept++] = constraint;
        if (values[blocker] > 0) continue;
        if (constraint < 0) {
          if (values[blocker] < 0) conflict = -constraint;
          else this.#assign(blocker, -constraint);
          continue;
        }
        visits++;
        const kind = arena[constraint + KIND];
        if (kind !== CLAUSE) {
          const outcome =
            kind > 0 ? this.#visitAtLeastTwo(constraint, falsified) : this.#visitAtMost(constraint);
          if (outcome === VIOLATED) conflict = constraint;
          else if (outcome === MOVED) kept -= 2;
          watches = store.watches;
          continue;
        }
        const other = arena[constraint] ^ arena[constraint + 1] ^ falsified;
        if (values[other] > 0) {
          watches[kept - 2] = other;
          continue;
        }
        const place = this.#unwatched(constraint, constraint + 2);
        if (place === NONE) {
          if (values[other] < 0) conflict = constraint;
          else this.#assign(other, constraint);
        } else if (values[arena[place]] > 0) watches[kept - 2] = arena[place];
        else {
          arena[constraint] = other;
          arena[constraint + 1] = arena[place];
          arena[place] = falsified;
          store.watch(arena[constraint + 1], other, constraint);
          watches = store.watches;
          kept -= 2;
        }
      }
      while (at < end) watches[kept++] = watches[at++];
      lists[list + END] = kept;
    }
    this.propagations += next - this.#propagated;
    this.visits += visits;
    this.#propagated = next;
    return conflict;
  }

  /** The place, from `first` on, of a literal of the constraint that is not false, or NONE. */
  #unwatched(constraint: number, first: number): number {
    const { values } = this;
    const { arena } = this.#store;
    const start = constraint + arena[constraint + SEARCHED];
    const end = constraint + arena[constraint + SIZE];
    let place = start;
    while (place < end && values[arena[place]] < 0) place++;
    if (place === end) {
      place = first;
      while (place < start && values[arena[place]] < 0) place++;
      if (place === start) return NONE;
    }
    arena[constraint + SEARCHED] = place - constraint;
    return place;
  }

  #visitAtLeastTwo(constraint: number, falsified: number): number {
    const { values } = this;
    const { arena } = this.#store;
    const own = arena[constraint + 2] === falsified ? 2 : arena[constraint + 1] === falsified ? 1 : 0;
    arena[constraint + own] = arena[constraint + 2];
    arena[constraint + 2] = falsified;
    const first = arena[constraint];
    const second = arena[constraint + 1];
    if (values[first] > 0 && values[second] > 0) return STAYS;
    const place = this.#unwatched(constraint, constraint + 3);
    if (place !== NONE) {
      arena[constraint + 2] = arena[place];
      arena[place] = falsified;
      this.#store.watch(arena[constraint + 2], FALSE, constraint);
      return MOVED;
    }
    if (values[first] < 0 || values[second] < 0) return VIOLATED;
    if (values[first] === 0) this.#assign(first, constraint);
    if (values[second] === 0) this.#assign(second, constraint);
    return STAYS;
  }

  /** Once as many literals are false as may be, they go to the front, where they are the reason for all the others. */
  #visitAtMost(constraint: number): number {
    const { values } = this;
    const { arena } = this.#store;
    const most = -arena[constraint + KIND];
    const end = constraint + arena[constraint + SIZE];
    let count = 0;
    for (let place = constraint; place < end; place++) if (values[arena[place]] < 0) count++;
    if (count !== most) return count > most ? VIOLATED : STAYS;
    for (let place = constraint, front = constraint; front < constraint + most; place++) {
      const literal = arena[place];
      if (values[literal] >= 0) continue;
      arena[place] = arena[front];
      arena[front++] = literal;
    }
    for (let place = constraint + most; place < end; place++)
      if (values[arena[place]] === 0) this.#assign(arena[place], constraint);
    return STAYS;
  }

  /** What a constraint forced, it forced because of its false literals before this place. */
  #reasonEnd(constraint: number): number {
    const { arena } = this.#store;
    const kind = arena[constraint + KIND];
    return constraint + (kind < 0 ? -kind : arena[constraint + SIZE]);
  }

  /** Learns a clause that explains the conflict, and backs up to the first level at which it forces a literal. */
  #learnFrom(conflict: number): void {
    this.#isRefuted = this.#level === 0;
    if (this.#isRefuted) return;
    const learned = this.#learned;
    const levels = this.#levels;
    const size = this.#minimise(this.#analyse(conflict));
    const glue = this.#glueOf(learned, 0, size);
    this.#policy.now++;
    this.#order.decay();
    this.#phases.noteTrail(this.#trail, this.#levelStarts[this.#level]);
    this.#log?.learn([...learned.subarray(0, size)]);
    for (let at = 2; at < size; at++) {
      const literal = learned[at];
      if (levels[literal >> 1] <= levels[learned[1] >> 1]) continue;
      learned[at] = learned[1];
      learned[1] = literal;
    }
    this.#backUp(size === 1 ? 0 : levels[learned[1] >> 1]);
    this.#assign(
      learned[0],
      size === 1 ? NONE : this.#store.add(CLAUSE, learned, size, glue, this.#policy.now),
    );
  }

  /**
   * Replaces literals of this level by their reasons, latest first, until one is left: the first unique implication
   * point. It writes the clause with that literal in front, and gives its size.
   */
  #analyse(conflict: number): number {
    const { values } = this;
    const { arena } = this.#store;
    const levels = this.#levels;
    const marks = this.#marks;
    const trail = this.#trail;
    const learned = this.#learned;
    let size = 1;
    let open = 0;
    let place = this.#trailLength;
    let constraint = conflict;
    for (let end = conflict + arena[conflict + SIZE]; ; end = this.#reasonEnd(constraint)) {
      arena[constraint + LAST_USE] = this.#policy.now;
      const glue = arena[constraint + GLUE];
      if (glue > 2) arena[constraint + GLUE] = Math.min(glue, this.#glueOf(arena, constraint, end));
      for (let at = constraint; at < end; at++) {
        const literal = arena[at];
        const variable = literal >> 1;
        if (marks[variable] !== 0 || values[literal] >= 0 || levels[variable] === 0) continue;
        this.#mark(variable, IN_CLAUSE);
        this.#order.bump(variable);
        if (levels[variable] === this.#level) open++;
        else learned[size++] = literal;
      }
      do place--;
      while (marks[trail[place] >> 1] === 0);
      if (--open === 0) break;
      constraint = this.#reasons[trail[place] >> 1];
    }
    learned[0] = trail[place] ^ 1;
    return size;
  }

  #mark(variable: number, mark: number): void {
    this.#marks[variable] = mark;
    this.#marked[this.#markedCount++] = variable;
  }

  /** Drops the literals of the clause that its other literals imply, and gives the new size. */
  #minimise(size: number): number {
    const learned = this.#learned;
    // This stamps the clause's levels. A literal of any other level cannot be implied.
    this.#glueOf(learned, 0, size);
    let kept = 1;
    for (let at = 1; at < size; at++)
      if (!this.#isImplied(learned[at] >> 1, 0)) learned[kept++] = learned[at];
    while (this.#markedCount > 0) this.#marks[this.#marked[--this.#markedCount]] = 0;
    return kept;
  }

  #isImplied(variable: number, depth: number): boolean {
    const reason = this.#reasons[variable];
    if (reason === NONE || depth > DEEPEST_MINIMISATION) return false;
    const { arena } = this.#store;
    const marks = this.#marks;
    for (let at = reason, end = this.#reasonEnd(reason); at < end; at++) {
      const cause = arena[at] >> 1;
      const level = this.#levels[cause];
      if (cause === variable || level === 0 || this.values[arena[at]] >= 0) continue;
      if (marks[cause] === 0) {
        if (this.#levelStamps[level] !== this.#stamp) return false;
        this.#mark(cause, this.#isImplied(cause, depth + 1) ? IMPLIED : NOT_IMPLIED);
      }
      if (marks[cause] === NOT_IMPLIED) return false;
    }
    return true;
  }

  /** How many levels these literals lie on. A clause with little *glue* is likely to be of use again. */
  #glueOf(literals: Int32Array, from: number, to: number): number {
    const stamps = this.#levelStamps;
    const stamp = ++this.#stamp;
    let glue = 0;
    for (let at = from; at < to; at++) {
      const level = this.#levels[literals[at] >> 1];
      if (stamps[level] !== stamp) glue++;
      stamps[level] = stamp;
    }
    return glue;
  }

  /** Adds the cut around a short cycle, all of whose literals are false, and backs up until two of them are not. */
  #cutOff(cycle: readonly number[]): void {
    const levels = this.#levels;
    const literals = this.#formula.leaving(cycle).filter((literal) => levels[literal >> 1] > 0);
    literals.sort((one, other) => levels[other >> 1] - levels[one >> 1]);
    this.visits += cycle.length + literals.length;
    this.#policy.now++;
    this.#log?.cut(cycle);
    if (literals.length <= 2) {
      this.#backUp(0);
      this.atLeast(2, literals);
      return;
    }
    const size = literals.length;
    const glue = this.#policy.keepsCutOf(size) ? PERMANENT : this.#glueOf(Int32Array.from(literals), 0, size);
    const cut = this.#store.add(AT_LEAST_TWO, literals, size, glue, this.#policy.now);
    const second = levels[literals[1] >> 1];
    const third = levels[literals[2] >> 1];
    this.#backUp(Math.min(third, second - 1));
    if (third === second) return;
    this.#assign(literals[0], cut);
    if (literals[1] !== literals[0]) this.#assign(literals[1], cut);
  }

  /** Sets the most active variable that is not set. False if there is none. */
  #decide(): boolean {
    const order = this.#order;
    while (order.size > 0 && this.values[2 * order.top] !== 0) order.removeTop();
    if (order.size === 0) return false;
    this.#levelStarts[++this.#level] = this.#trailLength;
    this.#assign(this.#phases.of(order.top), NONE);
    return true;
  }

  /** Undoes all levels above this one. */
  #backUp(level: number): void {
    if (level >= this.#level) return;
    const { values } = this;
    const { saved } = this.#phases;
    const length = this.#levelStarts[level + 1];
    for (let place = this.#trailLength - 1; place >= length; place--) {
      const literal = this.#trail[place];
      values[literal] = values[literal ^ 1] = 0;
      saved[literal >> 1] = literal;
      this.#order.add(literal >> 1);
    }
    this.#trailLength = this.#propagated = length;
    this.#level = level;
    this.#paths.backUp(length);
  }

  #climbAgain(): void {
    this.#backUp(0);
    this.#phases.climbAgain();
  }

  /** Drops the constraints that hold for good, and those learned ones that have been of least use. */
  #forget(): void {
    this.#backUp(0);
    const store = this.#store;
    const open = store.all().filter((constraint) => !this.#holds(constraint));
    const useless = this.#policy.useless(open, store.arena);
    for (const constraint of useless)
      if (store.arena[constraint + KIND] === CLAUSE) this.#log?.forget([...store.literalsOf(constraint)]);
    store.keepOnly(open.filter((constraint) => !useless.has(constraint)));
    this.visits += open.length;
  }

  #holds(constraint: number): boolean {
    const { arena } = this.#store;
    const size = arena[constraint + SIZE];
    const kind = arena[constraint + KIND];
    let needed = kind > 0 ? kind : size + kind;
    for (let at = constraint; at < constraint + size; at++) if (this.values[arena[at]] > 0) needed--;
    return needed <= 0;
  }
}
