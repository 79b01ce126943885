/** report and merge. */
import { renderResult } from '@blue-branch/engine';
import { isCountSummary } from '@blue-branch/experiments/census';
import type { Command } from 'commander';
import { rendererFor, styleOf } from '../terminal/printer.ts';
import { summaryText } from '../terminal/summary-text.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { addExamples } from './flags.ts';

export function addReportCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('report')
    .description('write an HTML report of results, with each figure as SVG beside it')
    .argument('<results...>', 'JSON lines from a batch, from its shards, or from --json')
    .requiredOption('--out <file>', 'the HTML file to write')
    .option('--title <text>', "the report's heading");
  addExamples(command, 'blue-branch report growth/results.jsonl --out growth.html');
  command.action(async (files: string[], { out, title }: { out: string; title?: string }) => {
    const { writeReport } = await import('@blue-branch/experiments');
    const written = await writeReport(files, out, { title, warn: (warning) => terminal.complain(warning) });
    await terminal.writeAll(written.map((path) => `${path}\n`));
  });
}

export function addMergeCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('merge')
    .description(
      "join the results of --shard runs or add up summaries, and name any shard that is missing, repeated or another input's",
    )
    .argument('<results...>', "the shards' JSON lines")
    .option('--json', "one JSON object a line, as a batch's records always are");
  addExamples(command, 'blue-branch merge shard-*.jsonl --json');
  command.action(async (files: string[], { json = false }: { json?: boolean }) => {
    const { mergeShards } = await import('@blue-branch/experiments');
    const [asked, asJson] = [json, true].map((form) => rendererFor(styleOf(form)));
    async function* lines(): AsyncGenerator<string> {
      for await (const result of mergeShards(files, (warning) => terminal.complain(warning))) {
        // A batch's record is told from the next by fields that the short text leaves out.
        const rendered = renderResult(result.id === undefined ? asked : asJson, result);
        await terminal.print({ ...rendered, text: '' });
        yield isCountSummary(result) && !json && result.id === undefined
          ? summaryText(result)
          : rendered.text;
      }
    }
    await terminal.writeAll(lines());
  });
}
