/** The report's tables, as HTML. */
import { TOTAL_FIELDS, TOTAL_HEADINGS } from '@blue-branch/search';
import { STATUSES } from '../record-fields.ts';
import { escapeMarkup } from './markup.ts';
import type { Quartiles } from './statistics.ts';
import type { Cell, HardRun, Series } from './summary.ts';

type Value = number | bigint | string | undefined;
type Column = readonly [heading: string, value: (cell: Cell) => Value];

const quartile =
  (name: keyof Quartiles) =>
  (cell: Cell): Value => {
    const quantile = cell.steps.quartiles()?.[name];
    return quantile && atLeast(quantile.value, quantile.censored);
  };

const COLUMNS: readonly Column[] = [
  ['runs', (cell) => cell.runs],
  ...STATUSES.map((status): Column => [status, (cell) => cell.statuses[status]]),
  ['steps, lower quartile', quartile('lower')],
  ['steps, median', quartile('median')],
  ['steps, upper quartile', quartile('upper')],
  ['fallbacks', (cell) => (cell.decided > 0 ? cell.fallbacks : undefined)],
  ...TOTAL_FIELDS.map((name): Column => [TOTAL_HEADINGS[name], (cell) => cell.sums[name]]),
  ['runs with no Hamiltonian leaf', (cell) => cell.withoutHamiltonianLeaf],
  ['rotations', (cell) => cell.sums.rotations],
  ['most rotations', (cell) => cell.mostRotations],
];

/** A row for each size, with only the columns that this series fills. */
export function runsTable(series: Series): string {
  const cells = series.cells();
  const columns = COLUMNS.filter(([, value]) => cells.some(([, cell]) => value(cell) !== undefined));
  const headings = ['n', ...columns.map(([heading]) => heading)].map(
    (heading) => `<th scope="col">${heading}</th>`,
  );
  const rows = cells.map(([n, cell]) => {
    const values = [n || undefined, ...columns.map(([, value]) => value(cell))];
    return `<tr>${values.map((value) => `<td>${shown(value)}</td>`).join('')}</tr>`;
  });
  return `<div class="wide" tabindex="0"><table><thead><tr>${headings.join('')}</tr></thead>
<tbody>${rows.join('\n')}</tbody></table></div>`;
}

export function hardestList(runs: HardRun[]): string {
  const items = runs.map(({ n, steps, censored, status, command }) => {
    const facts = `${atLeast(steps, censored)} steps at n = ${shown(n)}, ${status}`;
    return `<li>${facts}<code>${escapeMarkup(command)}</code></li>`;
  });
  return `<ol>${items.join('\n')}</ol>`;
}

function atLeast(value: number, censored: boolean): string {
  return `${censored ? '≥ ' : ''}${shown(value)}`;
}

function shown(value: Value): string {
  if (value === undefined) return '–';
  return typeof value === 'string' ? value : value.toLocaleString('en');
}
