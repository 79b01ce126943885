/** Gathers a batch's instances, within the limits, and names none twice. */
import { createHash } from 'node:crypto';
import type { Segment } from '@blue-branch/engine';
import { grouped, InputError, type Label, pack } from '@blue-branch/graph';
import { censusRuns, familyPopulation } from './censuses.ts';
import type { Population } from './run-list.ts';
import {
  type Asked,
  type Block,
  type FamilyBlock,
  type FileBlock,
  keyOfAsked,
  keyOfFamily,
  type LoadedBatch,
} from './run-list.ts';

const MAX_RUNS = 100_000_000;
/** Sizes times separate ranges of seeds, plus the files' chunks. */
const MAX_BLOCKS = 100_000;
const MAX_FILE_MIB = 256;
/** A large cubic graph takes at least this much in any format that lists its edges. */
const LEAST_BYTES_PER_VERTEX = 4;

/** The seeds `first` to `last`. */
export type Seeds = readonly [first: number, last: number];

type Size = Omit<FamilyBlock, 'seed' | 'count'>;

export class BatchBuilder {
  /** What is asked of each instance, and what is asked of whole files and families. */
  readonly #asked: readonly Asked[];
  readonly #summarised: readonly Asked[];
  readonly #files: Population[] = [];
  /** Each family's sizes by key, in the order of their first mention, with the seeds of every mention. */
  readonly #sizes = new Map<string, { size: Size; seeds: Seeds[] }>();
  readonly #fileBlocks: FileBlock[] = [];
  readonly #attachments: Record<string, string> = {};
  readonly #firstCycles = new Map<string, readonly Label[]>();
  /** Of the files' bytes. Where they are cut into chunks may differ between machines. */
  readonly #hash = createHash('sha256');
  #blocks = 0;
  #instances = 0;
  #fileBytes = 0;

  constructor(asked: readonly Asked[]) {
    const distinct = [...new Map(asked.map((one) => [keyOfAsked(one), one])).values()];
    this.#asked = distinct.filter(({ question }) => !question.summary);
    this.#summarised = distinct.filter(({ question }) => question.summary);
  }

  /** Whether it needs a file's segments, and whether it needs the file as a population. */
  get needs(): { readonly segments: boolean; readonly population: boolean } {
    return { segments: this.#asked.length > 0, population: this.#summarised.length > 0 };
  }

  addPopulation(file: Population): void {
    this.#files.push(file);
  }

  addFamily(size: Size, seeds: readonly Seeds[]): void {
    const instances = seeds.reduce((sum, [first, last]) => sum + last - first + 1, 0);
    this.#count(seeds.length, instances);
    const key = keyOfFamily(size);
    const named = this.#sizes.get(key) ?? { size, seeds: [] };
    for (const range of seeds) named.seeds.push(range);
    this.#sizes.set(key, named);
  }

  /** Passes on a file's bytes, which become part of the fingerprint. */
  async *hashing(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const piece of bytes) {
      this.#hash.update(piece);
      yield piece;
    }
  }

  /** Stores a text with the batch. No run needs it, and it is no part of the fingerprint. */
  attach(name: string, text: string): void {
    this.#attachments[name] = text;
  }

  addFirstCycle(cycleFile: string, labels: readonly Label[]): void {
    this.#firstCycles.set(cycleFile, labels);
  }

  addSegment(
    { chunk, index, from, to }: Segment,
    names: Pick<FileBlock, 'file' | 'cycleFile' | 'inputFormat'>,
  ): void {
    const { bytes, ...outline } = chunk;
    if (chunk.error !== undefined) throw new InputError(`${chunk.file}: ${chunk.error}`);
    this.#count(1, to - from);
    this.#fileBytes += bytes.length;
    if (this.#fileBytes > MAX_FILE_MIB * 2 ** 20) {
      throw new InputError(
        `the graphs of one batch may take ${MAX_FILE_MIB} MiB; split them between batches`,
      );
    }
    const attachment = `chunk-${this.#fileBlocks.length}`;
    // Packed only as it is read, since the text of all the chunks would take a third more memory, and all on the heap.
    Object.defineProperty(this.#attachments, attachment, { enumerable: true, get: () => pack(bytes) });
    this.#fileBlocks.push({
      ...names,
      chunk: outline,
      attachment,
      skip: from,
      index: index + from,
      count: to - from,
      n: Math.ceil(bytes.length / to / LEAST_BYTES_PER_VERTEX),
    });
  }

  finish(name: string, cycles: boolean): LoadedBatch {
    const sizes = [...this.#sizes.values()].map(({ size, seeds }) =>
      union(seeds).map(([seed, last]): FamilyBlock => ({ ...size, seed, count: last - seed + 1 })),
    );
    const generated = sizes.flat();
    const families = this.needs.population ? sizes.map(familyPopulation) : [];
    const censuses = censusRuns([...families, ...this.#files], this.#summarised);
    const blocks: Block[] = [...generated, ...this.#fileBlocks];
    const firstCycles = [...this.#firstCycles];
    const outline = [
      generated.map((block) => [keyOfFamily(block), block.seed, block.count]),
      [
        ...new Set(
          this.#fileBlocks.map(
            ({ file, cycleFile, chunk }) => JSON.stringify([file, cycleFile]) + (chunk.undirected ?? ''),
          ),
        ),
      ],
      firstCycles,
      this.#asked.map(keyOfAsked),
      cycles,
      ...censuses.map(({ id }) => id),
    ];
    const fingerprint = this.#hash.update(JSON.stringify(outline)).digest('hex').slice(0, 16);
    return {
      batch: { name, cycles, blocks, asked: this.#asked, firstCycles, fingerprint },
      attachments: this.#attachments,
      censuses,
    };
  }

  /** The limits count every mention, so they also bound the work of reading a spec. */
  #count(blocks: number, instances: number): void {
    this.#blocks += blocks;
    this.#instances += instances;
    if (this.#instances * this.#asked.length > MAX_RUNS) {
      throw new InputError(`takes the batch past its limit of ${grouped(MAX_RUNS)} runs`);
    }
    if (this.#blocks > MAX_BLOCKS) {
      const limit = grouped(MAX_BLOCKS);
      throw new InputError(`takes the batch past its limit of ${limit} sizes, listed seeds and file chunks`);
    }
  }
}

/** The same seeds as ranges that ascend and do not touch. */
function union(ranges: Seeds[]): Seeds[] {
  const joined: [number, number][] = [];
  for (const [first, last] of ranges.sort((one, other) => one[0] - other[0])) {
    const previous = joined.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else joined.push([first, last]);
  }
  return joined;
}
