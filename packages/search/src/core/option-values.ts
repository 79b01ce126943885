/** Reads the values of options, typed or as text. Each parser throws an InputError that says what is expected. */
import { InputError, type Label } from '@blue-branch/graph';
import type { LabelledEdge, Shard } from './question.ts';

const MAX_SHARDS = 10_000;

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

/** Parses one value, and blames the named option if that fails. */
export function parseOption<Value>(name: string, value: unknown, parse: (value: unknown) => Value): Value {
  try {
    return parse(value);
  } catch (error) {
    throw error instanceof InputError ? new OptionError(name, error.message) : error;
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
export function label(value: unknown): Label {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (typeof value !== 'string' || value === '') throw expected("a vertex's label", value);
  return /^(0|[1-9]\d{0,14})$/.test(value) ? Number(value) : value;
}

/** One edge or a list of them, each as "u,v" or as a pair. */
export function edges(value: unknown): LabelledEdge[] {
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
