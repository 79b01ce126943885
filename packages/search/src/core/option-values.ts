/** The options that shape a question, declared once for the command line, the library and batch specs. */
import { InputError, type Label } from '@blue-branch/graph';
import type { Direction } from './kernel.ts';

export const TASKS = ['solve', 'count', 'tree', 'long-cycle'] as const;
export type TaskName = (typeof TASKS)[number];

export const METHODS = ['auto', 'paper', 'branch', 'lollipop'] as const;
export type Method = (typeof METHODS)[number];

/** An edge, by the labels of its ends. */
export type LabelledEdge = readonly [Label, Label];

/** Share `index`, from 0, of `of` shares. */
export interface Shard {
  readonly index: number;
  readonly of: number;
}

/** What is asked about an instance, with every option checked. */
export interface Question {
  readonly task: TaskName;
  readonly method?: Method;
  readonly start?: Label;
  readonly direction?: Direction;
  readonly keepEdge?: readonly LabelledEdge[];
  readonly avoidEdge?: readonly LabelledEdge[];
  readonly seed?: number;
  readonly maxSteps?: number;
  readonly limit?: number;
  readonly sequential?: boolean;
  readonly shard?: Shard;
  readonly list?: boolean;
  readonly echo?: boolean;
}

export type OptionName = Exclude<keyof Question, 'task'>;

export interface OptionRule<Value = unknown> {
  readonly tasks: readonly TaskName[];
  /** What the help shows as its value. A switch has none. */
  readonly value?: string;
  readonly help: string;
  /** On the command line it may be given several times. */
  readonly repeatable?: boolean;
  /** Whether a batch spec's run may have it. */
  readonly inSpec: boolean;
  /** Takes the value typed or as text. Throws an InputError that says what is expected. */
  readonly parse: (value: unknown) => Value;
}

/** An option that cannot be used. Each front end spells the option's name in its own way. */
export class OptionError extends InputError {
  readonly option: string;
  readonly reason: string;

  constructor(option: string, reason: string) {
    super(`${option} ${reason}`);
    this.option = option;
    this.reason = reason;
  }
}

/** An option's name on the command line. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

const MAX_SHARDS = 10_000;
const SEARCHES = ['solve', 'count', 'tree'] as const;

export const OPTIONS: { readonly [Name in OptionName]-?: OptionRule<Question[Name]> } = {
  method: {
    tasks: ['solve'],
    value: 'name',
    help: `${METHODS.join(', ')} (default: auto)`,
    inSpec: true,
    parse: oneOf(METHODS),
  },
  start: {
    tasks: ['solve', 'tree'],
    value: 'vertex|all',
    help: 'where lollipop, paper and tree start; "all" tries every vertex in both directions',
    inSpec: true,
    parse: label,
  },
  direction: {
    tasks: ['solve', 'tree'],
    value: 'forward|backward',
    help: 'the C0 edge at the start that lollipop keeps, or that paper and tree colour red',
    inSpec: true,
    parse: oneOf(['forward', 'backward'] as const),
  },
  keepEdge: {
    tasks: ['solve', 'count'],
    value: 'u,v',
    help: 'only cycles with this edge (solve: one edge of C0; count: repeatable)',
    repeatable: true,
    inSpec: true,
    parse: edges,
  },
  avoidEdge: {
    tasks: ['count'],
    value: 'u,v',
    help: 'only cycles without this edge (repeatable)',
    repeatable: true,
    inSpec: true,
    parse: edges,
  },
  seed: {
    tasks: ['solve', 'tree'],
    value: 'number',
    help: 'seeds the search for a first cycle in a graph that comes without one (default: 0)',
    inSpec: true,
    parse: wholeNumber(0),
  },
  maxSteps: {
    tasks: SEARCHES,
    value: 'steps',
    help: 'time out after this many branchings and rotations, the same on any machine; implies sequential',
    inSpec: true,
    parse: wholeNumber(0),
  },
  limit: {
    tasks: ['count'],
    value: 'cycles',
    help: 'stop at this many cycles',
    inSpec: true,
    parse: wholeNumber(1),
  },
  sequential: {
    tasks: SEARCHES,
    help: 'search each instance as one thread would, so that its step counts repeat exactly',
    inSpec: true,
    parse: yesOrNo,
  },
  shard: {
    tasks: ['count', 'tree'],
    value: 'i/n',
    help: 'do share i of n, the same on any machine; i runs from 0 to n-1, or from 1 to n',
    inSpec: false,
    parse: parseShard,
  },
  list: { tasks: ['count'], help: 'print every Hamiltonian cycle', inSpec: false, parse: yesOrNo },
  echo: { tasks: TASKS, help: 'put the graph in each result', inSpec: true, parse: yesOrNo },
};

/** Checks the given options against the task and each other. Keys that are not options are not read. */
export function makeQuestion(
  task: TaskName,
  given: Readonly<Partial<Record<OptionName, unknown>>>,
): Question {
  const parsed: Partial<Record<OptionName, unknown>> = task === 'solve' ? { method: 'auto' } : {};
  for (const name of Object.keys(OPTIONS) as OptionName[]) {
    if (given[name] === undefined) continue;
    if (!OPTIONS[name].tasks.includes(task)) throw new OptionError(name, `does not apply to ${task}`);
    const value = parseOption<unknown>(name, given[name], OPTIONS[name].parse);
    const isOff = value === false || (Array.isArray(value) && value.length === 0);
    if (!isOff) parsed[name] = value;
  }
  const question = { task, ...parsed } as Question;
  checkCombination(question);
  return question;
}

/** Parses one value, and blames the named option if that fails. */
export function parseOption<Value>(name: string, value: unknown, parse: (value: unknown) => Value): Value {
  try {
    return parse(value);
  } catch (error) {
    throw error instanceof InputError ? new OptionError(name, error.message) : error;
  }
}

function checkCombination({ task, method, start, direction, keepEdge, shard, limit }: Question): void {
  const placed = start !== undefined ? 'start' : direction && 'direction';
  if (placed && (method === 'auto' || method === 'branch')) {
    throw new OptionError(placed, `needs method lollipop or paper, not ${method}`);
  }
  if (placed && keepEdge)
    throw new OptionError(placed, 'is fixed by the kept edge: give only one of the two');
  if (start === 'all' && direction) throw new OptionError('direction', 'cannot narrow start "all"');
  if (start === 'all' && shard) throw new OptionError('shard', 'cannot divide start "all"');
  if (limit && shard) throw new OptionError('limit', 'cannot be shared between shards');
  if (task === 'solve' && keepEdge && keepEdge.length > 1) {
    throw new OptionError('keepEdge', 'takes one edge for solve: with two there may be no second cycle');
  }
}

function expected(what: string, value: unknown): InputError {
  return new InputError(
    `must be ${what}, not ${typeof value === 'object' || typeof value === 'string' ? JSON.stringify(value) : String(value)}`,
  );
}

export function oneOf<Choice extends string>(choices: readonly Choice[]): (value: unknown) => Choice {
  return (value) => {
    const choice = choices.find((candidate) => candidate === value);
    if (choice === undefined) throw expected(`one of ${choices.join(', ')}`, value);
    return choice;
  };
}

function asNumber(value: unknown): number {
  if (typeof value === 'string' && value.trim() !== '') return Number(value);
  return typeof value === 'number' ? value : Number.NaN;
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (value: unknown) => number {
  return (value) => {
    const number = asNumber(value);
    if (Number.isInteger(number) && number >= least && number <= most) return number;
    const upper = most === Number.MAX_SAFE_INTEGER ? '2^53 - 1' : most;
    throw expected(`a whole number from ${least} to ${upper}`, value);
  };
}

export function positiveNumber(value: unknown): number {
  const number = asNumber(value);
  if (Number.isFinite(number) && number > 0) return number;
  throw expected('a number above 0', value);
}

export function yesOrNo(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw expected('true or false', value);
}

/** Text that spells a whole number becomes that number, so that each label has one spelling. */
function label(value: unknown): Label {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (typeof value !== 'string' || value === '') throw expected("a vertex's label", value);
  return /^(0|[1-9]\d{0,14})$/.test(value) ? Number(value) : value;
}

/** One edge or a list of them, each as "u,v" or as a pair. */
function edges(value: unknown): LabelledEdge[] {
  const isEdge = (item: unknown): boolean => Array.isArray(item) || String(item).includes(',');
  const list: unknown[] = Array.isArray(value) && value.every(isEdge) ? value : [value];
  return list.map((item) => {
    const ends: unknown = typeof item === 'string' ? item.split(',').map((end) => end.trim()) : item;
    if (!Array.isArray(ends) || ends.length !== 2) throw expected('two labels, as in 0,1', item);
    return [label(ends[0]), label(ends[1])];
  });
}

/** Share n of n is share 0, so that numbering from 0 (as nauty does) and from 1 both cover the work. */
export function parseShard(value: unknown): Shard {
  const parsed = typeof value === 'object' && value !== null && 'index' in value && 'of' in value;
  const match = /^(\d+)\/(\d+)$/.exec(parsed ? `${value.index}/${value.of}` : String(value));
  const [index, of] = [Number(match?.[1]), Number(match?.[2])];
  if (of >= 1 && of <= MAX_SHARDS && index <= of) return { index: index % of, of };
  throw expected(`i/n with i at most n, and n from 1 to ${MAX_SHARDS}`, value);
}
