/** Keeps account of which shards have been seen, and says what stands in the way of a total. */
import { STEP_FIELDS, TOTAL_FIELDS, toTotal } from '@blue-branch/search';
import { IdSet } from './id-set.ts';
import type { Source } from './read-records.ts';
import type { AnyRecord, BatchRecord } from './record.ts';

/** One shard, as one file holds it. */
export interface Share {
  readonly source: Source;
  readonly index: number;
  readonly of: number;
  /** The first thing found wrong with it, worded to follow its name. */
  fault?: string;
}

/** The shares of one question about one instance, added up. */
interface Sum {
  readonly input: string;
  readonly result: AnyRecord;
  readonly shares: Share[];
}

type BatchShard = NonNullable<BatchRecord['batchShard']>;
type BatchShare = Share & BatchShard & { readonly ids: IdSet };

/** The shards of a `count` or `tree`: each holds a share of every instance's totals. */
export class SearchLedger {
  readonly #shares = new Shares<Share>();
  /** By instance. More than one sum means that the files disagree on what the instance is. */
  readonly #sums = new Map<number, Sum[]>();
  /** By instance: results that every shard reaches alone, such as `invalid`. */
  readonly #common = new Map<number, { result: AnyRecord; source: Source }>();

  add(result: AnyRecord, source: Source): void {
    if (!result.shard) {
      if (!this.#common.has(result.index)) this.#common.set(result.index, { result, source });
      return;
    }
    const { index, of, input } = result.shard;
    const share = this.#shares.get(source, `${index}/${of}`, () => ({ source, index, of }));
    if (result.status !== 'shard' && !isCommonToShards(result)) {
      share.fault ??= `is unfinished: instance ${result.index} has status ${result.status}`;
    }
    const sums = this.#sums.get(result.index) ?? [];
    this.#sums.set(result.index, sums);
    const sum = sums.find((candidate) => candidate.input === input);
    if (sum) {
      if (!addsUp(sum.result, result))
        share.fault ??= `was cut another way than ${sum.shares[0].source.name}`;
      addShare(sum.result, result);
      sum.shares.push(share);
    } else sums.push({ input, result, shares: [share] });
  }

  faults(): string[] {
    const all = this.#shares.all;
    if (all.length === 0) return [];
    const of = commonestCount(all);
    const strangers = new Set(all.filter((share) => share.of !== of));
    const clashes: string[] = [];
    for (const sums of this.#sums.values()) {
      const weight = (sum: Sum): number => sum.shares.filter((share) => share.of === of).length;
      sums.sort((first, second) => weight(second) - weight(first));
      for (const share of sums.slice(1).flatMap((sum) => sum.shares)) {
        if (!strangers.has(share)) share.fault = fromAnotherInput(sums[0].shares[0]);
        strangers.add(share);
      }
    }
    const members = all.filter((share) => !strangers.has(share));
    for (const [instance, [{ shares }]] of this.#sums) {
      if (shares.every((share) => strangers.has(share))) continue;
      const present = new Set<Share>();
      for (const share of shares) {
        if (present.has(share)) share.fault ??= `is repeated: instance ${instance} comes twice`;
        present.add(share);
      }
      for (const share of members) {
        if (!present.has(share)) share.fault ??= `is unfinished: it has no result for instance ${instance}`;
      }
      const common = this.#common.get(instance);
      if (common && clashes.length === 0) {
        clashes.push(
          `${common.source.name} is from another input: its instance ${instance} is ${common.result.status}`,
        );
      }
    }
    return [...describeFaults(all, members, of, of), ...clashes];
  }

  /** One result for each instance, in input order. They are right only if there are no faults. */
  results(): AnyRecord[] {
    const results = [...this.#common.values()].map(({ result }) => result);
    for (const [{ result }] of this.#sums.values()) {
      const { shard: _, partial, ...whole } = result;
      results.push(result.status === 'shard' ? { ...whole, status: 'counted', ...partial } : whole);
    }
    return results.sort((first, second) => first.index - second.index);
  }
}

/** The shards of a batch: each holds whole records of its own. A run that timed out is a record like any other. */
export class BatchLedger {
  readonly #shares = new Shares<BatchShare>();

  /** Notes a record, and tells whether it belongs in the union: it ran to its end, and is new in its shard. */
  add({ id = '', status }: AnyRecord, shard: BatchShard, source: Source): boolean {
    const key = `${shard.index}/${shard.of} ${shard.input}`;
    const share = this.#shares.get(source, key, () => ({ ...shard, source, ids: new IdSet() }));
    return status !== 'cancelled' && share.ids.add(id);
  }

  faults(): string[] {
    const all = this.#shares.all;
    if (all.length === 0) return [];
    const of = commonestCount(all);
    const alike = all.filter((share) => share.of === of);
    const model = commonest(alike, (share) => share.input);
    for (const share of alike) {
      if (share.input !== model.input) share.fault = fromAnotherInput(model);
      else if (share.ids.size < share.runs) {
        share.fault = `is unfinished: it has ${share.ids.size} of its ${share.runs} runs`;
      }
    }
    const members = alike.filter((share) => share.input === model.input);
    return describeFaults(all, members, of, Math.min(of, model.total));
  }
}

/** Whether every shard gives this same result for the instance, so that there is nothing to add up. */
export function isCommonToShards({ status }: AnyRecord): boolean {
  return status === 'invalid' || status === 'not-hamiltonian';
}

/** The shares seen so far. Files come one after another, and a file may hold several shards. */
class Shares<Kind extends Share> {
  readonly all: Kind[] = [];
  readonly #inLatestFile = new Map<string, Kind>();

  get(source: Source, key: string, make: () => Kind): Kind {
    if (this.all.at(-1)?.source !== source) this.#inLatestFile.clear();
    let share = this.#inLatestFile.get(key);
    if (!share) {
      share = make();
      this.#inLatestFile.set(key, share);
      this.all.push(share);
    }
    return share;
  }
}

/** Finished shares of one input may still differ in how they were cut, or in the C0 that each had to find. */
function addsUp(first: AnyRecord, second: AnyRecord): boolean {
  if (first.status !== 'shard' || second.status !== 'shard') return true;
  return (
    first.shard?.division === second.shard?.division && String(first.firstCycle) === String(second.firstCycle)
  );
}

function addShare(sum: AnyRecord, share: AnyRecord): void {
  for (const field of [...STEP_FIELDS, 'tasks'] as const) {
    if (share[field] !== undefined) sum[field] = (sum[field] ?? 0) + share[field];
  }
  if (share.ms !== undefined) sum.ms = Math.round(1000 * ((sum.ms ?? 0) + share.ms)) / 1000;
  share.edges?.forEach(([, , cycles], at) => {
    if (sum.edges?.[at]) sum.edges[at][2] = toTotal(BigInt(sum.edges[at][2]) + BigInt(cycles));
  });
  for (const field of TOTAL_FIELDS) {
    const part = share.partial?.[field];
    if (part === undefined) continue;
    sum.partial ??= {};
    sum.partial[field] = toTotal(BigInt(sum.partial[field] ?? 0) + BigInt(part));
  }
}

/** A share with the commonest key, so that the odd file out is blamed even when it comes first. */
function commonest<Kind>(shares: Kind[], keyOf: (share: Kind) => unknown): Kind {
  const counts = new Map<unknown, number>();
  for (const share of shares) counts.set(keyOf(share), (counts.get(keyOf(share)) ?? 0) + 1);
  const count = (share: Kind): number => counts.get(keyOf(share)) ?? 0;
  return shares.reduce((best, share) => (count(share) > count(best) ? share : best));
}

export function commonestCount(shares: Share[]): number {
  return commonest(shares, (share) => share.of).of;
}

export function fromAnotherInput(model: Share): string {
  return `is from another input or question than ${model.source.name}`;
}

function shardName(index: number, of: number): string {
  return index === 0 ? `shard 0/${of} (also written ${of}/${of})` : `shard ${index}/${of}`;
}

/** `members` are the shares that belong together. The first `needed` of the `of` shards have work to show. */
export function describeFaults(all: Share[], members: Share[], of: number, needed: number): string[] {
  const faults: string[] = [];
  const files = new Map<number, string[]>();
  for (const { index, source } of members) files.set(index, [...(files.get(index) ?? []), source.name]);
  for (let index = 0; index < needed; index++) {
    const names = files.get(index) ?? [];
    if (names.length === 0) faults.push(`${shardName(index, of)} is missing`);
    if (names.length > 1) faults.push(`${shardName(index, of)} is repeated, in ${names.join(' and ')}`);
  }
  for (const share of all) {
    const fault = share.of === of ? share.fault : `is from another division: the others are shards of ${of}`;
    if (fault) faults.push(`${shardName(share.index, share.of)} in ${share.source.name} ${fault}`);
  }
  return faults;
}
