/** What can be done with a batch on the cluster, or with a single search, given its id. */
import { type RunView, readInput, workOf } from '@blue-branch/engine';
import { InputError } from '@blue-branch/graph';
import { RESULT_SCHEMA, type Result, unansweredResult } from '@blue-branch/search';
import type { BatchCoordinator } from './batch-coordinator.ts';
import { loadBatch } from './read-back.ts';
import { ResultFolder } from './result-folder.ts';
import { type BatchOutcome, countsOf, runsHeld } from './run-batch.ts';
import { BATCH_KIND, RunList } from './run-list.ts';
import { type BatchStatus, statusOf } from './status.ts';

const RECORDS_PER_READ = 2000;
const NO_WORKER = 'no worker is connected';

export async function findRun(coordinator: BatchCoordinator, id: string): Promise<RunView> {
  return (await coordinator.model()).find(id);
}

/** A run's status, with what its view alone does not tell. */
export async function fullStatus(coordinator: BatchCoordinator, view: RunView): Promise<BatchStatus> {
  const result = view.kind === BATCH_KIND ? undefined : await searchResult(coordinator, view);
  const status = statusOf(view, result?.status);
  if (view.status === 'running' && (await coordinator.census()).workers === 0) status.paused ??= NO_WORKER;
  return status;
}

/** The records that the run had when it was viewed, as lines of JSON, many at a time. */
export async function* recordLines(coordinator: BatchCoordinator, view: RunView): AsyncGenerator<string[]> {
  if (view.kind !== BATCH_KIND) {
    const result = await searchResult(coordinator, view);
    if (result) yield [JSON.stringify(result)];
    return;
  }
  const frontier = await coordinator.frontier();
  async function* read(from: number, to: number): AsyncGenerator<string[]> {
    for (let position = from; position < to; position += RECORDS_PER_READ) {
      coordinator.setting.signal?.throwIfAborted();
      const count = Math.min(RECORDS_PER_READ, to - position);
      const records = await frontier.records(view.id, position, count);
      if (records.length < count)
        throw new InputError(`batch ${view.id} was deleted while it was being read`);
      yield records.map(({ text }) => text);
    }
  }
  if (!view.about.ordered) return yield* read(0, view.records);

  // Each slice stores its records in order, so the whole is a few long segments, which a first pass finds.
  const segments: { index: number; from: number; to: number }[] = [];
  let position = 0;
  for await (const lines of read(0, view.records)) {
    for (const line of lines) {
      const { index }: Result = JSON.parse(line);
      const last = segments.at(-1);
      if (last && index === last.index + last.to - last.from) last.to++;
      else segments.push({ index, from: position, to: position + 1 });
      position++;
    }
  }
  for (const { from, to } of segments.sort((one, other) => one.index - other.index)) yield* read(from, to);
}

/** Writes a result folder from the records that a batch has so far. */
export async function saveIntoFolder(
  coordinator: BatchCoordinator,
  view: RunView,
  out: string,
): Promise<BatchOutcome> {
  const { id, kind, status, error } = view;
  if (kind !== BATCH_KIND) throw new InputError(`${id} is a single search, whose one result needs no folder`);
  const loaded = await loadBatch(await coordinator.model(), id);
  const folder = await ResultFolder.open(out, loaded.batch);
  try {
    const before = folder.ids.size;
    await runsHeld(folder, loaded);
    folder.note(folder.submission);
    for await (const lines of recordLines(coordinator, view)) folder.append(lines);
    return {
      schema: 1,
      status: status === 'timeout' ? 'cancelled' : status,
      error,
      ...countsOf(folder, loaded, new RunList(loaded.batch).size),
      added: folder.ids.size - before,
      id,
      files: await folder.finish(),
    };
  } finally {
    folder.close();
  }
}

/** The result of a single search, once it has ended. */
async function searchResult(coordinator: BatchCoordinator, view: RunView): Promise<Result | undefined> {
  const { id, status, about, counters, error } = view;
  if (status === 'running') return undefined;
  if (status === 'done') {
    const stored = await (await coordinator.frontier()).result(id);
    return stored === undefined ? undefined : JSON.parse(stored);
  }
  const input = await (await coordinator.model()).input(id);
  if (input !== undefined)
    return unansweredResult(readInput(input).problem, status, workOf(counters), { error: error });
  // A large instance is not kept.
  return { schema: RESULT_SCHEMA, index: Number(about.index), n: Number(about.n), status, error };
}
