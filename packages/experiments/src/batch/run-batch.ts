/** Sees a batch through into a result folder, from wherever an earlier command stopped. */
import { randomUUID } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import type { RunView } from '@blue-branch/engine';
import { IdSet } from '../id-set.ts';
import type { BatchCoordinator } from './batch-coordinator.ts';
import { loadBatch } from './read-back.ts';
import { ResultFolder } from './result-folder.ts';
import { type LoadedBatch, type Run, RunList } from './run-list.ts';
import type { BatchCounts } from './status.ts';
import { batchRun, RunSet } from './stored-batch.ts';

/** A long walk over run ids lets timers and signals in this often. */
const RUNS_PER_BREATH = 20_000;

/** What a result folder holds. The counts include the records of earlier commands. */
export interface BatchOutcome extends BatchCounts {
  schema: 1;
  /** `done` means that every run has its record, whatever that says. */
  status: 'done' | 'running' | 'cancelled' | 'failed';
  /** The cause of `failed`. */
  error?: string;
  /** The records that this call added. */
  added: number;
  /** The batch on the cluster, if there was one. */
  id?: string;
  /** The records, the table, the report and its figures. Empty if they were not all written. */
  files: string[];
}

export async function runIntoFolder(
  coordinator: BatchCoordinator,
  loaded: LoadedBatch,
  out: string,
): Promise<BatchOutcome> {
  const { isRemote, setting } = coordinator;
  // An unreachable Redis should leave no folder behind.
  if (isRemote) await coordinator.frontier();
  const folder = await ResultFolder.open(out, loaded.batch);
  try {
    const before = folder.ids.size;
    const total = new RunList(loaded.batch).size;
    const counted = (): BatchCounts => countsOf(folder, loaded, total);
    const collect = (id: string): Promise<RunView> =>
      coordinator.collect(id, (records) => folder.append(records), counted);

    let done = await runsHeld(folder, loaded);
    if (before > 0) setting.onNotice?.(`${out} already has ${before} of the ${total} runs`);
    let last: RunView | undefined;
    const earlier = await earlierBatch(coordinator, folder, loaded);
    if (earlier) {
      setting.onNotice?.(`going on with batch ${earlier.id}`);
      last = await collect(earlier.id);
      if (folder.ids.size < total) done = await runsHeld(folder, loaded);
    }
    const stopped = setting.signal?.aborted || (earlier?.status === 'running' && last?.status !== 'done');
    if (!stopped && folder.ids.size < total) {
      // If this process dies before it has noted the id, the next finds the batch by its ticket.
      const submission = { ticket: randomUUID(), fingerprint: loaded.batch.fingerprint };
      folder.note(isRemote ? submission : undefined);
      const id = await coordinator.submit(
        batchRun(loaded, setting.pace, { done, ticket: submission.ticket }),
      );
      if (isRemote) {
        folder.note({ ...submission, id });
        setting.onNotice?.(`submitted batch ${id}`);
      }
      last = await collect(id);
    }
    folder.note(undefined);

    const complete = folder.ids.size === total;
    return {
      schema: 1,
      status: complete ? 'done' : last?.status === 'failed' ? 'failed' : 'cancelled',
      error: last?.error,
      ...counted(),
      added: folder.ids.size - before,
      id: isRemote ? last?.id : undefined,
      files: complete ? await folder.finish() : [],
    };
  } finally {
    folder.close();
  }
}

export function countsOf(folder: ResultFolder, { batch }: LoadedBatch, total: number): BatchCounts {
  return { name: batch.name, total, done: folder.ids.size, counts: { ...folder.counts } };
}

/** The runs that the folder has. It is refused if it has any other record. */
export async function runsHeld(folder: ResultFolder, loaded: LoadedBatch): Promise<RunSet | undefined> {
  if (folder.ids.size === 0) return undefined;
  const held = RunSet.below(new RunList(loaded.batch).total);
  let strangers = folder.ids.size;
  await forEachRun(loaded, ({ id, number }) => {
    if (!folder.ids.has(id)) return;
    held.add(number);
    strangers--;
  });
  if (strangers === 0) return held;
  throw folder.refusal(
    `holds another experiment: ${strangers} of its ${folder.ids.size} runs are not in this spec, ` +
      'which may add instances and runs but not drop or change any',
  );
}

/** The batch that an earlier command left on the cluster, if it is still there. */
async function earlierBatch(
  coordinator: BatchCoordinator,
  folder: ResultFolder,
  loaded: LoadedBatch,
): Promise<RunView | undefined> {
  const { submission } = folder;
  if (!submission) return undefined;
  const { ticket, id, fingerprint } = submission;
  const say = coordinator.setting.onNotice;
  if (!coordinator.isRemote) {
    say?.(`batch ${id ?? ticket} may still be on a cluster; without Redis, what is missing runs here`);
    return undefined;
  }
  const model = await coordinator.model();
  const view = id
    ? await (await coordinator.frontier()).view(id)
    : (await model.runs()).find(({ about }) => about.ticket === ticket);
  if (!view) {
    if (id) say?.(`Redis no longer has batch ${id}; what is missing is submitted again`);
    return undefined;
  }
  if (fingerprint === loaded.batch.fingerprint) return view;
  const wanted = new IdSet();
  await forEachRun(loaded, (run) => wanted.add(run.id));
  await forEachRun(await loadBatch(model, view.id), (run) => {
    if (!wanted.has(run.id)) throw folder.refusal(`waits for batch ${view.id}, which is another experiment`);
  });
  return view;
}

async function forEachRun({ batch, attachments }: LoadedBatch, visit: (run: Run) => void): Promise<void> {
  const list = new RunList(batch);
  let visited = 0;
  for (const run of list.runs({ from: 0, to: list.total }, (name) => attachments[name])) {
    visit(run);
    if (++visited % RUNS_PER_BREATH === 0) await breathe();
  }
}
