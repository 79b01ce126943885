/** What each field of a stored record may hold. Checked by hand, since a report reads a million of them. */
import {
  kindOf,
  QUESTION_NAMES,
  RESULT_SCHEMA,
  STEP_FIELDS,
  type Status,
  TOTAL_FIELDS,
} from '@blue-branch/search';
import type { AnyRecord } from './record.ts';

type Check = (value: unknown) => boolean;

const MOST_SHARDS = 1_000_000;
const SUMMARY_FIELDS = ['graphs', 'undecided', 'total', 'least', 'most'];

export const STATUSES: readonly Status[] = [
  'found',
  'unique',
  'counted',
  'not-hamiltonian',
  'not-traceable',
  'stopped',
  'shard',
  'passed',
  'rejected',
  'incomplete',
  'timeout',
  'cancelled',
  'failed',
  'invalid',
];

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const isText: Check = (value) => typeof value === 'string';
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isAmount: Check = (value) => Number.isFinite(value) && (value as number) >= 0;
const isTotal: Check = (value) => isCount(value) || (typeof value === 'string' && /^\d+$/.test(value));
const among =
  (choices: readonly unknown[]): Check =>
  (value) =>
    choices.includes(value);

function isShard(value: unknown): value is Record<string, unknown> {
  if (!isObject(value) || !isCount(value.index) || !isCount(value.of)) return false;
  return value.index < value.of && value.of <= MOST_SHARDS && isText(value.input);
}

const isBar: Check = (value) => Array.isArray(value) && isTotal(value[0]) && isCount(value[1]);
const isExtreme: Check = (value) =>
  value === null ||
  (isObject(value) &&
    isTotal(value.cycles ?? value.paths) &&
    Array.isArray(value.examples) &&
    value.examples.every(isText));

const CHECKS = new Map<string, Check>(
  Object.entries({
    schema: (value) => value === RESULT_SCHEMA,
    status: among(STATUSES),
    task: among(QUESTION_NAMES),
    method: among(QUESTION_NAMES.flatMap((name) => kindOf(name).methods ?? [])),
    index: isCount,
    n: isCount,
    ...Object.fromEntries(STEP_FIELDS.map((field) => [field, isCount])),
    tasks: isCount,
    seed: isCount,
    ms: isAmount,
    cpuMs: isAmount,
    timeout: isAmount,
    ...Object.fromEntries(TOTAL_FIELDS.map((field) => [field, isTotal])),
    id: isText,
    family: isText,
    file: isText,
    cycleFile: isText,
    graph: isText,
    objective: isText,
    command: isText,
    strip: isText,
    steps: isCount,
    rate: isAmount,
    measured: (value) =>
      Array.isArray(value) && value.every((pair) => Array.isArray(pair) && pair.every(isCount)),
    reason: isText,
    unproved: isText,
    notice: isText,
    options: isObject,
    familyOptions: isObject,
    difference: Array.isArray,
    edges: (value) => Array.isArray(value) && value.every((edge) => Array.isArray(edge) && isTotal(edge[2])),
    cycle: Array.isArray,
    path: Array.isArray,
    firstCycle: Array.isArray,
    starts: (value) => isObject(value) && isCount(value.most),
    partial: (value) => isObject(value) && TOTAL_FIELDS.every((field) => isTotal(value[field] ?? 0)),
    shard: isShard,
    graphs: isCount,
    undecided: isCount,
    stopped: isCount,
    histogram: (value) => Array.isArray(value) && value.every(isBar),
    least: isExtreme,
    most: isExtreme,
    partOf: (value) => isObject(value) && isText(value.batch) && isCount(value.runs),
    batchShard: (value) => isShard(value) && isCount(value.runs) && isCount(value.total),
  } satisfies Partial<Record<keyof AnyRecord, Check>>),
);

/** The first field that is missing or malformed. Unknown fields are allowed: a later release may add some. */
export function faultyField(record: Record<string, unknown>): string | undefined {
  if (record.schema === undefined) return 'schema';
  if (record.status === undefined) return 'status';
  if (record.index === undefined) return 'index';
  if (record.batchShard !== undefined && record.id === undefined) return 'id';
  if (record.status === 'shard' && record.shard === undefined) return 'shard';
  if (record.status === 'shard' && record.partial === undefined) return 'partial';
  const lacking =
    record.histogram === undefined ? undefined : SUMMARY_FIELDS.find((field) => !(field in record));
  if (lacking) return lacking;
  for (const field in record) if (CHECKS.get(field)?.(record[field]) === false) return field;
  return undefined;
}
