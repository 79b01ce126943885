/** Answers a stream of instances on all threads, in constant memory, and writes the results in input order. */
import { type Chunk, ChunkCursor, InputError } from '@blue-branch/graph';
import { bareResult, errorResult, type Result } from '@blue-branch/search';
import PQueue from 'p-queue';
import { startClock } from '../clock.ts';
import {
  type Answered,
  answerSegment,
  chunkRun,
  type StreamRequest,
  unpackAnswered,
} from '../handlers/chunk.ts';
import {
  nothingRendered,
  type Rendered,
  type Renderer,
  renderResult,
  sizeOf,
} from '../handlers/rendering.ts';
import { readInput } from '../handlers/search-run.ts';
import type { Segment } from '../handlers/segment.ts';
import type { NewRun } from '../protocol.ts';
import { finishRun, ownFirstSlice, storedResult } from './answer.ts';
import type { Coordinator } from './coordinator.ts';
import { drain } from './follow.ts';
import { Lookahead, type Place } from './lookahead.ts';
import { leaveSharedRoom } from './shared-room.ts';

/** The lookahead, in chunks: so many for each thread, up to a bound. */
const CHUNKS_PER_THREAD = 3;
const MOST_CHUNKS = 256;
/** An unfinished instance weighs as much as a chunk, and so do this many bytes of input or characters of output. */
const BYTES_PER_CHUNK = 16 << 20;
const TEXT_PER_CHUNK = 2 << 20;
/** After this much time in place, a stream is worth threads, each of which must start and compile the code anew. */
const IN_PLACE_STREAM_MS = 500;
/** So is one whose instances come this many bytes at a time. */
const LONG_STREAM_BYTES = 48 << 10;
/** A census starts its threads after this time, and goes on in place until they are ready. */
const IN_PLACE_CENSUS_MS = 30;

/**
 * One entry in the line of output: text that is ready, or under way, or to be produced only when all before it has
 * been written. A `Place` marks the end of a segment's output, and leaves the lookahead when the writer gets there.
 */
type Output = Rendered | Promise<Output[]> | (() => Promise<Rendered>) | Place;

/** Gets the output in order, each piece with the chunk that it is about. */
type Write = (rendered: Rendered, chunk: Chunk) => Promise<void>;

export class Stream {
  readonly #coordinator: Coordinator;
  readonly #request: StreamRequest;
  readonly #renderer: Renderer;
  readonly #write: Write;
  /**
   * An unfinished instance's timeout runs while it waits for a thread. So only one for each thread goes at once, the
   * earliest first, and on this machine's threads the segments count among them.
   */
  readonly #running = new PQueue();
  readonly #lookahead = new Lookahead();
  readonly #turns = new PQueue({ concurrency: 1 });
  #inPlaceMs = 0;
  #threads: 'unstarted' | 'starting' | 'ready' = 'unstarted';
  /** Set once a cancelled result has been printed after an abort. Nothing follows it. */
  #cut = false;

  constructor(coordinator: Coordinator, request: StreamRequest, renderer: Renderer, write: Write) {
    this.#coordinator = coordinator;
    this.#request = request;
    this.#renderer = renderer;
    this.#write = write;
  }

  /** Resolves when all is printed, or after an abort when every run has been cancelled. */
  async answer(source: AsyncIterable<Segment>): Promise<void> {
    const { signal } = this.#coordinator.setting;
    let printed = Promise.resolve();
    // The input may stay silent for ever, so a failure or an abort must not wait for its next chunk.
    await new Promise<void>((resolve, reject) => {
      signal?.addEventListener('abort', () => resolve());
      const feed = async (): Promise<void> => {
        for await (const segment of source) {
          if (signal?.aborted) return;
          const outputs = this.#begin(segment);
          printed = printed.then(async () => {
            await this.#print(outputs, segment.chunk);
            leaveSharedRoom(segment.chunk.bytes);
          });
          printed.catch(reject);
          // Reading goes on when the next segment could begin.
          const next = await this.#enter(segment.index + segment.to, 0);
          next.leave();
        }
      };
      feed().then(resolve, reject);
    });
    await printed;
  }

  /** Waits until the work at this position in the input may begin. */
  async #enter(position: number, weight: number): Promise<Place> {
    const place = this.#lookahead.enter(position, weight);
    const { threads } = await this.#coordinator.workforce();
    this.#lookahead.resize(Math.min(MOST_CHUNKS, CHUNKS_PER_THREAD * Math.max(1, threads)));
    await place.admitted;
    return place;
  }

  #begin(segment: Segment): Output[] {
    const { isRemote } = this.#coordinator;
    const single = segment.to - segment.from === 1;
    const isLong =
      this.#inPlaceMs >= IN_PLACE_STREAM_MS || (!single && segment.chunk.bytes.length >= LONG_STREAM_BYTES);
    if (isRemote ? !single || this.#renderer.totalsOnly : isLong) return [underWay(this.#delegate(segment))];
    const { parts, next } = this.#answerInPlace(segment, IN_PLACE_STREAM_MS - this.#inPlaceMs);
    const place = this.#lookahead.enter(segment.index + segment.from, weightOf(segment));
    return [...this.#outputsOf(segment, parts), place, ...this.#halves(segment, next)];
  }

  #answerInPlace(segment: Segment, ms: number): Answered {
    const clock = startClock();
    const first = ownFirstSlice(this.#coordinator, this.#request.question);
    const answered = answerSegment(segment, this.#request, this.#renderer, first, {
      clock,
      ms,
      endsAtRun: true,
    });
    // An unfinished instance starts the threads, and from then on they cost nothing.
    this.#inPlaceMs += answered.parts.length > 1 ? Infinity : clock.elapsed();
    return answered;
  }

  /** A census stays on this thread if it may use only one, and otherwise until the others are ready. */
  async #answerInTurn(segment: Segment): Promise<Answered> {
    if (this.#coordinator.isRemote) return this.#answerOnFrontier(segment);
    const mayStay = this.#renderer.totalsOnly && this.#threads !== 'ready';
    const answered = mayStay && (await this.#turns.add(() => this.#takeTurnInPlace(segment)));
    return answered || this.#inTurn(segment.index + segment.from, () => this.#answerOnFrontier(segment));
  }

  /** Undefined if the census has moved to the threads meanwhile. */
  async #takeTurnInPlace(segment: Segment): Promise<Answered | undefined> {
    const { threads, pace, signal } = this.#coordinator.setting;
    // Signals, reading and writing get their turn between slices.
    await new Promise(setImmediate);
    if (this.#threads === 'ready' || this.#inPlaceMs === Infinity || signal?.aborted) return undefined;
    const ms = threads > 1 ? IN_PLACE_CENSUS_MS : IN_PLACE_STREAM_MS;
    const answered = this.#answerInPlace(segment, Math.min(pace.sliceMs, ms));
    if (threads > 1 && this.#threads === 'unstarted' && this.#inPlaceMs >= ms)
      await this.#startThreads(segment);
    return answered;
  }

  /** Gives each thread an empty segment. Whatever goes wrong with that will show again with a real one. */
  async #startThreads({ chunk }: Segment): Promise<void> {
    this.#threads = 'starting';
    const empty = { chunk: { ...chunk, bytes: new Uint8Array(0) }, index: 0, from: 0, to: 0 };
    const starts = Array.from({ length: this.#coordinator.setting.threads }, () =>
      this.#answerOnFrontier(empty),
    );
    void Promise.allSettled(starts).then(() => {
      this.#threads = 'ready';
    });
    // Their code loads over many turns, which must not each wait for a slice.
    await this.#coordinator.frontier();
  }

  async #delegate(segment: Segment): Promise<Output[]> {
    const place = await this.#enter(segment.index + segment.from, weightOf(segment));
    const { parts, next } = await this.#answerInTurn(segment);
    const rest = this.#halves(segment, next);
    const weights = parts.map((part) => ('text' in part ? sizeOf(part) / TEXT_PER_CHUNK : 1));
    place.grow(weights.reduce((sum, weight) => sum + weight, -1));
    return [...this.#outputsOf(segment, parts, () => place.grow(-1)), place, ...rest];
  }

  async #answerOnFrontier(segment: Segment): Promise<Answered> {
    const coordinator = this.#coordinator;
    const unanswered = (status: 'cancelled' | 'failed', error?: string): Answered => ({
      parts: [
        this.#render(segment, {
          ...bareResult(this.#request.question, segment.index + segment.from, undefined, status),
          error,
        }),
      ],
      next: segment.to,
    });
    if (coordinator.setting.signal?.aborted) return unanswered('cancelled');
    const submitted = await coordinator.submitInTurn(chunkRun(segment, this.#request, coordinator.isRemote));
    if (typeof submitted === 'string') return unanswered('cancelled');
    const { id } = submitted;
    const { status, error } = await drain(coordinator.follow(id));
    const frontier = await coordinator.frontier();
    const text = status === 'done' ? await storedResult(frontier, id) : undefined;
    await frontier.remove(id);
    if (text !== undefined) return unpackAnswered(text);
    // Halving finds the one instance that crashes its thread.
    if (status === 'failed' && segment.to - segment.from > 1) return { parts: [], next: segment.from };
    return unanswered(status === 'failed' ? status : 'cancelled', error);
  }

  #outputsOf(segment: Segment, parts: Answered['parts'], onFinished?: () => void): Output[] {
    return parts.map((part): Output => {
      if ('text' in part) return part;
      const finish = (): Promise<Rendered> => this.#finish(segment, part).finally(onFinished);
      if (this.#request.question.list) return finish;
      return underWay(this.#inTurn(Number(part.about.index), async () => [await finish()]));
    });
  }

  /** The segment from `from` on, in two parts, since it has proved to be more than one slice. */
  #halves(segment: Segment, from: number): Output[] {
    const middle = Math.ceil((from + segment.to) / 2);
    const halves = [
      { ...segment, from, to: middle },
      { ...segment, from: middle },
    ];
    return halves.filter((half) => half.from < half.to).map((half) => underWay(this.#delegate(half)));
  }

  /** Does the work for this position in the input when a thread is free for it. */
  async #inTurn<Value>(position: number, work: () => Promise<Value>): Promise<Value> {
    const { threads } = await this.#coordinator.workforce();
    this.#running.concurrency = Math.max(1, threads);
    return this.#running.add(work, { priority: -position });
  }

  async #finish(segment: Segment, begun: NewRun): Promise<Rendered> {
    const { problem } = readInput(begun.input);
    // A census may have any number of hard graphs, and must leave no run behind for each.
    const run: NewRun = this.#renderer.totalsOnly ? { ...begun, keep: 'nothing' } : begun;
    try {
      const result = await finishRun(this.#coordinator, problem, run, (cycles) => {
        const rendered = nothingRendered();
        this.#renderer.cycles?.(rendered, problem, cycles);
        this.#renderer.close?.(rendered);
        return this.#print([rendered], segment.chunk);
      });
      return this.#render(segment, result);
    } catch (error) {
      // What is wrong with one instance, such as its checkpoint, does not stop the others.
      if (!(error instanceof InputError)) throw error;
      const { question, index, instance } = problem;
      const result = errorResult(question, { index, n: instance.n }, error, `instance ${index}: `);
      const rendered = this.#render(segment, result);
      if (!rendered.remarks && !rendered.undecided) this.#coordinator.setting.onNotice?.(`${result.error}`);
      return rendered;
    }
  }

  #render({ chunk, index }: Segment, result: Result): Rendered {
    return renderResult(this.#renderer, result, new ChunkCursor(chunk).moveTo(result.index - index));
  }

  async #print(outputs: readonly Output[], chunk: Chunk): Promise<void> {
    for (const output of outputs) {
      if (output instanceof Promise) await this.#print(await output, chunk);
      else if ('leave' in output) output.leave();
      else if (this.#cut) continue;
      else {
        const rendered = typeof output === 'function' ? await output() : output;
        await this.#write(rendered, chunk);
        this.#cut =
          this.#coordinator.setting.signal?.aborted === true && rendered.statuses.includes('cancelled');
      }
    }
  }
}

function weightOf({ chunk }: Segment): number {
  return Math.max(1, chunk.bytes.length / BYTES_PER_CHUNK);
}

/** Marks a promise as one that will be awaited, later and in order, so that its failure is not taken as unhandled. */
function underWay<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => {});
  return promise;
}
