/** Records as CSV (RFC 4180), in fixed flat columns. New columns may only be added at the end. */
import { FAMILY_OPTIONS } from '@blue-branch/graph';
import { kindOf, QUESTION_NAMES, questionOf, STEP_FIELDS, TOTAL_FIELDS } from '@blue-branch/search';
import type { AnyRecord } from './record.ts';

type Column = readonly [name: string, value: (record: AnyRecord) => unknown];

const fields = (...names: (keyof AnyRecord)[]): Column[] =>
  names.map((name) => [name, (record) => record[name]]);

const familyOptions = (...names: string[]): Column[] =>
  names.map((name) => [name, (record) => record.familyOptions?.[name]]);

const options = (...names: string[]): Column[] =>
  names.map((name) => [name, (record) => Reflect.get(record.options ?? {}, name)]);

const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

const partialOf = (name: (typeof TOTAL_FIELDS)[number]): Column => [
  `partial${capitalized(name)}`,
  (record) => record.partial?.[name],
];

const FIRST_TOTALS = ['cycles', 'leaves', 'hamiltonianLeaves', 'alternatingCycles'] as const;

/** The columns that have been released, whose order is fixed for good. */
const RELEASED: readonly Column[] = [
  ...fields('id', 'family', 'file', 'cycleFile', 'index', 'n', 'seed'),
  ...familyOptions('degree', 'triangleFree', 'xFree'),
  ['task', questionOf],
  ...fields('method'),
  ...options('start', 'direction', 'maxSteps', 'limit', 'sequential', 'keepEdge', 'avoidEdge'),
  ['searchSeed', (record) => record.options?.seed],
  ...fields('timeout', 'status', 'error', 'solvedBy', 'fallback', 'nodes', 'rotations', 'tasks', 'ms'),
  ...fields(...FIRST_TOTALS),
  ...FIRST_TOTALS.map(partialOf),
  ...(['least', 'most'] as const).flatMap((end): Column[] => [
    [`${end}Steps`, (record) => record.starts?.[end]],
    [`${end}Start`, (record) => record.starts?.[`${end}Start`]?.vertex],
    [`${end}Direction`, (record) => record.starts?.[`${end}Start`]?.direction],
  ]),
  ...fields('length', 'bound', 'difference'),
  ['shardIndex', (record) => (record.shard ?? record.batchShard)?.index],
  ['shardOf', (record) => (record.shard ?? record.batchShard)?.of],
  ...fields('schema', 'version', 'graph', 'firstCycle', 'cycle'),
  ...fields('states', 'reason', 'cpuMs'),
  ...familyOptions('word', 'step', 'rows'),
  ...fields('edges', 'objective', 'steps', 'strip', 'rate', 'command'),
  ...options('perEdge', 'summary', 'property', 'invert', 'strands', 'evaluations'),
  // The column `cycles` holds the total, so the filter's option of that name needs another.
  ['cyclesRange', (record) => Reflect.get(record.options ?? {}, 'cycles')],
  ...fields('graphs', 'undecided', 'stopped', 'total'),
  ...(['least', 'most'] as const).map((end): Column => [`${end}Cycles`, (record) => record[end]?.cycles]),
];

/** After them come the questions' other totals, fields and options. */
const ALL_COLUMNS: readonly Column[] = [
  ...RELEASED,
  ...fields(...STEP_FIELDS, 'path'),
  ...(['least', 'most'] as const).map((end): Column => [`${end}Paths`, (record) => record[end]?.paths]),
  ['pathsRange', (record) => Reflect.get(record.options ?? {}, 'paths')],
  ...familyOptions(...Object.keys(FAMILY_OPTIONS)),
  ...questionColumns(),
];
const COLUMNS = ALL_COLUMNS.filter(([name], at, all) => all.findIndex(([other]) => other === name) === at);

function questionColumns(): Column[] {
  const kinds = QUESTION_NAMES.map(kindOf);
  const rules = kinds.flatMap((kind) =>
    Object.entries(kind.options).filter(([name, { notInSpec }]) => !notInSpec && name !== 'echo'),
  );
  return [
    ...fields(...TOTAL_FIELDS),
    ...TOTAL_FIELDS.map(partialOf),
    ...kinds
      .flatMap(({ columns = [] }) => columns)
      .map((name): Column => [name, (record) => Reflect.get(record, name)]),
    ...options(...rules.map(([name]) => name)),
  ];
}

/** The header line, with its line end. */
export function csvHeader(): string {
  return `${COLUMNS.map(([name]) => name).join(',')}\n`;
}

/** A record's line, with its line end. What the record lacks is left empty. */
export function csvRow(record: AnyRecord): string {
  return `${COLUMNS.map(([, value]) => cell(value(record))).join(',')}\n`;
}

function cell(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const text = Array.isArray(value) ? value.join(' ') : String(value);
  // A spreadsheet would run such text as a formula, quoted or not. A leading apostrophe keeps it text.
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
