/**
 * Which runs of a batch some earlier records stand for. A run's id covers its limits, so a record that was made under
 * lower limits has another id. It still stands for the run if it finished, since more time would have changed nothing.
 */
import { setImmediate as breathe } from 'node:timers/promises';
import { kindOf } from '@blue-branch/search';
import { IdSet } from '../id-set.ts';
import { type AnyRecord, isFinished } from '../record.ts';
import { type Asked, idOf, keyOfAsked, type LoadedBatch, type Run, RunList } from './run-list.ts';
import { RunSet } from './stored-batch.ts';

/** A long walk over run ids lets timers and signals in this often. */
const BREATH_MS = 50;

interface Limits {
  readonly timeout?: number;
  readonly maxSteps?: number;
}

export interface Match {
  /** The runs that need not be done, and the ids of the summaries that need not. */
  readonly done: RunSet;
  readonly summarised: ReadonlySet<string>;
  /** How many records are of no run of the batch. */
  readonly strangers: number;
  /** How many are of a run that is to be done again, or that has a better record, and which. */
  readonly replaced: number;
  isReplaced(id: string): boolean;
}

export class HeldRecords {
  readonly ids = new IdSet();
  readonly #unfinished = new IdSet();
  readonly #limits = new Map<string, Limits>();

  /** The records that a batch will have. An abort throws its reason. */
  static async promisedBy(loaded: LoadedBatch, signal?: AbortSignal): Promise<HeldRecords> {
    const held = new HeldRecords();
    for (const { question, timeout } of loaded.batch.asked) held.#addLimits(timeout, question.maxSteps);
    await forEachRun(loaded, signal, ({ id }) => held.ids.add(id));
    return held;
  }

  /** Tells whether the record is new. */
  add(record: AnyRecord): boolean {
    const { id = '' } = record;
    if (!this.ids.add(id)) return false;
    this.#addLimits(record.timeout, record.options?.maxSteps);
    // The shards of a summary add up only if all have one id, so none of them is kept.
    if (!isFinished(record) || record.shard) this.#unfinished.add(id);
    return true;
  }

  /** An abort throws its reason. */
  async match(loaded: LoadedBatch, signal?: AbortSignal): Promise<Match> {
    const { batch, censuses = [] } = loaded;
    const allAsked = [...batch.asked, ...censuses.map(({ asked }) => asked)];
    const ownKeys = new Set(allAsked.map(keyOfAsked));
    const lowerKeys = allAsked.map((asked) => this.#keysBelow(asked).filter((key) => !ownKeys.has(key)));
    const [lower, kept] = [new IdSet(), new IdSet()];
    let own = 0;

    const hasRecord = (id: string, subject: string, asked: number): boolean => {
      let isDone = this.ids.has(id);
      if (isDone) own++;
      for (const key of lowerKeys[asked]) {
        const earlier = idOf(subject, key);
        if (!this.ids.has(earlier)) continue;
        lower.add(earlier);
        // A spec may ask one question under two limits, and a record can stand for only one of the runs.
        isDone ||= !this.#unfinished.has(earlier) && kept.add(earlier);
      }
      return isDone;
    };

    const done = this.ids.size > 0 ? RunSet.below(new RunList(batch).total) : new RunSet();
    if (this.ids.size > 0) {
      await forEachRun(loaded, signal, ({ id, subject, asked, number }) => {
        if (hasRecord(id, subject.key, asked)) done.add(number);
      });
    }
    const summarised = censuses.filter(({ id, population }, at) =>
      hasRecord(id, population.key, batch.asked.length + at),
    );
    return {
      done,
      summarised: new Set(summarised.map(({ id }) => id)),
      strangers: this.ids.size - own - lower.size,
      replaced: lower.size - kept.size,
      isReplaced: (id) => lower.has(id) && !kept.has(id),
    };
  }

  #addLimits(timeout?: number, maxSteps?: number): void {
    this.#limits.set(`${timeout} ${maxSteps}`, { timeout, maxSteps });
  }

  /** The keys of a question under those of the records' limits that are no higher than its own, highest first. */
  #keysBelow({ question, timeout = Infinity }: Asked): string[] {
    // The steps of a question that invents its instance decide what it finds, so they are no mere limit.
    const allows = (maxSteps?: number): boolean =>
      maxSteps === question.maxSteps ||
      (!kindOf(question.task).invents && (maxSteps ?? Infinity) < (question.maxSteps ?? Infinity));
    return [...this.#limits.values()]
      .filter((limits) => (limits.timeout ?? Infinity) <= timeout && allows(limits.maxSteps))
      .sort((first, second) => (second.timeout ?? Infinity) - (first.timeout ?? Infinity))
      .map((limits) =>
        keyOfAsked({ question: { ...question, maxSteps: limits.maxSteps }, timeout: limits.timeout }),
      );
  }
}

/** Why records with strangers among them cannot be extended. */
export function strangersText({ ids }: HeldRecords, { strangers }: Match): string {
  return (
    `holds another experiment: ${strangers} of its ${ids.size} runs are not in this spec, ` +
    'which may add instances and runs and raise their limits, but not drop or change any'
  );
}

async function forEachRun(
  { batch, attachments }: LoadedBatch,
  signal: AbortSignal | undefined,
  visit: (run: Run) => void,
): Promise<void> {
  const list = new RunList(batch);
  let breathedAt = performance.now();
  for (const run of list.runs({ from: 0, to: list.total }, (name) => attachments[name])) {
    visit(run);
    if (performance.now() - breathedAt < BREATH_MS) continue;
    await breathe();
    signal?.throwIfAborted();
    breathedAt = performance.now();
  }
}
