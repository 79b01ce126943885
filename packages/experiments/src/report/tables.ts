/** The report's tables, as HTML. */
import { counted, grouped } from '@blue-branch/graph';
import { TOTAL_FIELDS, TOTAL_HEADINGS } from '@blue-branch/search';
import { isCutOff } from '../record.ts';
import { STATUSES } from '../record-fields.ts';
import { decimal, escapeMarkup } from './markup.ts';
import type { ListedRun } from './shortlist.ts';
import type { Quartiles } from './statistics.ts';
import type { Cell } from './summary.ts';
import type { Sweep } from './sweeps.ts';

type Value = number | bigint | string | undefined;
type Column = readonly [heading: string, value: (cell: Cell) => Value];

const quartile =
  (name: keyof Quartiles) =>
  (cell: Cell): Value => {
    const quantile = cell.steps.quartiles()?.[name];
    return quantile && atLeast(quantile.value, quantile.censored);
  };

function medianTime(cell: Cell): Value {
  const median = cell.micros.quartiles()?.median;
  return median && atLeast(decimal(median.value / 1000, 3), median.censored);
}

const COLUMNS: readonly Column[] = [
  ['runs', (cell) => cell.runs],
  ...STATUSES.map((status): Column => [status, (cell) => cell.statuses[status]]),
  ['steps, lower quartile', quartile('lower')],
  ['steps, median', quartile('median')],
  ['steps, upper quartile', quartile('upper')],
  ['ms, median', medianTime],
  ['fallbacks', (cell) => (cell.decided > 0 ? cell.fallbacks : undefined)],
  ...TOTAL_FIELDS.map((name): Column => [TOTAL_HEADINGS[name], (cell) => cell.sums[name]]),
  ['runs with no Hamiltonian leaf', (cell) => cell.withoutHamiltonianLeaf],
  ['rotations', (cell) => cell.sums.rotations],
  ['most rotations', (cell) => cell.mostRotations && atLeast(cell.mostRotations, cell.cutOff > 0)],
];

/** A row for each value of the variable, with only the columns that this sweep fills. */
export function runsTable({ variable, points: cells }: Sweep<Cell>): string {
  const columns = COLUMNS.filter(([, value]) => cells.some(([, cell]) => value(cell) !== undefined));
  const headings = [escapeMarkup(variable), ...columns.map(([heading]) => heading)].map(
    (heading) => `<th scope="col">${heading}</th>`,
  );
  const rows = cells.map(([n, cell]) => {
    const values = [n || undefined, ...columns.map(([, value]) => value(cell))];
    // On paper a table cannot scroll, so numbers from a billion may break after a comma.
    const texts = values.map(shown).map((text) => (text.length > 12 ? text.replaceAll(',', ',<wbr>') : text));
    return `<tr>${texts.map((text) => `<td>${text}</td>`).join('')}</tr>`;
  });
  return `<div class="wide" tabindex="0"><table><thead><tr>${headings.join('')}</tr></thead>
<tbody>${rows.join('\n')}</tbody></table></div>`;
}

/** Each run with its work and its command. */
export function runList(runs: readonly ListedRun[]): string {
  const items = runs.map((run) => {
    const { n, steps, ms, status, command, caveat } = run;
    const work = [steps !== undefined && counted(steps, 'step'), ms !== undefined && `${decimal(ms, 3)} ms`];
    const spent = work.filter(Boolean).join(' and ');
    return `<li>n = ${shown(n)}: ${status}${spent && ` ${isCutOff(run) ? 'after' : 'in'} ${spent}`}${caveat ? `. ${caveat}` : ''}${code(command)}</li>`;
  });
  return `<ol>${items.join('\n')}</ol>`;
}

/** For a long list: at each size, the instances' seeds or positions in their file, and the command of the first. */
export function instanceList(runs: readonly ListedRun[]): string {
  const items = [...new Set(runs.map(({ n }) => n))].map((size) => {
    const own = runs.filter(({ n }) => n === size);
    const noun = `${own[0].seed === undefined ? 'position' : 'seed'}${own.length > 1 ? 's' : ''}`;
    const numbers = own.map(({ seed, index }) => seed ?? index).join(', ');
    return `<li>n = ${shown(size)}: ${noun} ${numbers}${code(own[0].command)}</li>`;
  });
  return `<ul>${items.join('\n')}</ul>`;
}

/** The spans let a line break between words, but not at the hyphens in them. */
function code(command: string): string {
  const words = command.split(' ').map((word) => `<span>${escapeMarkup(word)}</span>`);
  return `<code>${words.join(' ')}</code>`;
}

function atLeast(value: Value, censored: boolean): string {
  return `${censored ? '≥ ' : ''}${shown(value)}`;
}

function shown(value: Value): string {
  if (value === undefined) return '–';
  if (typeof value === 'string') return value;
  // A median of an even number of runs may end in a half.
  return typeof value === 'number' && value % 1 ? decimal(value, 17) : grouped(value);
}
