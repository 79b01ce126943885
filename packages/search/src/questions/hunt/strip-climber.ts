/**
 * Climbs over the words of strips, for a growth rate. A word is measured at three lengths, and scores the slower of
 * its two growths, because a single ratio would reward a word for being easy at one length. The climb is a series of
 * anneals, each from the plain ladder.
 */
import {
  formatStrip,
  InputError,
  identity,
  parseStrip,
  type Random,
  type Rung,
  type Strip,
  stripChords,
  stripSize,
} from '@blue-branch/graph';
import type { KernelState, Tally } from '../../core/kernel.ts';
import { storedState } from '../../core/stored.ts';
import { type Climber, tolerance } from './climb.ts';
import type { Gauge, Objective } from './objectives.ts';

interface Scored {
  readonly strip: Strip;
  /** The logarithm of its rate, times the size of the hunt. */
  readonly score: number;
}

/** The numbers of periods at which a word is measured are `first`, `first + stride` and so on. */
export interface Lengths {
  readonly first: number;
  readonly stride: number;
  /** The strips of the first three. */
  readonly mates: readonly Int32Array[];
}

const ANNEAL_LENGTH = 10_000;
/** An anneal's first and last temperature, on the scale of a score. */
const HOT = 0.3;
const COLD = 0.05;
const PARTS = ['head', 'period', 'tail'] as const;
/** No part of a word has more rungs, so that a whole word is within what `generate` takes. */
const LONGEST_PART = 32;

/** Three valid lengths, about a quarter of `size` apart, of which the last has nearly `size` vertices. */
export function lengthsOf(strip: Strip, size: number): Lengths | undefined {
  const perPeriod = 2 * strip.period.length;
  const longest = Math.floor((size - stripSize(strip, 0)) / perPeriod);
  const ideal = Math.max(1, Math.round(size / 4 / perPeriod));
  // Many words are valid only at every other length.
  for (const stride of [ideal, ideal + 1]) {
    for (const first of [longest - 2 * stride, longest - 2 * stride - 1]) {
      const mates: Int32Array[] = [];
      while (first >= 1 && mates.length < 3) {
        const mate = stripChords(strip, first + mates.length * stride);
        if (!mate) break;
        mates.push(mate);
      }
      if (mates.length === 3) return { first, stride, mates };
    }
  }
  return undefined;
}

export class StripClimber implements Climber {
  readonly #objective: Objective;
  readonly #size: number;
  readonly #random: Random;
  readonly #tally: Tally;
  readonly #ladder: Strip;
  /** By the number of vertices. */
  readonly #gauges = new Map<number, { readonly mate: Int32Array; readonly gauge: Gauge }>();
  #current: Scored;
  #best: Scored;

  constructor(objective: Objective, strands: number, size: number, random: Random, tally: Tally) {
    this.#objective = objective;
    this.#size = size;
    this.#random = random;
    this.#tally = tally;
    this.#ladder = parseStrip(strands === 3 ? '/ 01 / 012 /' : '02 / 01 / 0123 /');
    this.#current = { strip: this.#ladder, score: 0 };
    this.#best = this.#current;
  }

  evaluate(done: number): number {
    const at = done % ANNEAL_LENGTH;
    if (at === 0) this.#current = { strip: this.#ladder, score: 0 };
    let strip = this.#current.strip;
    do strip = mutated(strip, this.#random);
    while (this.#random.bits() < 0);
    const needed = this.#current.score - tolerance(HOT, COLD, at / ANNEAL_LENGTH, this.#random);
    const score = this.#scoreOf(strip, needed);
    if (score >= needed) this.#current = { strip, score };
    if (this.#current.score > this.#best.score) this.#best = this.#current;
    return done + 1;
  }

  /** The longest strip costs most, so it is not measured once the score is known to be below what is needed. */
  #scoreOf(strip: Strip, needed: number): number {
    const lengths = lengthsOf(strip, this.#size);
    if (!lengths) return -Infinity;
    const gap = 2 * strip.period.length * lengths.stride;
    let score = Infinity;
    for (let at = 0, previous = 0; at < 3 && score >= needed; at++) {
      const mate = lengths.mates[at];
      // With n added, growth from no steps to a few does not pass for a high rate.
      const cost = this.#measure(mate) + mate.length;
      if (at > 0) score = Math.min(score, (this.#size * Math.log(cost / previous)) / gap);
      previous = cost;
    }
    return score;
  }

  #measure(chords: Int32Array): number {
    let sized = this.#gauges.get(chords.length);
    if (!sized) {
      const mate = chords.slice();
      sized = { mate, gauge: this.#objective.gauge(mate, this.#tally) };
      this.#gauges.set(mate.length, sized);
    }
    sized.mate.set(chords);
    return sized.gauge();
  }

  save(): KernelState {
    return { current: packScored(this.#current), best: packScored(this.#best) };
  }

  load({ current, best }: KernelState): void {
    this.#current = storedScored(current);
    this.#best = storedScored(best);
  }

  winner(): KernelState {
    return packScored(this.#best);
  }
}

/** The word with another turn, or with a rung changed, added or dropped. */
function mutated(strip: Strip, random: Random): Strip {
  const strands = strip.turn.length;
  if (random.below(10) === 0) return { ...strip, turn: [...random.shuffle(identity(strands))] };
  const part = PARTS[random.below(PARTS.length)];
  const from = random.below(strands);
  const to = (from + 1 + random.below(strands - 1)) % strands;
  const rung: Rung = { from: Math.min(from, to), to: Math.max(from, to), star: random.below(3) === 0 };
  const change = strip[part].length === 0 ? 0 : random.below(3);
  const [dropped, added] = [change === 0 ? 0 : 1, change === 1 ? [] : [rung]];
  const rungs = strip[part].toSpliced(random.below(strip[part].length + 1 - dropped), dropped, ...added);
  const isAllowed = rungs.length <= LONGEST_PART && (rungs.length > 0 || part !== 'period');
  return isAllowed ? { ...strip, [part]: rungs } : strip;
}

function packScored({ strip, score }: Scored): KernelState {
  return { word: formatStrip(strip), score };
}

export function storedScored(value: unknown): Scored {
  const { word, score } = storedState(value);
  if (typeof word !== 'string' || typeof score !== 'number') throw new InputError('the task lacks its word');
  return { strip: parseStrip(word), score };
}
