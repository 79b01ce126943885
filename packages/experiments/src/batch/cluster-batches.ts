/** What can be done with a batch on the cluster, or with a single search, given its id. */
import { type Ending, type Frontier, type RunView, readInput, workOf } from '@blue-branch/engine';
import { BlueBranchError, InputError } from '@blue-branch/graph';
import { type Problem, type Result, unansweredResult } from '@blue-branch/search';
import type { BatchCoordinator } from './batch-coordinator.ts';
import { loadBatch } from './read-back.ts';
import { ResultFolder } from './result-folder.ts';
import { type BatchOutcome, countsOf } from './run-batch.ts';
import { BATCH_KIND, recordsOf } from './run-list.ts';
import { type BatchStatus, promotedOf, statusOf } from './status.ts';

const NO_WORKER = 'no worker is connected';

export async function findRun(coordinator: BatchCoordinator, id: string): Promise<RunView> {
  return (await coordinator.model()).find(id);
}

/** A run's status, with what its view alone does not tell. */
export async function fullStatus(coordinator: BatchCoordinator, view: RunView): Promise<BatchStatus> {
  const isTold = view.kind === BATCH_KIND || view.outcome !== undefined || view.freed;
  const outcome = isTold ? undefined : (await searchResult(coordinator, view))?.status;
  const status = statusOf(view, outcome, await promotedOf(await coordinator.frontier(), view));
  if (view.status === 'running' && (await coordinator.workforce()).workers === 0) status.paused ??= NO_WORKER;
  return status;
}

/**
 * The records that the run had when it was viewed, as lines of JSON, many at a time. If Redis has freed some, it
 * gives the others and then throws, so that a part never passes for the whole.
 */
export async function* recordLines(coordinator: BatchCoordinator, view: RunView): AsyncGenerator<string[]> {
  if (view.kind === BATCH_KIND) {
    for await (const lines of keptLines(await coordinator.frontier(), view, coordinator.setting.signal))
      yield markedIfPartial(lines, view);
    if (view.discarded > 0) throw new BlueBranchError(freedText(view));
    return;
  }
  const result = await searchResult(coordinator, view);
  if (result) yield [JSON.stringify(result)];
}

/** Records that leave a batch before it has them all say so, since no manifest goes with them. */
export function markedIfPartial(lines: string[], { id, about, records }: RunView): string[] {
  if (records >= Number(about.runs)) return lines;
  const mark = `,"partOf":${JSON.stringify({ batch: id, runs: about.runs })}}`;
  return lines.map((line) => line.slice(0, -1) + mark);
}

/** Says what Redis has freed of a run. */
export function freedText({ id, kind, discarded, records }: RunView): string {
  return kind === BATCH_KIND
    ? `Redis needed room, and freed ${discarded} of the ${records} records of batch ${id}; they are in the result folder that it was saved into`
    : `Redis needed room, and freed the result of run ${id}, which its command had already delivered`;
}

/** Those of a batch's records that Redis still has. */
export async function* keptLines(
  frontier: Frontier,
  view: RunView,
  signal?: AbortSignal,
): AsyncGenerator<string[]> {
  async function* read(from: number, to: number): AsyncGenerator<string[]> {
    for (let position = from; position < to; ) {
      signal?.throwIfAborted();
      const records = await frontier.records(view.id, position, to - position);
      if (records.length === 0) {
        const later = await frontier.view(view.id);
        if (later && later.discarded > position) throw new BlueBranchError(freedText(later));
        throw new InputError(`batch ${view.id} was deleted while it was being read`);
      }
      position += records.length;
      yield records.map(({ text }) => text);
    }
  }
  if (!view.about.ordered) return yield* read(view.discarded, view.records);

  // Each slice stores its records in order, so the whole is a few long segments, which a first pass finds.
  const segments: { index: number; from: number; to: number }[] = [];
  let position = view.discarded;
  for await (const lines of read(position, view.records)) {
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

/** Writes a result folder from the records that a batch has so far. Redis may then free them. */
export async function saveIntoFolder(
  coordinator: BatchCoordinator,
  view: RunView,
  out: string,
): Promise<BatchOutcome> {
  const { id, kind, status, error } = view;
  if (kind !== BATCH_KIND) throw new InputError(`${id} is a single search, whose one result needs no folder`);
  if (view.freed) throw new BlueBranchError(freedText(view));
  const { signal } = coordinator.setting;
  const loaded = await loadBatch(await coordinator.model(), id);
  const folder = await ResultFolder.open(out, loaded.batch);
  try {
    await folder.setAside(await folder.match(loaded, signal));
    folder.note(folder.submission);
    const frontier = await coordinator.frontier();
    const hadRecords = folder.ids.size > 0;
    for await (const lines of keptLines(frontier, view, signal)) folder.append(lines);
    folder.sync();
    await frontier.acknowledge?.(id, view.records);
    if (hadRecords) await folder.setAside(await folder.match(loaded, signal));
    const files = await folder.finish(signal);
    if (folder.ids.size < view.records) throw new BlueBranchError(`${freedText(view)}, and not in ${out}`);
    return {
      schema: 1,
      status: status === 'timeout' ? 'cancelled' : status,
      error,
      ...countsOf(folder, loaded, recordsOf(loaded)),
      added: folder.added,
      id,
      files,
    };
  } finally {
    folder.close();
  }
}

/** The result of a single search, once it has ended. */
async function searchResult(coordinator: BatchCoordinator, view: RunView): Promise<Result | undefined> {
  const { id, status } = view;
  if (status === 'running') return undefined;
  if (status === 'done') {
    const stored = await (await coordinator.frontier()).result(id);
    if (stored !== undefined) return JSON.parse(stored);
    throw new BlueBranchError(freedText(await findRun(coordinator, id)));
  }
  return stoppedResult(view, status, await (await coordinator.model()).input(id));
}

/** The result of a single search that was ended from outside, with the work that it had done. */
export function stoppedResult({ about, counters, error }: RunView, status: Ending, input?: string): Result {
  // Redis does not keep a large input. Without options, a result needs nothing of its instance but the size.
  const outline = { index: about.index, instance: { n: about.n }, question: about } as unknown as Problem;
  return unansweredResult(
    input === undefined ? outline : readInput(input).problem,
    status,
    workOf(counters),
    { error },
  );
}
