/** Sees a batch through into a result folder, from wherever an earlier command stopped. */
import { randomUUID } from 'node:crypto';
import type { RunView } from '@blue-branch/engine';
import { counted as howMany } from '@blue-branch/graph';
import type { BatchCoordinator } from './batch-coordinator.ts';
import { censusRecord } from './censuses.ts';
import { HeldRecords } from './held-records.ts';
import { loadBatch } from './read-back.ts';
import { ResultFolder } from './result-folder.ts';
import { type LoadedBatch, recordsOf } from './run-list.ts';
import type { BatchCounts } from './status.ts';
import { batchRun, type RunSet } from './stored-batch.ts';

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
  version: string,
): Promise<BatchOutcome> {
  const { isRemote, setting } = coordinator;
  const { signal, onNotice } = setting;
  // An unreachable Redis should leave no folder behind.
  if (isRemote) await coordinator.frontier();
  const folder = await ResultFolder.open(out, loaded.batch);
  const total = recordsOf(loaded);
  const { censuses = [], ...stored } = loaded;
  const counted = (): BatchCounts => countsOf(folder, loaded, total);
  /** The last batch that was followed to its end. */
  let last: RunView | undefined;

  async function collect(id: string): Promise<void> {
    const take = (records: string[]): void => {
      folder.append(records);
      // Redis may free them next, and then the disk has the only copy.
      if (isRemote) folder.sync();
    };
    last = await coordinator.collect(id, take, counted);
    // After an abort the manifest must go on naming the batch, which may have records that were not fetched.
    signal?.throwIfAborted();
  }

  async function submit(done: RunSet): Promise<void> {
    // If this process dies before it has noted the id, the next finds the batch by its ticket.
    const submission = { ticket: randomUUID(), fingerprint: loaded.batch.fingerprint };
    folder.note(isRemote ? submission : undefined);
    const submitted = await coordinator.submitInTurn(
      batchRun(stored, setting.pace, { done, ticket: submission.ticket }),
    );
    if (typeof submitted === 'string') throw signal?.reason;
    if (isRemote) {
      folder.note({ ...submission, id: submitted.id });
      onNotice?.(`submitted batch ${submitted.id}`);
    }
    await collect(submitted.id);
  }

  const outcome = (files: string[]): BatchOutcome => ({
    schema: 1,
    status: files.length > 0 ? 'done' : last?.status === 'failed' ? 'failed' : 'cancelled',
    error: last?.error,
    ...counted(),
    added: folder.added,
    id: isRemote ? last?.id : undefined,
    files,
  });

  try {
    let match = await folder.match(loaded, signal);
    const earlier = await earlierBatch(coordinator, folder, loaded);
    const before = folder.ids.size - match.replaced;
    if (before > 0) onNotice?.(`${out} already has ${before} of the ${total} runs`);
    if (earlier) {
      onNotice?.(`going on with batch ${earlier.id}`);
      await collect(earlier.id);
      match = await folder.match(loaded, signal);
    }
    if (match.replaced > 0)
      onNotice?.(`the higher limits replace ${howMany(match.replaced, 'unfinished record')}`);
    await folder.setAside(match);
    const censusesLeft = censuses.filter(({ id }) => !match.summarised.has(id));
    const wasStopped = earlier?.status === 'running' && last?.status !== 'done';
    if (!wasStopped && folder.ids.size + censusesLeft.length < total) await submit(match.done);
    folder.note(undefined);
    if (folder.ids.size + censusesLeft.length === total) {
      for (const census of censusesLeft)
        folder.append([await censusRecord(coordinator, census, loaded.batch.shard, version)]);
    }
    return outcome(folder.ids.size === total ? await folder.finish(signal) : []);
  } catch (error) {
    if (!signal?.aborted || error !== signal.reason) throw error;
    if (!folder.isRead) onNotice?.(`${out} was not read to its end, so it has more than is counted here`);
    folder.sync();
    const left = isRemote && (await submittedBatch(coordinator, folder));
    if (left) await (await coordinator.frontier()).end(left.id, 'cancelled');
    return outcome([]);
  } finally {
    folder.close();
  }
}

export function countsOf(folder: ResultFolder, { batch }: LoadedBatch, total: number): BatchCounts {
  return { name: batch.name, total, done: folder.ids.size, counts: { ...folder.counts } };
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
  const { signal, onNotice: say } = coordinator.setting;
  if (!coordinator.isRemote) {
    say?.(`batch ${id ?? ticket} may still be on a cluster; without Redis, what is missing runs here`);
    return undefined;
  }
  const view = await submittedBatch(coordinator, folder);
  if (!view || view.freed) {
    if (id) say?.(`Redis no longer has batch ${id}; what is missing is submitted again`);
    return undefined;
  }
  if (fingerprint === loaded.batch.fingerprint) return view;
  const promised = await HeldRecords.promisedBy(await loadBatch(await coordinator.model(), view.id), signal);
  if ((await promised.match(loaded, signal)).strangers > 0)
    throw folder.refusal(`waits for batch ${view.id}, which is another experiment`);
  return view;
}

/** The batch that the manifest names. */
async function submittedBatch(
  coordinator: BatchCoordinator,
  { submission }: ResultFolder,
): Promise<RunView | undefined> {
  if (!submission) return undefined;
  if (submission.id) return (await coordinator.frontier()).view(submission.id);
  return (await (await coordinator.model()).runs()).find(({ about }) => about.ticket === submission.ticket);
}
