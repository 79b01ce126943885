/** Answers a stream of instances on all threads, in constant memory, and prints the results in input order. */
import { RESULT_SCHEMA, type Result } from '@blue-branch/search';
import { startClock } from '../clock.ts';
import {
  type Answered,
  answerStretch,
  chunkRun,
  nothingPrinted,
  type Order,
  type Printed,
  type Printer,
  type Stretch,
  unpackAnswered,
} from '../handlers/chunk.ts';
import { readInput } from '../handlers/search-run.ts';
import type { NewRun } from '../protocol.ts';
import { finishRun, inPlaceMs, storedResult } from './answer.ts';
import type { Coordinator } from './coordinator.ts';
import { drain } from './follow.ts';
import { Lookahead, type Place } from './lookahead.ts';
import { Turnstile } from './turnstile.ts';

/** Chunks under way: so many for each thread, within a bound on the memory that they take. */
const CHUNKS_PER_THREAD = 3;
const MOST_CHUNKS = 256;
/** An unfinished instance takes the room of a chunk, and so do this many characters that wait to be printed. */
const TEXT_PER_CHUNK = 2 << 20;
/** After this much time in place, a stream is long enough to be worth threads. */
const IN_PLACE_STREAM_MS = 30;
/** So is one whose instances come this many bytes at a time. */
const LONG_STREAM_BYTES = 48 << 10;

/** Output in order: ready, or under way, or to be produced only when all before it has been printed. A place is left when reached. */
type Output = Printed | Promise<Output[]> | (() => Promise<Printed>) | Place;

export class Stream {
  readonly #coordinator: Coordinator;
  readonly #order: Order;
  readonly #printer: Printer;
  readonly #write: (printed: Printed) => Promise<void>;
  /** Each unfinished instance may use every thread, and its timeout runs, so few go at once. */
  readonly #turnstile = new Turnstile();
  readonly #lookahead = new Lookahead();
  #inPlaceMs = 0;
  /** Set once a cancelled result has been printed after an abort. Nothing follows it. */
  #cut = false;

  constructor(
    coordinator: Coordinator,
    order: Order,
    printer: Printer,
    write: (printed: Printed) => Promise<void>,
  ) {
    this.#coordinator = coordinator;
    this.#order = order;
    this.#printer = printer;
    this.#write = write;
  }

  /** Resolves when all is printed, or after an abort when every run has been cancelled. */
  async answer(source: AsyncIterable<Stretch>): Promise<void> {
    const { signal } = this.#coordinator.setting;
    let printed = Promise.resolve();
    const window: Promise<void>[] = [];
    // The input may stay silent for ever, so a failure or an abort must not wait for its next chunk.
    await new Promise<void>((resolve, reject) => {
      signal?.addEventListener('abort', () => resolve());
      const feed = async (): Promise<void> => {
        for await (const stretch of source) {
          if (signal?.aborted) return;
          const outputs = this.#begin(stretch);
          printed = printed.then(() => this.#print(outputs));
          printed.catch(reject);
          window.push(printed);
          const room = await this.#room();
          while (window.length > room) await window.shift();
        }
      };
      feed().then(resolve, reject);
    });
    await printed;
  }

  async #room(): Promise<number> {
    const { threads } = await this.#coordinator.census();
    return Math.min(MOST_CHUNKS, CHUNKS_PER_THREAD * Math.max(1, threads));
  }

  #begin(stretch: Stretch): Output[] {
    const { isRemote, setting } = this.#coordinator;
    const single = stretch.to - stretch.from === 1;
    const isLong =
      this.#inPlaceMs >= IN_PLACE_STREAM_MS || (!single && stretch.chunk.bytes.length >= LONG_STREAM_BYTES);
    if (isRemote ? !single : isLong) return [underWay(this.#delegate(stretch))];
    const clock = startClock();
    const effort = isRemote ? 'open' : { ms: inPlaceMs(this.#order.question, setting.pace), tasks: 0 };
    const slice = { clock, ms: IN_PLACE_STREAM_MS - this.#inPlaceMs };
    const answered = answerStretch(stretch, this.#order, this.#printer, effort, slice);
    this.#inPlaceMs += clock.elapsed();
    return [...this.#outputsOf(answered.parts), ...this.#halves(stretch, answered.next)];
  }

  async #delegate(stretch: Stretch): Promise<Output[]> {
    const place = this.#lookahead.enter(stretch.index + stretch.from);
    this.#lookahead.resize(await this.#room());
    await place.admitted;
    const { parts, next } = await this.#answerOnFrontier(stretch);
    const rest = this.#halves(stretch, next);
    const weights = parts.map((part) => ('out' in part ? part.out.length / TEXT_PER_CHUNK : 1));
    place.grow(weights.reduce((sum, weight) => sum + weight, -1));
    return [...this.#outputsOf(parts, () => place.grow(-1)), place, ...rest];
  }

  async #answerOnFrontier(stretch: Stretch): Promise<Answered> {
    const coordinator = this.#coordinator;
    const unanswered = (status: 'cancelled' | 'failed', error?: string): Answered => ({
      parts: [this.#printedOf({ schema: RESULT_SCHEMA, index: stretch.index + stretch.from, status, error })],
      next: stretch.to,
    });
    if (coordinator.setting.signal?.aborted) return unanswered('cancelled');
    const id = await coordinator.submit(chunkRun(stretch, this.#order, coordinator.isRemote ? 1 : 0));
    const { status, error } = await drain(coordinator.follow(id));
    const frontier = await coordinator.frontier();
    const text = status === 'done' ? await storedResult(frontier, id) : undefined;
    await frontier.remove(id);
    if (text !== undefined) return unpackAnswered(text);
    // Halving finds the one instance that crashes its thread.
    if (status === 'failed' && stretch.to - stretch.from > 1) return { parts: [], next: stretch.from };
    return unanswered(status === 'failed' ? status : 'cancelled', error);
  }

  #outputsOf(parts: Answered['parts'], onFinished?: () => void): Output[] {
    return parts.map((part): Output => {
      if ('out' in part) return part;
      if (this.#order.question.list) return () => this.#finish(part).finally(onFinished);
      return underWay(this.#finishInTurn(part).finally(onFinished));
    });
  }

  /** The stretch from `from` on, in two parts, since it has proved to be more than one slice. */
  #halves(stretch: Stretch, from: number): Output[] {
    const middle = Math.ceil((from + stretch.to) / 2);
    const halves = [
      { ...stretch, from, to: middle },
      { ...stretch, from: middle },
    ];
    return halves.filter((half) => half.from < half.to).map((half) => underWay(this.#delegate(half)));
  }

  async #finishInTurn(run: NewRun): Promise<Output[]> {
    const { threads } = await this.#coordinator.census();
    return [
      await this.#turnstile.pass(Number(run.about.index), Math.max(1, threads), () => this.#finish(run)),
    ];
  }

  async #finish(run: NewRun): Promise<Printed> {
    const { problem } = readInput(run.input);
    const result = await finishRun(this.#coordinator, problem, run, (cycles) => {
      const printed = nothingPrinted();
      this.#printer.cycles(printed, problem, cycles);
      return this.#print([printed]);
    });
    return this.#printedOf(result);
  }

  #printedOf(result: Result): Printed {
    const printed: Printed = {
      ...nothingPrinted(),
      last: result.status === 'cancelled' && this.#coordinator.setting.signal?.aborted,
    };
    this.#printer.result(printed, result);
    return printed;
  }

  async #print(outputs: readonly Output[]): Promise<void> {
    for (const output of outputs) {
      if (output instanceof Promise) await this.#print(await output);
      else if ('leave' in output) output.leave();
      else if (this.#cut) continue;
      else {
        const printed = typeof output === 'function' ? await output() : output;
        await this.#write(printed);
        this.#cut = printed.last ?? false;
      }
    }
  }
}

/** Marks a promise as one that will be awaited, later and in order, so that its failure is not taken as unhandled. */
function underWay<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => {});
  return promise;
}
