/** Adds up summaries, and says what stands in the way of a sum. */
import type { Source } from '../read-records.ts';
import type { AnyRecord } from '../record.ts';
import { commonestCount, describeFaults, fromAnotherInput, type Share } from '../shard-ledgers.ts';
import { addChecksums, type CountFigures, type CountSummary, CountTally } from './count-summary.ts';

interface Part {
  readonly summary: AnyRecord & CountSummary;
  readonly source: Source;
}

/** One summary, or the shards of one input together. */
interface Run {
  readonly parts: readonly Part[];
  readonly figures: CountFigures;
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
      const tally = tallyOf(parts);
      for (const run of secondRunsIn(runsOf(parts))) tally.settle(run.figures);
      const { shard, decided, checksum, undecidedChecksum, ...first } = parts[0].summary;
      const sum: AnyRecord = {
        ...first,
        status: tally.undecided > 0 ? 'incomplete' : 'counted',
        ...tally.figures(first.options),
      };
      if (parts.some(isUnidentified)) sum.checksum = sum.undecidedChecksum = undefined;
      return sum;
    });
  }
}

function tallyOf(parts: readonly Part[]): CountTally {
  const tally = new CountTally();
  for (const { summary } of parts) tally.addFigures(summary);
  return tally;
}

function isUnidentified({ summary }: Part): boolean {
  return summary.checksum === undefined;
}

/** Whether the run decided none of its graphs. */
function isFutile({ figures }: Run): boolean {
  return figures.undecidedChecksum === figures.checksum;
}

/** Smallest first, so that a third run comes before the second that it follows. Among equals, the futile are first. */
function runsOf(parts: readonly Part[]): Run[] {
  const byInput = new Map<string | Part, Part[]>();
  for (const part of parts) {
    const input = part.summary.shard?.input ?? part;
    if (!byInput.get(input)?.push(part)) byInput.set(input, [part]);
  }
  return [...byInput.values()]
    .map((own) => ({ parts: own, figures: tallyOf(own).figures() }))
    .sort(
      ({ figures: one }, { figures: other }) => one.graphs - other.graphs || other.undecided - one.undecided,
    );
}

/** The runs whose graphs are the undecided ones of another part, of another run, or of all the first runs together. */
function secondRunsIn(runs: readonly Run[]): Set<Run> {
  const seconds = new Set<Run>();
  let unsettled = runs.flatMap((run) =>
    run.parts.flatMap(({ summary: { undecidedChecksum: left } }) => (left ? [{ run, left }] : [])),
  );
  for (const run of runs) {
    const { checksum } = run.figures;
    if (!checksum) continue;
    const others = unsettled.filter((part) => part.run !== run);
    const origin = others.find((part) => part.run.figures.undecidedChecksum === checksum)?.run;
    const source = [
      others.filter(({ left }) => left === checksum).slice(0, 1),
      others.filter((part) => part.run === origin),
      others.filter((part) => !seconds.has(part.run)),
    ].find((group) => group.reduce((sum, { left }) => addChecksums(sum, left), 0) === checksum);
    if (!source) continue;
    seconds.add(run);
    // A futile run cancels itself, or two of them would each settle the other.
    unsettled = isFutile(run) ? others : unsettled.filter((part) => !source.includes(part));
  }
  return seconds;
}

function faultsOf(parts: readonly Part[]): string[] {
  const [model] = parts;
  const faults: string[] = [];
  for (const { summary, source } of parts) {
    if (summary.status === 'cancelled')
      faults.push(`${source.name} was cancelled before the end of its input`);
    if (JSON.stringify(summary.options) !== JSON.stringify(model.summary.options))
      faults.push(`${source.name} was counted with other options than ${model.source.name}`);
  }
  return [...faults, ...overlapFaults(parts), ...shardFaults(parts)];
}

/** The signs that some graphs would count twice. */
function overlapFaults(parts: readonly Part[]): string[] {
  const runs = runsOf(parts).filter(({ figures }) => figures.graphs > 0);
  const seconds = secondRunsIn(runs);
  const total = runs.reduce(
    (sum, run) => (seconds.has(run) ? sum : addChecksums(sum, run.figures.checksum ?? 0)),
    0,
  );
  const incomplete = parts.filter(({ summary }) => summary.undecided > 0);
  const seen = new Map<unknown, string>();
  const faults: string[] = [];
  for (const run of runs) {
    const { checksum, graphs } = run.figures;
    if (checksum && isFutile(run)) continue;
    const { name } = run.parts[0].source;
    // Without a checksum, equal figures are the only sign of equal graphs.
    const identity = checksum || JSON.stringify(run.figures);
    if (seen.has(identity)) faults.push(`${name} repeats the summary in ${seen.get(identity)}`);
    else if (checksum && runs.length > 2 && addChecksums(checksum, checksum) === total)
      faults.push(`${name} is the sum of the others`);
    seen.set(identity, name);
    const first = incomplete.find(
      (part) =>
        part.summary.undecided === graphs && (!checksum || isUnidentified(part)) && !run.parts.includes(part),
    );
    if (first) {
      faults.push(
        `${name} may be a second run on the undecided graphs of ${first.source.name}, which summaries of release 1.1.0 cannot show; count those again`,
      );
    }
  }
  return faults;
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
