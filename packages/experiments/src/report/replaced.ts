/** Tells which records an extension of their batch has replaced, from the records alone and in any order. */
import { kindOf } from '@blue-branch/search';
import { canonical } from '../batch/run-list.ts';
import { IdSet } from '../id-set.ts';
import { type AnyRecord, isFinished } from '../record.ts';

/** The runs that one batch has under one pair of limits. */
interface Stage {
  readonly batch: string;
  readonly timeout: number;
  readonly maxSteps: number;
  readonly runs: IdSet;
}

interface Held {
  readonly record: AnyRecord;
  readonly file: string;
  readonly stage: Stage;
}

export class Replacements {
  readonly #stages = new Map<string, Stage>();
  readonly #held: Held[] = [];

  /** Notes a record. Tells whether it is held back, as an unfinished one is: a later file may replace it. */
  holds(record: AnyRecord, file: string): boolean {
    if (record.id === undefined) return false;
    const { batchShard, timeout = Infinity } = record;
    const [batch, maxSteps] = [batchShard?.input ?? file, stepLimitOf(record) ?? Infinity];
    const key = stageKey(batch, { timeout, maxSteps });
    const stage = this.#stages.get(key) ?? { batch, timeout, maxSteps, runs: new IdSet() };
    this.#stages.set(key, stage);
    stage.runs.add(runOf(record));
    if (isFinished(record)) return false;
    this.#held.push({ record, file, stage });
    return true;
  }

  /** The records that were held back, once all have been noted. */
  *released(): Generator<{ record: AnyRecord; file: string; isReplaced: boolean }> {
    const stages = [...this.#stages.values()];
    for (const { record, file, stage } of this.#held) {
      const run = runOf(record);
      const isReplaced = stages.some(
        ({ batch, timeout, maxSteps, runs }) =>
          timeout >= stage.timeout &&
          maxSteps >= stage.maxSteps &&
          runs.has(run) &&
          // A batch that has the run under the record's own limits too has asked it twice, and replaces nothing.
          !this.#stages.get(stageKey(batch, stage))?.runs.has(run),
      );
      yield { record, file, isReplaced };
    }
  }
}

function stageKey(batch: string, { timeout, maxSteps }: Pick<Stage, 'timeout' | 'maxSteps'>): string {
  return `${timeout} ${maxSteps} ${batch}`;
}

/** The steps of a question that invents its instance decide what it finds, so they are no mere limit. */
function stepLimitOf({ task, options }: AnyRecord): number | undefined {
  return task && kindOf(task).invents ? undefined : options?.maxSteps;
}

/** A run's instance and question, without its limits. */
function runOf(record: AnyRecord): string {
  const {
    family,
    familyOptions = {},
    n,
    seed,
    seeds,
    file,
    cycleFile,
    index,
    task,
    method,
    options,
  } = record;
  const asked = stepLimitOf(record) === undefined ? options : { ...options, maxSteps: undefined };
  const instance = [family, canonical(familyOptions), n, seed, seeds, file, cycleFile, index];
  return JSON.stringify([instance, task, method, canonical(asked ?? {})]);
}
