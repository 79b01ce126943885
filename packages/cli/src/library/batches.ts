/** Batches: many runs from one spec, on local threads or on a cluster. */
import type { RunView } from '@blue-branch/engine';
import type { RedisFrontier } from '@blue-branch/engine/redis';
import type {
  BatchCoordinator,
  BatchOutcome,
  BatchProgress,
  BatchRecord,
  BatchSetting,
  BatchStatus,
  LoadedBatch,
} from '@blue-branch/experiments';
import { InputError } from '@blue-branch/graph';
import { OptionError, parseOption, parseShard, positiveNumber, type Result } from '@blue-branch/search';
import { VERSION } from '../release.ts';
import {
  type ClusterOptions,
  checkedOptions,
  type RunOptions,
  settingOf,
  type WaitOptions,
} from '../settings.ts';

/** The path of a YAML or JSON file, or what such a file holds. An object's files are relative to the process. */
export type BatchSpec = string | object;

export interface BatchWaitOptions extends Omit<WaitOptions, 'onProgress'> {
  /** Called a few times a second. */
  onProgress?: (progress: BatchProgress) => void;
}

export interface RunBatchOptions
  extends ClusterOptions,
    BatchWaitOptions,
    Pick<RunOptions, 'threads' | 'memory' | 'sliceMs' | 'width'> {
  /** The result folder. */
  out: string;
  /** `'i/n'`: do share i of n. */
  shard?: string;
}

export interface BatchClusterOptions extends ClusterOptions {
  redis: string;
}

type Experiments = typeof import('@blue-branch/experiments');

const CLUSTER_OPTIONS = ['redis', 'prefix'];
const WAIT_OPTIONS = ['signal', 'onProgress', 'onNotice'];
const PACE_OPTIONS = ['sliceMs', 'width'];

/** Checks a spec whole, and gives the number of its runs, or of one shard's. */
export async function checkBatch(
  spec: BatchSpec,
  options: Pick<RunBatchOptions, 'shard'> = {},
): Promise<{ name: string; total: number }> {
  const { shard } = checkedOptions(options, ['shard']);
  const { recordsOf } = await experiments();
  const loaded = await load(spec, shard);
  return { name: loaded.batch.name, total: recordsOf(loaded) };
}

/** Runs what the folder lacks, then writes its table and report. An abort cancels the batch, and keeps what is done. */
export async function runBatch(spec: BatchSpec, options: RunBatchOptions): Promise<BatchOutcome> {
  checkedOptions(options, [
    'out',
    'shard',
    'threads',
    'memory',
    ...CLUSTER_OPTIONS,
    ...PACE_OPTIONS,
    ...WAIT_OPTIONS,
  ]);
  const out = outOf(options?.out);
  const setting = batchSettingOf(options);
  const loaded = await load(spec, options.shard);
  const { BatchCoordinator, runIntoFolder } = await experiments();
  return BatchCoordinator.with(setting, (coordinator) => runIntoFolder(coordinator, loaded, out, VERSION));
}

/** Stores a batch and its files on the cluster, and gives its id. Nothing then depends on this process. */
export async function submitBatch(
  spec: BatchSpec,
  options: BatchClusterOptions & Pick<RunOptions, 'sliceMs' | 'width'>,
): Promise<string> {
  return onCluster(options, PACE_OPTIONS, async (coordinator, { batchRun }) =>
    coordinator.submit(batchRun(await load(spec), coordinator.setting.pace)),
  );
}

/**
 * Submits a batch that keeps the finished records of batch `id` and does the rest, under a higher `timeout` or by a
 * wider `spec`. Gives its id. The earlier batch keeps its records, and is cancelled if it is still running.
 */
export function extendBatch(
  id: string,
  options: BatchClusterOptions &
    Pick<RunOptions, 'sliceMs' | 'width'> & { spec?: BatchSpec; timeout?: number },
): Promise<string> {
  const { spec, timeout, ...rest } = checkedOptions(options);
  return onRun(id, rest as BatchClusterOptions, PACE_OPTIONS, async (coordinator, view, { extendedRun }) => {
    const extension = {
      wider: spec === undefined ? undefined : await load(spec),
      timeout: timeout === undefined ? undefined : parseOption('timeout', timeout, positiveNumber),
    };
    const frontier = (await coordinator.frontier()) as RedisFrontier;
    const extended = await coordinator.submit(
      await extendedRun(frontier, view, extension, coordinator.setting.pace),
    );
    await frontier.end(id, 'cancelled');
    return extended;
  });
}

/** This and the calls below take the id of a single search on the cluster too. */
export function batchStatus(id: string, options: BatchClusterOptions): Promise<BatchStatus> {
  return onRun(id, options, [], (coordinator, view, { fullStatus }) => fullStatus(coordinator, view));
}

/** Resolves when the batch has ended. An abort rejects with its reason, and leaves the batch running. */
export function waitForBatch(
  id: string,
  options: BatchClusterOptions & BatchWaitOptions,
): Promise<BatchStatus> {
  return onRun(id, options, WAIT_OPTIONS, async (coordinator, _view, { fullStatus }) =>
    fullStatus(coordinator, await coordinator.watch(id)),
  );
}

/** The records so far, in constant memory. That of a single search is a plain result. */
export async function* batchResults(
  id: string,
  options: BatchClusterOptions & Pick<WaitOptions, 'signal'>,
): AsyncGenerator<Result & Partial<BatchRecord>> {
  const { BatchCoordinator, findRun, recordLines } = await experiments();
  const coordinator = new BatchCoordinator(clusterSettingOf(options, ['signal']));
  try {
    for await (const lines of recordLines(coordinator, await findRun(coordinator, id))) {
      for (const line of lines) yield JSON.parse(line);
    }
  } finally {
    await coordinator.close();
  }
}

/** Writes the records so far into a result folder, with their table and report. */
export async function saveBatch(
  id: string,
  options: BatchClusterOptions & Pick<RunBatchOptions, 'out' | 'signal'>,
): Promise<BatchOutcome> {
  const out = outOf(options?.out);
  return onRun(id, options, ['out', 'signal'], (coordinator, view, { saveIntoFolder }) =>
    saveIntoFolder(coordinator, view, out),
  );
}

/** Stops a batch, and keeps its records. One that has ended stays as it is. */
export function cancelBatch(id: string, options: BatchClusterOptions): Promise<BatchStatus> {
  return onRun(id, options, [], async (coordinator, _view, { findRun, fullStatus }) => {
    await (await coordinator.frontier()).end(id, 'cancelled');
    return fullStatus(coordinator, await findRun(coordinator, id));
  });
}

/** Stops one batch or several, and frees all that Redis holds of them. If an id is unknown, none is deleted. */
export function deleteBatch(id: string | readonly string[], options: BatchClusterOptions): Promise<void> {
  return onCluster(options, [], async (coordinator, { findRun }) => {
    const ids = [id].flat();
    for (const one of ids) await findRun(coordinator, one);
    for (const one of ids) await (await coordinator.frontier()).remove(one);
  });
}

/** Deletes every batch and single search that has ended, whether or not its results were fetched. Gives their ids. */
export function deleteFinishedBatches(options: BatchClusterOptions): Promise<string[]> {
  return onCluster(options, [], async (coordinator) => {
    const views = await (await coordinator.model()).runs();
    const ids = views.filter(({ status }) => status !== 'running').map(({ id }) => id);
    for (const id of ids) await (await coordinator.frontier()).remove(id);
    return ids;
  });
}

/** Batches and single searches, newest first. */
export function listBatches(options: BatchClusterOptions): Promise<BatchStatus[]> {
  return onCluster(options, [], async (coordinator, { fullStatus }) => {
    const statuses: BatchStatus[] = [];
    for (const view of await (await coordinator.model()).runs())
      statuses.push(await fullStatus(coordinator, view));
    return statuses;
  });
}

/** Writes an HTML report on results files, and each figure beside it as SVG. Gives the paths, the page first. */
export async function writeReport(
  files: readonly string[],
  options: { out: string; title?: string } & Pick<WaitOptions, 'onNotice'>,
): Promise<string[]> {
  checkedOptions(options, ['out', 'title', 'onNotice']);
  if (!Array.isArray(files)) throw new InputError('the results must be a list of paths');
  const out = outOf(options?.out);
  return (await experiments()).writeReport([...files], out, { title: options.title, warn: options.onNotice });
}

/** @internal */
export async function onCluster<Value>(
  options: BatchClusterOptions,
  alsoKnown: readonly string[],
  use: (coordinator: BatchCoordinator, experiments: Experiments) => Promise<Value>,
): Promise<Value> {
  const setting = clusterSettingOf(options, alsoKnown);
  const loaded = await experiments();
  return loaded.BatchCoordinator.with(setting, (coordinator) => use(coordinator, loaded));
}

/** @internal */
export function onRun<Value>(
  id: string,
  options: BatchClusterOptions,
  alsoKnown: readonly string[],
  use: (coordinator: BatchCoordinator, view: RunView, experiments: Experiments) => Promise<Value>,
): Promise<Value> {
  return onCluster(options, alsoKnown, async (coordinator, loaded) =>
    use(coordinator, await loaded.findRun(coordinator, id), loaded),
  );
}

/** Loaded on first use, so that a program that only solves does not pay for it. */
function experiments(): Promise<Experiments> {
  return import('@blue-branch/experiments');
}

async function load(spec: BatchSpec, share?: string): Promise<LoadedBatch> {
  const shard = share === undefined ? undefined : parseOption('shard', share, parseShard);
  const { batch, ...rest } = await (await experiments()).readSpec(spec);
  return { batch: { ...batch, shard }, ...rest };
}

function batchSettingOf({ onProgress, ...options }: ClusterOptions & BatchWaitOptions): BatchSetting {
  return { ...settingOf(options), onProgress };
}

function clusterSettingOf(options: BatchClusterOptions, alsoKnown: readonly string[]): BatchSetting {
  if (options?.redis === undefined) throw new OptionError('redis', 'is needed');
  checkedOptions(options, [...CLUSTER_OPTIONS, ...alsoKnown]);
  return batchSettingOf(options);
}

function outOf(out: unknown): string {
  if (typeof out === 'string' && out !== '') return out;
  throw new OptionError('out', 'is needed, to say where the results go');
}
