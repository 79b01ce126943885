/**
 * A batch as a numbered list of runs, which is never written out: with q questions, run number r asks question
 * r mod q of instance floor(r / q). Instances come in blocks, so a million runs may take a few lines to describe.
 */
import { createHash } from 'node:crypto';
import {
  type Chunk,
  type Entry,
  type Family,
  type FamilyOptions,
  generateInstance,
  InputError,
  type Instance,
  type Label,
  parseChunk,
  unpackBytes,
  withCycle,
} from '@blue-branch/graph';
import type { Question, Shard } from '@blue-branch/search';
import type { BatchRecord } from '../record.ts';

export const BATCH_KIND = 'batch';

/** `count` instances of a family, with the seeds from `seed` on. */
export interface FamilyBlock {
  readonly family: Family;
  readonly familyOptions?: FamilyOptions;
  readonly n: number;
  readonly seed: number;
  readonly count: number;
}

/** `count` instances of a chunk, after its first `skip`. The first of them has position `index` in its input. */
export interface FileBlock {
  /** Absent if the input was not one named file. */
  readonly file?: string;
  /** Names one of the batch's `firstCycles`. */
  readonly cycleFile?: string;
  /** The spec's `format`, if it gave one. */
  readonly inputFormat?: string;
  readonly chunk: Omit<Chunk, 'bytes'>;
  /** Names the chunk's bytes. */
  readonly attachment: string;
  readonly skip: number;
  readonly index: number;
  readonly count: number;
  /** A guess at the instances' size, from that of their text. A batch of release 1.0.0 has none. */
  readonly n?: number;
}

export type Block = FamilyBlock | FileBlock;

/** What is asked of every instance, with its limit in seconds of search. */
export interface Asked {
  readonly question: Question;
  readonly timeout?: number;
}

/** Plain data. No two of its runs have the same id. */
export interface Batch {
  readonly name: string;
  /** Whether records keep their cycles. */
  readonly cycles: boolean;
  readonly blocks: readonly Block[];
  readonly asked: readonly Asked[];
  readonly firstCycles: readonly (readonly [cycleFile: string, labels: readonly Label[]])[];
  /** A hash of all that decides the runs and their numbers. It is the same on any machine. */
  readonly fingerprint: string;
  /** Only the run numbers congruent to this share's index are run. */
  readonly shard?: Shard;
}

/** A batch with its chunks' bytes, packed, by name. */
export interface LoadedBatch {
  readonly batch: Batch;
  readonly attachments: Readonly<Record<string, string>>;
  /** Its runs with `summary`. Every shard has a part of each. */
  readonly censuses?: readonly CensusRun[];
}

/** One instance of a batch. */
export interface Subject {
  /** What it adds to the id of each of its runs. */
  readonly key: string;
  readonly index: number;
  /** The fields by which a record names it. */
  readonly origin: Pick<
    BatchRecord,
    'family' | 'seed' | 'familyOptions' | 'file' | 'cycleFile' | 'inputFormat' | 'undirected'
  >;
  /** What goes before an error about it. */
  readonly place: string;
  /** Absent if it cannot be read. */
  readonly n?: number;
  /** Throws an InputError if it cannot be used. */
  instance(): Instance;
}

export interface Run {
  readonly number: number;
  readonly id: string;
  readonly subject: Subject;
  /** Its position in the batch's `asked`. */
  readonly asked: number;
}

/** The run numbers `from` to `to` - 1. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

const ID_DIGITS = 20;

export class RunList {
  readonly batch: Batch;
  /** The run numbers of each block. */
  readonly ranges: readonly Range[];
  /** The runs of the whole batch, and those of its shard. */
  readonly total: number;
  readonly size: number;
  readonly #askedKeys: readonly string[];

  constructor(batch: Batch) {
    let total = 0;
    this.batch = batch;
    this.ranges = batch.blocks.map(({ count }) => {
      const from = total;
      total += count * batch.asked.length;
      return { from, to: total };
    });
    this.total = total;
    const { index, of } = batch.shard ?? { index: 0, of: 1 };
    this.size = Math.floor((total + of - 1 - index) / of);
    this.#askedKeys = batch.asked.map(keyOfAsked);
  }

  /** What the records of a shard say of it. */
  get batchShard(): BatchRecord['batchShard'] {
    const { shard, fingerprint } = this.batch;
    return shard && { ...shard, input: fingerprint, runs: this.size, total: this.total };
  }

  inShard(number: number): boolean {
    const { shard } = this.batch;
    return !shard || number % shard.of === shard.index;
  }

  /** The shard's runs in a range, in order, less those that `isDone`. It generates no instance. */
  *runs(
    { from, to }: Range,
    bytesOf: (attachment: string) => string | undefined,
    isDone: (number: number) => boolean = () => false,
  ): Generator<Run> {
    const questions = this.#askedKeys.length;
    for (const [at, range] of this.ranges.entries()) {
      if (range.to <= from) continue;
      if (range.from >= to) return;
      const subjectAt = subjectsOf(this.batch, this.batch.blocks[at], bytesOf);
      let subject: Subject | undefined;
      for (let number = Math.max(from, range.from); number < Math.min(to, range.to); number++) {
        const asked = number % questions;
        if (asked === 0) subject = undefined;
        if (!this.inShard(number) || isDone(number)) continue;
        subject ??= subjectAt((number - asked - range.from) / questions);
        yield { number, id: idOf(subject.key, this.#askedKeys[asked]), subject, asked };
      }
    }
  }
}

/** The records that a batch, or its shard, will have. */
export function recordsOf({ batch, censuses = [] }: LoadedBatch): number {
  return new RunList(batch).size + censuses.length;
}

/** Gives a block's instances by their offsets, which must ascend from call to call. */
export function subjectsOf(
  { firstCycles }: Batch,
  block: Block,
  bytesOf: (attachment: string) => string | undefined,
): (offset: number) => Subject {
  if ('family' in block) {
    const key = keyOfFamily(block);
    return (offset) => generated(block, key, block.seed + offset);
  }
  const entries = parseChunk({ ...block.chunk, bytes: unpackBytes(bytesOf(block.attachment)) });
  const cycle = firstCycles.find(([name]) => name === block.cycleFile)?.[1];
  let parsed = 0;
  return (offset) => {
    for (; parsed < block.skip + offset; parsed++) entries.next();
    parsed++;
    return read(block, block.index + offset, entries.next().value, cycle);
  };
}

function generated({ family, familyOptions, n }: FamilyBlock, key: string, seed: number): Subject {
  let instance: Instance | undefined;
  return {
    key: `${key} ${seed}`,
    index: 0,
    origin: { family, seed, familyOptions: familyOptions && { ...familyOptions } },
    place: '',
    n,
    instance: () => (instance ??= asWritten(generateInstance(family, n, seed, familyOptions))),
  };
}

/**
 * A search's steps depend on the order of each vertex's neighbours. This gives a new instance the order that it has
 * after `generate` has written it, as LCF or as sparse6, so that a command can repeat a run.
 */
function asWritten(instance: Instance): Instance {
  if (!instance.mate) sortRows(instance.graph.offsets, instance.graph.neighbours);
  return instance;
}

function sortRows(offsets: Int32Array, rows: Int32Array): void {
  for (let vertex = 0; vertex + 1 < offsets.length; vertex++) {
    for (let slot = offsets[vertex] + 1; slot < offsets[vertex + 1]; slot++) {
      if (rows[slot - 1] < rows[slot]) continue;
      rows.subarray(offsets[vertex], offsets[vertex + 1]).sort();
      break;
    }
  }
}

function read(block: FileBlock, index: number, entry: Entry, cycle?: readonly Label[]): Subject {
  const { file, cycleFile, inputFormat, chunk } = block;
  const given = entry.instance;
  const readable = given instanceof InputError ? undefined : given;
  const content = readable ? digest(contentOf(readable, cycle)) : 'unreadable';
  return {
    key: `file ${JSON.stringify([file, cycleFile, index])} ${content}`,
    index,
    origin: { file, cycleFile, inputFormat, undirected: chunk.undirected },
    place: readable ? `${chunk.file}:${entry.line}: ` : '',
    n: readable?.n,
    instance() {
      if (!readable) throw given;
      return cycle ? withCycle(readable, cycle) : readable;
    },
  };
}

// Result folders are resumed by id, so nothing below may ever change what it gives.

export function idOf(subjectKey: string, askedKey: string): string {
  return digest(`${subjectKey}\n${askedKey}`);
}

export function keyOfFamily({ family, n, familyOptions = {} }: Omit<FamilyBlock, 'seed' | 'count'>): string {
  return `family ${family} ${n} ${canonical(familyOptions)}`;
}

export function keyOfAsked({ question, timeout }: Asked): string {
  return canonical({ ...question, timeout });
}

/** JSON that does not depend on the order of the keys. */
export function canonical(fields: object): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return JSON.stringify(given.sort(([first], [second]) => (first < second ? -1 : 1)));
}

/** The labels, C0 and the edges, whatever the format and the order of the edges were. */
function contentOf({ graph, labels, c0 }: Instance, cycle?: readonly Label[]): Buffer {
  const { n, offsets } = graph;
  const rows = graph.neighbours.slice();
  sortRows(offsets, rows);
  const arrays = c0 ? [offsets, rows, c0] : [offsets, rows];
  return Buffer.concat([
    Buffer.from(JSON.stringify([n, labels, cycle])),
    ...arrays.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength)),
  ]);
}

export function digest(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, ID_DIGITS);
}

/** The graphs that one summary covers. */
export interface Population {
  /** It is the same on any machine, and changes whenever the graphs do. */
  readonly key: string;
  readonly origin: Pick<
    BatchRecord,
    'family' | 'n' | 'seeds' | 'familyOptions' | 'file' | 'cycleFile' | 'inputFormat' | 'undirected'
  >;
  readonly cycle?: readonly Label[];
  /** Only a file has them. A family is plain data, which can be stored. */
  chunks?(): AsyncIterable<Chunk>;
}

export interface CensusRun {
  readonly id: string;
  readonly population: Population;
  readonly asked: Asked;
}
