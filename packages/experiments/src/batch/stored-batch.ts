/** How a batch is stored as one run of the frontier, whose tasks are ranges of run numbers. */
import { deflateSync, inflateSync } from 'node:zlib';
import type { NewRun, NewTask, Pace } from '@blue-branch/engine';
import { InputError, pack, unpackBytes } from '@blue-branch/graph';
import { TASK_FORMAT } from '@blue-branch/search';
import { subjectOf } from '../run-names.ts';
import { BATCH_KIND, type Batch, keyOfFamily, type LoadedBatch, type Range, RunList } from './run-list.ts';

const VERSION = 1;

/** The attachment with the spec as it was written. A batch that no spec made has none. */
export const SPEC_ATTACHMENT = 'spec';

/** A run holds its graph, a search's state and a cycle, each at 5 to 7 bytes for a vertex. */
const BYTES_PER_VERTEX = 16;
/** A task of a tree search takes half a byte for a vertex, and a large graph is split into fewer. */
const MOST_FIRST_TASK_BYTES = 4 << 20;

/** A batch's `about`. */
export interface BatchAbout {
  readonly name: string;
  /** Its instances and questions, in one line. */
  readonly subject?: string;
  /** The records that it will have. */
  readonly runs: number;
  /** Its instances are not known to be of one family and size, so its pace so far says little about the rest. */
  readonly uneven: boolean;
  /** They are of one family, and the sizes rise, so the later runs are as a rule the harder. */
  readonly rising?: boolean;
  /** It stands for a command's input, so its records are read in the order of their `index`. */
  readonly ordered?: boolean;
  /** What a result folder knows it by until it has learnt the id. */
  readonly ticket?: string;
}

/** A set of run numbers, at one bit each. */
export class RunSet {
  readonly bits: Uint8Array;

  constructor(bits: Uint8Array = new Uint8Array(0)) {
    this.bits = bits;
  }

  static below(total: number): RunSet {
    return new RunSet(new Uint8Array(Math.ceil(total / 8)));
  }

  add(number: number): void {
    this.bits[number >>> 3] |= 1 << (number & 7);
  }

  has(number: number): boolean {
    return number < 8 * this.bits.length && (this.bits[number >>> 3] & (1 << (number & 7))) !== 0;
  }
}

/** Some records of an earlier batch. They travel as an attachment, which Redis keeps, so they are compressed. */
export interface KeptRecords {
  readonly count: number;
  readonly packed: string;
}

export function packRecords(lines: readonly string[]): KeptRecords {
  return { count: lines.length, packed: pack(deflateSync(lines.join('\n'))) };
}

export function unpackRecords(packed: string | undefined): string[] {
  return inflateSync(unpackBytes(packed)).toString().split('\n');
}

/** The payloads of a task that stores the records in its attachment, and of one that begins the summary in it. */
export const KEPT = 'kept';
export const SUMMARY = 'summary';

interface Beginning extends Pick<BatchAbout, 'ordered' | 'ticket'> {
  /** The runs and summaries to leave out, and those of their records that the batch is to have nonetheless. */
  readonly done?: RunSet;
  readonly summarised?: ReadonlySet<string>;
  readonly kept?: readonly KeptRecords[];
}

/** The run that does a batch's runs. */
export function batchRun(
  { batch, attachments, censuses = [] }: LoadedBatch,
  pace: Pace,
  { done = new RunSet(), summarised, kept = [], ...about }: Beginning = {},
): NewRun {
  if (censuses.some(({ population }) => population.chunks))
    throw new InputError('a summary of a file is fed by its command; use "batch run"');
  const list = new RunList(batch);
  const whole = list.total + censuses.length;
  const tasks: NewTask[] = [];
  // A spread would pack all of the files' chunks at once.
  const attached = Object.defineProperties<Record<string, string>>(
    {},
    Object.getOwnPropertyDescriptors(attachments),
  );
  let runs = 0;
  function addTask(payload: string, text: string, records: number): void {
    const attachment = `${payload}-${tasks.length}`;
    attached[attachment] = text;
    tasks.push({ payload, share: records / whole, attachment });
    runs += records;
  }
  for (const { count, packed } of kept) addTask(KEPT, packed, count);
  for (const census of censuses) if (!summarised?.has(census.id)) addTask(SUMMARY, JSON.stringify(census), 1);
  for (const taskRange of taskRangesOf(list)) {
    const pieces = Math.ceil((pace.width * (taskRange.to - taskRange.from)) / whole);
    for (const range of cut(taskRange, pieces)) {
      const before = runs;
      for (let number = range.from; number < range.to; number++) {
        if (list.inShard(number) && !done.has(number)) runs++;
      }
      if (runs > before) tasks.push(rangeTask({ ...taskRange, ...range }, whole));
    }
  }
  return {
    kind: BATCH_KIND,
    format: TASK_FORMAT,
    about: {
      name: batch.name,
      subject: subjectOf({ ...batch, asked: [...batch.asked, ...censuses.map(({ asked }) => asked)] }),
      runs,
      uneven: isUneven(batch),
      rising: isRising(batch),
      ...about,
    } satisfies BatchAbout,
    input: JSON.stringify({ version: VERSION, batch, censuses, done: pack(done.bits) }),
    phaseData: '',
    tasks,
    counters: {},
    attachments: attached,
    keep: 'input',
    backlog: 0,
    sliceBytes: sliceBytesOf(batch, pace),
    ...pace,
  };
}

/**
 * A guess at the most that one slice stores, for which Redis keeps room: the record of the largest instance with its
 * cycles, or that instance as a promoted run with its first tasks.
 */
function sliceBytesOf({ blocks }: Batch, { width }: Pace): number {
  const n = blocks.reduce((most, block) => Math.max(most, 'family' in block ? block.n : (block.n ?? 0)), 0);
  return BYTES_PER_VERTEX * n + Math.min(MOST_FIRST_TASK_BYTES, (width * n) / 2);
}

function isUneven({ blocks }: Batch): boolean {
  const sizes = new Set(blocks.map((block) => ('family' in block ? keyOfFamily(block) : undefined)));
  return sizes.size > 1 || sizes.has(undefined);
}

function isRising({ blocks }: Batch): boolean {
  return blocks.every((block, at) => {
    const before = blocks[Math.max(0, at - 1)];
    if (!('family' in block && 'family' in before)) return false;
    return block.n >= before.n && keyOfFamily({ ...block, n: before.n }) === keyOfFamily(before);
  });
}

export function readBatchInput(input: string): Omit<LoadedBatch, 'attachments'> & { done: RunSet } {
  const { version, batch, censuses, done } = JSON.parse(input);
  if (version !== VERSION) throw new InputError('the batch is from a newer release; upgrade blue-branch');
  return { batch, censuses, done: new RunSet(unpackBytes(done)) };
}

/** A task's payload: runs that are all generated, or all from the one chunk that it names. */
export interface TaskRange extends Range {
  readonly attachment?: string;
}

/** The task for a taskRange, weighed as a part of `whole` run numbers. */
export function rangeTask(taskRange: TaskRange, whole: number): NewTask {
  const { from, to, attachment } = taskRange;
  return { payload: JSON.stringify(taskRange), share: (to - from) / whole, attachment };
}

/** At most `pieces` ranges of nearly equal length, none empty. */
export function cut({ from, to }: Range, pieces: number): Range[] {
  const count = Math.min(pieces, to - from);
  const bound = (piece: number): number => from + Math.floor((piece * (to - from)) / count);
  return Array.from({ length: count }, (_, piece) => ({ from: bound(piece), to: bound(piece + 1) }));
}

function taskRangesOf({ batch, ranges }: RunList): TaskRange[] {
  const taskRanges: TaskRange[] = [];
  for (const [at, block] of batch.blocks.entries()) {
    const last = taskRanges.at(-1);
    if (!('family' in block)) taskRanges.push({ ...ranges[at], attachment: block.attachment });
    else if (!last || last.attachment) taskRanges.push(ranges[at]);
    else taskRanges[taskRanges.length - 1] = { from: last.from, to: ranges[at].to };
  }
  return taskRanges;
}
