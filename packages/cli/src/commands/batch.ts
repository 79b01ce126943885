/** The batch commands. */
import type { Progress } from '@blue-branch/engine';
import type { BatchOutcome, BatchProgress, BatchStatus } from '@blue-branch/experiments';
import { InputError } from '@blue-branch/graph';
import type { Command } from 'commander';
import {
  type BatchClusterOptions,
  type BatchWaitOptions,
  batchStatus,
  cancelBatch,
  checkBatch,
  deleteBatch,
  deleteFinishedBatches,
  extendBatch,
  listBatches,
  onRun,
  type RunBatchOptions,
  runBatch,
  saveBatch,
  submitBatch,
  waitForBatch,
} from '../library/batches.ts';
import type { SettingName } from '../settings.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { countsText, exitFor, outcomeText, runsText, statusLine, statusText } from './batch-text.ts';
import { addExamples, addSettingFlags, type Flags, withEnvironment } from './flags.ts';

const REDIS = '--redis redis://localhost:6379';
const ID = ['<id>', 'a batch, or a single search that was begun with --redis'] as const;
const SPEC = ['<spec>', 'a YAML or JSON file'] as const;
const JSON_FLAG = ['--json', 'one JSON object a line'] as const;

export function addBatchCommands(program: Command, terminal: Terminal): void {
  const batch = program.command('batch').description('run many instances and methods from one spec');
  addExamples(batch, 'blue-branch batch run examples/growth.yaml --out growth');

  function add(name: string, description: string, example: string, settings: SettingName[] = []): Command {
    const command = batch.command(name).description(description);
    addSettingFlags(command, ['redis', 'prefix', ...settings]);
    return addExamples(command, `blue-branch batch ${name} ${example}`);
  }
  const show = (status: BatchStatus, json: unknown): Promise<void> =>
    terminal.write(json ? jsonLine(status) : statusLine(status));

  add('run', 'run a spec into a folder, with a report; run it again to resume', 'growth.yaml --out growth', [
    'threads',
    'memory',
    'sliceMs',
    'width',
  ])
    .argument(...SPEC)
    .option('--out <dir>', 'the result folder')
    .option('--shard <i/n>', 'do share i of n, the same on any machine; i runs from 0 to n-1, or from 1 to n')
    .option('--dry-run', 'check the spec, print the number of runs, and run nothing')
    .option(...JSON_FLAG)
    .action((spec: string, flags: Flags) => run(spec, flags, terminal));

  add('submit', 'send a spec to the cluster, and print its id', `growth.yaml ${REDIS}`, ['sliceMs', 'width'])
    .argument(...SPEC)
    .action(async (spec: string, flags: Flags) =>
      terminal.write(`${await submitBatch(spec, cluster(flags))}\n`),
    );

  add(
    'extend',
    "keep a batch's finished records in a new one that does the rest, and print its id",
    `ID --timeout 60 ${REDIS}`,
    ['sliceMs', 'width'],
  )
    .argument('<id>', 'a batch; it is cancelled if it is still running')
    .argument('[spec]', "a spec with more instances or runs, or higher limits (default: the batch's own)")
    .option('--timeout <seconds>', 'raise the limit of each run to this')
    .action(async (id: string, spec: string | undefined, flags: Flags) =>
      terminal.write(`${await extendBatch(id, { ...cluster(flags), spec })}\n`),
    );

  add('status', "show a batch's counts and runs in progress, and why it is paused", `ID ${REDIS}`)
    .argument(...ID)
    .option(...JSON_FLAG)
    .action(async (id: string, { json, ...flags }: Flags) => {
      const status = await batchStatus(id, cluster(flags));
      await terminal.write(json ? jsonLine(status) : await statusText(status));
    });

  add('wait', 'wait until a batch has ended; Ctrl-C leaves it running', `ID ${REDIS}`)
    .argument(...ID)
    .option(...JSON_FLAG)
    .action(async (id: string, { json, ...flags }: Flags) => {
      const waiting = waitOptions(
        terminal,
        `interrupted; ${id} is still running, and "batch cancel" stops it`,
      );
      const status = await waitForBatch(id, { ...cluster(flags), ...waiting }).catch((error: unknown) => {
        if (error !== terminal.signal.reason) throw error;
      });
      if (!status) return;
      terminal.raise(exitFor(status));
      await show(status, json);
    });

  add('results', "print a batch's records so far, as JSON lines", `ID ${REDIS} > results.jsonl`)
    .argument(...ID)
    .option('--out <dir>', 'write a result folder instead, with the table and the report')
    .option('--json', 'with --out, print the summary as JSON; records always are')
    .action((id: string, flags: Flags) => results(id, flags, terminal));

  add('cancel', 'stop a batch, and keep its records', `ID ${REDIS}`)
    .argument(...ID)
    .option(...JSON_FLAG)
    .action(async (id: string, { json, ...flags }: Flags) =>
      show(await cancelBatch(id, cluster(flags)), json),
    );

  add('delete', 'stop batches, and free all that Redis holds of them', `ID ${REDIS}`)
    .argument('[id...]', 'batches, or single searches that were begun with --redis')
    .option('--finished', 'delete all that have ended instead, fetched or not, and print their ids')
    .action(async (ids: string[], { finished, ...flags }: Flags) => {
      if (ids.length > 0 === Boolean(finished))
        throw new InputError('batch delete takes either ids or --finished');
      if (!finished) return deleteBatch(ids, cluster(flags));
      await terminal.writeAll((await deleteFinishedBatches(cluster(flags))).map((id) => `${id}\n`));
    });

  add('list', "list the cluster's batches and single searches, newest first", REDIS)
    .option(...JSON_FLAG)
    .action(async ({ json, ...flags }: Flags) => {
      for (const status of await listBatches(cluster(flags))) await show(status, json);
    });
}

async function run(spec: string, { json, dryRun, ...flags }: Flags, terminal: Terminal): Promise<void> {
  const options = withEnvironment(flags) as Flags & RunBatchOptions;
  if (dryRun) {
    const size = await checkBatch(spec, { shard: options.shard });
    return terminal.write(json ? jsonLine({ schema: 1, ...size }) : `${runsText(size.total)}\n`);
  }
  const farewell =
    'interrupted; the batch is cancelled, what is finished is kept, and the same command resumes';
  const outcome = await runBatch(spec, { ...options, ...waitOptions(terminal, farewell) });
  if (outcome.status !== 'done' && !terminal.signal.aborted) {
    const cause = outcome.error ? `failed: ${outcome.error}` : 'was cancelled';
    terminal.complain(`the batch ${cause}; the same command resumes`);
  }
  await showOutcome(outcome, json, terminal);
}

async function results(id: string, { json, out, ...flags }: Flags, terminal: Terminal): Promise<void> {
  const sayIfUnfinished = (batch: BatchStatus | BatchOutcome): void => {
    if (batch.done === batch.total) return;
    const state =
      batch.status === 'done' ? 'ran only what its folder lacked' : `is not done (${batch.status})`;
    terminal.complain(`${id} ${state}; there are ${countsText(batch)}`);
  };
  if (typeof out === 'string') {
    const outcome = await saveBatch(id, { ...cluster(flags), out });
    sayIfUnfinished(outcome);
    return showOutcome(outcome, json, terminal);
  }
  await onRun(id, cluster(flags), [], async (coordinator, view, { fullStatus, recordLines }) => {
    for await (const lines of recordLines(coordinator, view)) {
      await terminal.write(`${lines.join('\n')}\n`);
      if (terminal.signal.aborted) return;
    }
    const status = await fullStatus(coordinator, view);
    sayIfUnfinished(status);
    terminal.raise(exitFor(status));
  });
}

function showOutcome(outcome: BatchOutcome, json: unknown, terminal: Terminal): Promise<void> {
  terminal.raise(exitFor(outcome));
  return terminal.write(json ? jsonLine(outcome) : outcomeText(outcome));
}

/** The library checks every value, typed or as text. */
function cluster(flags: Flags): BatchClusterOptions {
  return withEnvironment(flags) as Flags & BatchClusterOptions;
}

function waitOptions(terminal: Terminal, farewell: string): BatchWaitOptions {
  return terminal.waitOptions(farewell, (progress: Progress) => {
    const batch = progress as BatchProgress;
    return batch.total === 1 && batch.secondsLeft ? `${(100 * batch.closed).toFixed(1)}%` : countsText(batch);
  });
}

function jsonLine(value: object): string {
  return `${JSON.stringify(value)}\n`;
}
