/**
 * Climbs over chord arrays. A hard instance tends to be a smaller hard one with a chord added, so the climb grows
 * from four vertices to n, two at a time. Each size has many short anneals. An anneal first tries new chords in one of
 * the last size's winners, and then moves on from the best of those. The best anneals are the next size's parents.
 */
import { InputError, pack, type Random, unpackInts } from '@blue-branch/graph';
import type { KernelState, Tally } from '../../core/kernel.ts';
import { storedCount, storedState } from '../../core/stored.ts';
import { type Climber, tolerance } from './climb.ts';
import { addChord, isSimple, type Move } from './moves.ts';
import { type Gauge, MOST_STEPS, type Objective } from './objectives.ts';

export interface Measured {
  readonly mate: Int32Array;
  steps: number;
}

/** The part of an anneal that tries new chords. */
const GROWING_PART = 0.2;
/** A size keeps a winner for every few of its anneals, and so many vertices in all, which bounds a stored task. */
const ANNEALS_PER_WINNER = 3;
const MOST_KEPT_VERTICES = 4096;

export class ChordClimber implements Climber {
  readonly #objective: Objective;
  readonly #n: number;
  readonly #evaluations: number;
  readonly #random: Random;
  readonly #tally: Tally;
  /** The winners of the last size and of this one, best first. The first of all is a single chord. */
  #parents: Measured[] = [];
  #winners: Measured[] = [{ mate: Int32Array.of(1, 0), steps: 0 }];
  #stage: Stage;

  constructor(objective: Objective, n: number, evaluations: number, random: Random, tally: Tally) {
    this.#objective = objective;
    this.#n = n;
    this.#evaluations = evaluations;
    this.#random = random;
    this.#tally = tally;
    this.#stage = this.#nextStage();
  }

  evaluate(done: number): number {
    if (done === this.#stage.end) this.#stage = this.#nextStage();
    const { begin, end, length, candidate, gauge, current, best } = this.#stage;
    if (done < begin || done > end) throw new InputError("the task's size does not fit its evaluations");
    const { moves, hot, cold } = this.#objective.annealing;
    const at = (done - begin) % length;
    const isGrowing = at < GROWING_PART * length;
    const parent = this.#parents[Math.floor((done - begin) / length) % this.#parents.length];
    if (isGrowing) this.#move(addChord, parent.mate, candidate);
    else this.#move(moves[this.#random.below(moves.length)], current.mate, candidate);

    const steps = gauge();
    const loss = Math.log((current.steps + 1) / (steps + 1));
    if (at === 0 || loss <= 0 || (!isGrowing && loss < tolerance(hot, cold, at / length, this.#random))) {
      current.mate.set(candidate);
      current.steps = steps;
    }
    if (at === 0 || steps > best.steps) {
      best.mate.set(candidate);
      best.steps = steps;
    }
    // Nothing can be seen to beat an instance that reaches the gauge's limit, so it ends its size.
    const next = steps >= MOST_STEPS ? end : done + 1;
    if (at + 1 === length || next === end) this.#keep(best);
    return next;
  }

  #move(move: Move, from: Int32Array, to: Int32Array): void {
    do move(from, to, this.#random);
    while (!isSimple(to));
  }

  /** Winners with equal steps are mostly the same instance, so only the first is kept. */
  #keep({ mate, steps }: Measured): void {
    if (this.#winners.some((winner) => winner.steps === steps)) return;
    this.#winners.push({ mate: mate.slice(), steps });
    this.#winners.sort((first, second) => second.steps - first.steps).splice(this.#stage.width);
  }

  /** On a small budget some sizes get no evaluation. They are passed by adding a chord at random. */
  #nextStage(): Stage {
    for (;;) {
      this.#parents = this.#winners;
      this.#winners = [];
      const stage = this.#stageOf(this.#parents[0].mate.length + 2);
      if (stage.begin < stage.end) return stage;
      this.#move(addChord, this.#parents[0].mate, stage.candidate);
      this.#winners = [{ mate: stage.candidate, steps: 0 }];
    }
  }

  #stageOf(size: number): Stage {
    const { haste, length } = this.#objective.annealing;
    const doneAfter = (vertices: number): number =>
      vertices < 4 ? 0 : Math.floor(this.#evaluations * Math.exp(haste * Math.log(vertices / this.#n)));
    const [begin, end] = [doneAfter(size - 2), doneAfter(size)];
    const anneals = Math.ceil((end - begin) / length);
    const candidate = new Int32Array(size).map((_, vertex) => (vertex + size / 2) % size);
    return {
      begin,
      end,
      length: Math.ceil((end - begin) / anneals),
      width: Math.ceil(Math.min(anneals / ANNEALS_PER_WINNER, MOST_KEPT_VERTICES / size)),
      candidate,
      gauge: this.#objective.gauge(candidate, this.#tally),
      current: { mate: candidate.slice(), steps: 0 },
      best: { mate: candidate.slice(), steps: 0 },
    };
  }

  save(): KernelState {
    const { current, best } = this.#stage;
    return {
      parents: this.#parents.map(packMeasured),
      winners: this.#winners.map(packMeasured),
      current: packMeasured(current),
      best: packMeasured(best),
    };
  }

  load({ parents, winners, current, best }: KernelState): void {
    const size = unpackInts(storedState(current).mate).length;
    if (size > this.#n || !Array.isArray(winners) || !Array.isArray(parents) || parents.length === 0) {
      throw new InputError('the task is not a state of this climb');
    }
    this.#parents = parents.map((parent) => storedMeasured(parent, size - 2));
    this.#winners = winners.map((winner) => storedMeasured(winner, size));
    this.#stage = {
      ...this.#stageOf(size),
      current: storedMeasured(current, size),
      best: storedMeasured(best, size),
    };
  }

  winner(): KernelState {
    return packMeasured(this.#winners[0]);
  }
}

/** The work on one size. */
interface Stage {
  /** The evaluations that are done when it begins and when it ends, and those of each anneal. */
  readonly begin: number;
  readonly end: number;
  readonly length: number;
  /** How many winners it keeps. */
  readonly width: number;
  /** The array that its gauge measures. */
  readonly candidate: Int32Array;
  readonly gauge: Gauge;
  /** Where the present anneal stands, and the best that it has seen. */
  readonly current: Measured;
  readonly best: Measured;
}

function packMeasured({ mate, steps }: Measured): KernelState {
  return { mate: pack(mate), steps };
}

export function storedMeasured(value: unknown, n: number): Measured {
  const state = storedState(value);
  const mate = unpackInts(state.mate);
  const isMatching = mate.length === n && mate.every((end, vertex) => end !== vertex && mate[end] === vertex);
  if (!isMatching || (n > 2 && !isSimple(mate)))
    throw new InputError("the task's chords are not an instance");
  return { mate, steps: storedCount(state.steps, 'step count') };
}
