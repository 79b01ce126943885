/** A few numbers for each of a batch's records: enough to filter and sort them without reading them again. */
import {
  type AnyRecord,
  familyWords,
  isCutOff,
  optionsName,
  questionName,
  stepsTaken,
} from '@blue-branch/experiments';
import { kindOf, TOTAL_FIELDS } from '@blue-branch/search';

export const FACETS = ['status', 'source', 'question', 'options', 'fallback', 'n'] as const;
export type Facet = (typeof FACETS)[number];
type Facets = Readonly<Record<Facet, string>>;

export const ORDERS = ['instance', 'question', 'answer', 'status', 'n', 'steps', 'ms'] as const;
export type Order = (typeof ORDERS)[number];

/** The facets that a record must have. `sort` is an order, with a minus before it for the largest first. */
export type Query = Partial<Facets & { readonly sort: string }>;

const compareText = new Intl.Collator('en', { numeric: true }).compare;

/** The parameters of an address that make a query. Empty ones and an unknown order are left out. */
export function queryOf(parameters: Readonly<Record<string, string>>): Query {
  const names = orderIn(parameters.sort) ? [...FACETS, 'sort'] : FACETS;
  return Object.fromEntries(names.filter((name) => parameters[name]).map((name) => [name, parameters[name]]));
}

export class RecordIndex {
  /** Records with equal facets form a group. These are the groups' facets, and their numbers by a key. */
  readonly #groups: Facets[] = [];
  readonly #groupNumbers = new Map<string, number>();
  /** By position: the record's group, its seed or its graph's place in the file, its answer, steps and time. */
  readonly #groupAt: number[] = [];
  readonly #instanceAt: number[] = [];
  readonly #answerAt: number[] = [];
  readonly #stepsAt: number[] = [];
  readonly #msAt: number[] = [];

  get size(): number {
    return this.#groupAt.length;
  }

  /** Without a record, as for one that Redis has freed, the position is taken but no query finds it. */
  add(record: AnyRecord | undefined): void {
    this.#groupAt.push(record ? this.#groupOf(facetsOf(record)) : -1);
    this.#instanceAt.push(record?.seed ?? record?.index ?? -1);
    this.#answerAt.push(record ? answerKey(record) : -1);
    this.#stepsAt.push((record && stepsOf(record)) ?? -1);
    this.#msAt.push(record?.cpuMs ?? record?.ms ?? -1);
  }

  /** The values of a facet that have been seen, in order. */
  choices(facet: Facet): string[] {
    return [...new Set(this.#groups.map((group) => group[facet]))].filter(Boolean).sort(compareText);
  }

  /** How many records from position `from` on pass the query, and the positions of `count` of them after the first `skip`. */
  select(query: Query, skip: number, count: number, from = 0): { matches: number; positions: number[] } {
    const passes = this.#groups.map((group) =>
      FACETS.every((facet) => (query[facet] ?? group[facet]) === group[facet]),
    );
    const passing: number[] = [];
    for (let position = from; position < this.size; position++) {
      if (passes[this.#groupAt[position]]) passing.push(position);
    }
    const order = orderIn(query.sort);
    if (!order) return { matches: passing.length, positions: passing.slice(skip, skip + count) };
    const [keyAt, sign] = [this.#keysOf(order), query.sort === order ? 1 : -1];
    const keys = new Float64Array(passing.length).map((_, at) => sign * keyAt(passing[at]));
    return { matches: passing.length, positions: ranked(keys, skip, count).map((at) => passing[at]) };
  }

  #groupOf(facets: Facets): number {
    const key = FACETS.map((facet) => facets[facet]).join('\n');
    if (!this.#groupNumbers.has(key)) this.#groupNumbers.set(key, this.#groups.push(facets) - 1);
    return this.#groupNumbers.get(key) ?? 0;
  }

  /** Gives each position a number that sorts as its record does. */
  #keysOf(order: Order): (position: number) => number {
    if (order === 'answer') return (position) => this.#answerAt[position];
    if (order === 'steps') return (position) => this.#stepsAt[position];
    if (order === 'ms') return (position) => this.#msAt[position];
    const texts = this.#groups.map((group) =>
      order === 'instance'
        ? group.source
        : order === 'question'
          ? `${group.question} ${group.options}`
          : group[order],
    );
    const ranks = new Map([...new Set(texts)].sort(compareText).map((text, rank) => [text, rank]));
    const groupRanks = texts.map((text) => ranks.get(text) ?? 0);
    // The fraction orders the instances of one family or file. It rises with their number, and stays below 1.
    const within = (position: number): number =>
      order === 'instance' ? Math.log1p(this.#instanceAt[position]) / 64 : 0;
    return (position) => groupRanks[this.#groupAt[position]] + within(position);
  }
}

/** The steps that a list shows. A hunt's are those of its find, so one that was cut off has none. */
export function stepsOf(record: AnyRecord): number | undefined {
  if (record.task && kindOf(record.task).invents) return record.steps;
  return record.nodes === undefined ? undefined : stepsTaken(record);
}

/** A number sorts as itself, "yes" as 1 and "no" as 0. A run with no answer comes below them all. */
function answerKey(record: AnyRecord): number {
  if (isCutOff(record) || record.error !== undefined) return -1;
  const total =
    record.total ??
    TOTAL_FIELDS.map((name) => record[name] ?? record.partial?.[name]).find((one) => one !== undefined);
  // A total is text from 2^53 on, and may be too large for any number. Its length decides first, then its digits.
  if (typeof total === 'string') return 2 ** 53 * (total.length + Number(`0.${total}`));
  return (
    total ?? record.length ?? record.steps ?? Number(record.status === 'found' || record.status === 'passed')
  );
}

function orderIn(sort: string | undefined): Order | undefined {
  return ORDERS.find((order) => sort === order || sort === `-${order}`);
}

function facetsOf(record: AnyRecord): Facets {
  const { status, family, file, fallback, n } = record;
  return {
    status,
    source: family ?? file ?? 'input',
    question: questionName(record),
    options: [...familyWords(record), optionsName(record)].join(' ').trim() || 'none',
    fallback: fallback === undefined ? '' : fallback ? 'yes' : 'no',
    n: String(n ?? ''),
  };
}

/**
 * The indices of `count` keys after the smallest `skip`, with equal keys in the order of their indices. Sorting a
 * million indices with a comparison would hold up the server, so the keys alone are sorted, to find the page's bounds.
 */
function ranked(keys: Float64Array, skip: number, count: number): number[] {
  const sorted = keys.toSorted();
  const end = Math.min(skip + count, keys.length);
  if (skip >= end) return [];
  const [least, most] = [sorted[skip], sorted[end - 1]];
  let leastToSkip = skip - sorted.indexOf(least);
  let mostToTake = end - Math.max(skip, sorted.indexOf(most));
  const chosen: number[] = [];
  for (let at = 0; at < keys.length; at++) {
    if (keys[at] < least || keys[at] > most || (keys[at] === least && leastToSkip-- > 0)) continue;
    if (keys[at] < most || mostToTake-- > 0) chosen.push(at);
  }
  return chosen.sort((one, other) => keys[one] - keys[other]);
}
