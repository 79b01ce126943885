/** Adds up summaries, and says what stands in the way of a sum. */
import type { Source } from '../read-records.ts';
import type { AnyRecord } from '../record.ts';
import { commonestCount, describeFaults, fromAnotherInput, type Share } from '../shard-ledgers.ts';
import { type CountSummary, CountTally } from './count-summary.ts';

interface Part {
  readonly summary: AnyRecord & CountSummary;
  readonly source: Source;
}

export class SummaryLedger {
  /** The parts of each of a batch's runs by its id, and under '' those that commands wrote. */
  readonly #parts = new Map<string, Part[]>();

  add(summary: Part['summary'], source: Source): void {
    const parts = this.#parts.get(summary.id ?? '') ?? [];
    this.#parts.set(summary.id ?? '', parts);
    parts.push({ summary, source });
  }

  faults(): string[] {
    // A shard of a batch that is missing is missing from each of its summaries.
    return [...new Set([...this.#parts.values()].flatMap(faultsOf))];
  }

  /** They are right only if there are no faults. */
  sums(): AnyRecord[] {
    return [...this.#parts.values()].map((parts) => {
      const tally = new CountTally();
      for (const { summary } of parts) tally.addFigures(summary);
      const { shard: _, ...first } = parts[0].summary;
      return { ...first, status: tally.undecided > 0 ? 'incomplete' : 'counted', ...tally.figures() };
    });
  }
}

function faultsOf(parts: readonly Part[]): string[] {
  const [model] = parts;
  const faults: string[] = [];
  const unsharded = new Map<string, Source>();
  for (const { summary, source } of parts) {
    if (summary.status === 'cancelled')
      faults.push(`${source.name} was cancelled before the end of its input`);
    if (JSON.stringify(summary.options) !== JSON.stringify(model.summary.options))
      faults.push(`${source.name} was counted with other options than ${model.source.name}`);
    if (summary.shard || !(summary.least ?? summary.most)?.examples.length) continue;
    // The summaries of separate inputs name no shard. Two that agree even in their examples are of the same graphs.
    const twin = unsharded.get(JSON.stringify(summary));
    if (twin) faults.push(`${source.name} repeats the summary in ${twin.name}`);
    unsharded.set(JSON.stringify(summary), source);
  }
  return [...faults, ...shardFaults(parts)];
}

/** Each input that was sharded must have all its shards. */
function shardFaults(parts: readonly Part[]): string[] {
  const sharesOf = new Map<string, Share[]>();
  for (const { summary, source } of parts) {
    if (!summary.shard) continue;
    const shares = sharesOf.get(summary.shard.input) ?? [];
    sharesOf.set(summary.shard.input, shares);
    shares.push({ source, ...summary.shard });
  }
  const [main] = [...sharesOf.values()].sort((first, second) => second.length - first.length);
  return [...sharesOf.values()].flatMap((shares) => {
    const of = commonestCount(shares);
    const members = shares.filter((share) => share.of === of);
    const faults = describeFaults(shares, members, of, of);
    return shares === main || faults.length === 0
      ? faults
      : [`${shares[0].source.name} ${fromAnotherInput(main[0])}`];
  });
}
