/** Goes on from a batch on the cluster. Stored records never change, so a new batch takes over the finished ones. */
import type { NewRun, Pace, RunView } from '@blue-branch/engine';
import type { RedisFrontier } from '@blue-branch/engine/redis';
import { InputError } from '@blue-branch/graph';
import { OptionError } from '@blue-branch/search';
import { censusRuns } from './censuses.ts';
import { keptLines } from './cluster-batches.ts';
import { HeldRecords, strangersText } from './held-records.ts';
import { loadBatch } from './read-back.ts';
import { type Asked, BATCH_KIND, digest, keyOfAsked, type LoadedBatch } from './run-list.ts';
import { batchRun, type KeptRecords, packRecords, SPEC_ATTACHMENT } from './stored-batch.ts';

export interface Extension {
  /** A spec that adds instances or runs, or raises limits. By default it is the batch's own. */
  readonly wider?: LoadedBatch;
  /** Seconds of search, for every run whose limit is lower. */
  readonly timeout?: number;
}

/** The run to submit. It has the batch's finished records, and does the rest. The batch itself is left as it is. */
export async function extendedRun(
  frontier: RedisFrontier,
  view: RunView,
  { wider, timeout }: Extension,
  pace: Pace,
): Promise<NewRun> {
  const { id } = view;
  if (view.kind !== BATCH_KIND) throw new InputError(`${id} is a single search, not a batch`);
  const { ReadModel } = await import('@blue-branch/engine/redis');
  const earlier = await loadBatch(new ReadModel(frontier), id);
  const { shard, cycles } = earlier.batch;
  // Such a batch may hold only a part of its records, and would do the others again.
  if (shard || view.discarded > 0 || view.freed)
    throw new InputError(`batch ${id} has its records in a result folder; extend that with "batch run"`);
  const loaded = timeout === undefined ? (wider ?? earlier) : await withTimeout(wider ?? earlier, timeout);
  if (loaded.batch.cycles !== cycles)
    throw new InputError(`batch ${id} has cycles: ${cycles}, which must stay`);

  const held = new HeldRecords();
  for await (const lines of keptLines(frontier, view)) for (const line of lines) held.add(JSON.parse(line));
  const match = await held.match(loaded);
  if (match.strangers > 0) throw new InputError(`batch ${id} ${strangersText(held, match)}`);
  const kept: KeptRecords[] = [];
  for await (const lines of keptLines(frontier, view)) {
    const standing = lines.filter((line) => !match.isReplaced(JSON.parse(line).id));
    if (standing.length > 0) kept.push(packRecords(standing));
  }
  return batchRun(loaded, pace, {
    done: match.done,
    summarised: match.summarised,
    kept,
    ordered: view.about.ordered === true || undefined,
  });
}

async function withTimeout(
  { batch, attachments, censuses = [] }: LoadedBatch,
  timeout: number,
): Promise<LoadedBatch> {
  const limitOf = (asked: Asked): number => asked.timeout ?? Infinity;
  const least = censuses.reduce(
    (low, { asked }) => Math.min(low, limitOf(asked)),
    Math.min(...batch.asked.map(limitOf)),
  );
  if (least >= timeout)
    throw new OptionError(
      'timeout',
      least < Infinity ? `must be above the batch's ${least} s` : 'cannot be raised: the batch has none',
    );
  const raised = (asked: Asked): Asked => (limitOf(asked) < timeout ? { ...asked, timeout } : asked);
  const distinct = <Item>(items: Item[], keyOf: (item: Item) => string): Item[] => [
    ...new Map(items.map((item) => [keyOf(item), item])).values(),
  ];
  const copied = { ...attachments };
  const { withRaisedTimeouts } = await import('./spec-text.ts');
  copied[SPEC_ATTACHMENT] &&= withRaisedTimeouts(copied[SPEC_ATTACHMENT], timeout);
  return {
    batch: {
      ...batch,
      asked: distinct(batch.asked.map(raised), keyOfAsked),
      fingerprint: digest(`${batch.fingerprint} ${timeout}`),
    },
    attachments: copied,
    censuses: distinct(
      censuses.flatMap(({ population, asked }) => censusRuns([population], [raised(asked)])),
      ({ id }) => id,
    ),
  };
}
