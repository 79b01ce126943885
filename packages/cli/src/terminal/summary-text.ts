/** A summary of counts as a table for a person. */
import { type CountSummary, countIn, type ExtremeGraphs } from '@blue-branch/experiments/census';
import { countedPlainly } from '@blue-branch/graph';
import { printable } from './printer.ts';

export function summaryText(summary: CountSummary): string {
  const { status, shard, options, graphs, undecided, stopped, total, histogram, least, most } = summary;
  const noun = options?.path ? 'path' : 'cycle';
  const rows = [[`${noun}s`, 'graphs'], ...histogram.map((row) => row.map(String))];
  if (stopped) rows.push([`${options?.limit} or more`, String(stopped)]);
  if (undecided) rows.push(['undecided', String(undecided)]);
  const widths = [0, 1].map((column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  const counted = graphs - undecided - (stopped ?? 0);
  const all = countedPlainly(total, `Hamiltonian ${noun}`);
  const lines = [
    ...rows.map((row) => row.map((cell, column) => cell.padStart(widths[column])).join('  ')),
    `${countedPlainly(graphs, 'graph')}, ${all}${counted < graphs ? ` in the ${counted} counted in full` : ''}`,
    ...extremeLines('least above 0', least, noun),
    ...extremeLines('most', most, noun),
  ];
  if (undecided) lines.push('the least and the most are not known while a graph is undecided');
  if (shard) lines.push(`this is shard ${shard.index}/${shard.of}; merge reads the --json form`);
  if (status === 'cancelled') lines.push('cancelled before the end of the input');
  return `${lines.join('\n')}\n`;
}

function extremeLines(name: string, extreme: ExtremeGraphs | null, noun: string): string[] {
  if (!extreme) return [];
  const { graphs, examples } = extreme;
  const heading = `${name}: ${countedPlainly(countIn(extreme), noun)}, in ${countedPlainly(graphs, 'graph')}`;
  const isSample = examples.length > 0 && examples.length < graphs;
  return [`${heading}${isSample ? ', such as' : ''}`, ...examples.map((graph) => `  ${printable(graph)}`)];
}
