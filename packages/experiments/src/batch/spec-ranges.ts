/** The lists and ranges of a spec: a family's options, its sizes and its seeds. */
import {
  checkFamily,
  checkFamilyOptions,
  FAMILY_OPTIONS,
  type Family,
  type FamilyOptions,
  grouped,
  InputError,
  MAX_VERTICES,
  sizesOfFamily,
} from '@blue-branch/graph';
import { wholeNumber } from '@blue-branch/search';
import type { Seeds } from './batch-builder.ts';
import type { Field } from './spec-field.ts';

const MAX_VALUES = 10_000;

/** Gives the values that may be chosen, from the first number up or down to the second. */
type Between = (first: number, last: number) => Iterable<number>;

/** Every combination of the values that an entry gives its family's options. */
export function familyOptionsIn(entry: Field, family: Family): (FamilyOptions | undefined)[] {
  let combinations: (FamilyOptions | undefined)[] = [undefined];
  for (const [name, { range }] of Object.entries(FAMILY_OPTIONS)) {
    const field = entry.at(name);
    const values =
      field.isMap && range
        ? rangeIn(field, range, 'values', stepping).map((value) => ({ place: field, value }))
        : field.oneOrMore().map((place) => ({ place, value: place.value }));
    for (const { place, value } of values) place.blaming(() => checkFamilyOptions(family, { [name]: value }));
    if (combinations.length * values.length > MAX_VALUES)
      throw field.fault(`the options of one entry may have ${grouped(MAX_VALUES)} combinations`);
    // A switch that is off is left out, so that it changes no id.
    combinations = combinations.flatMap((others) =>
      values.map(({ value }) =>
        value === undefined || value === false ? others : { ...others, [name]: value },
      ),
    );
  }
  return combinations;
}

export function sizesIn(field: Field, family: Family, options: FamilyOptions = {}): number[] {
  const checked = (place: Field, n: number): number => {
    place.blaming(() => checkFamily(family, n, options));
    return n;
  };
  if (!field.isMap)
    return field.oneOrMore().map((item) => checked(item, item.required(wholeNumber(1, MAX_VERTICES))));
  function* between(first: number, last: number): Generator<number> {
    // Stored specs must go on naming the same runs, and `regular` had no odd sizes when they were written.
    for (const n of sizesOfFamily(family, options, first, last))
      if (family !== 'regular' || n % 2 === 0) yield n;
  }
  return rangeIn(field, [1, MAX_VERTICES], 'sizes', between).map((n) => checked(field, n));
}

/** With neither a step nor a factor, a range is all that `between` has in it. */
function rangeIn(
  field: Field,
  [least, most]: readonly [number, number],
  noun: string,
  between: Between,
): number[] {
  field.allow(['from', 'to', 'step', 'factor']);
  const from = field.at('from').required(wholeNumber(least, most));
  const to = field.at('to').required(wholeNumber(from, most));
  const step = field.at('step').optional(wholeNumber(1, most));
  const factor = field.at('factor').optional(aboveOne);
  if (step && factor) throw field.at('factor').fault('cannot go with step; give one of the two');
  const values: number[] = [];
  field.blaming(() => {
    const range = factor
      ? multiplying(from, to, factor, between)
      : step
        ? stepping(from, to, step)
        : between(from, to);
    for (const value of range) {
      if (values.push(value) <= MAX_VALUES) continue;
      throw new InputError(
        `a range may have ${MAX_VALUES} ${noun}; give it a larger ${factor ? 'factor' : 'step'}`,
      );
    }
  });
  // If a family has no size in the range, the check of `from` names the nearest ones.
  return values.length > 0 ? [...new Set(values)] : [from];
}

function* stepping(first: number, last: number, step = 1): Generator<number> {
  for (let passed = 0; passed <= Math.abs(last - first); passed += step)
    yield first <= last ? first + passed : first - passed;
}

/** For each of `from`, `from` × `factor` and so on up to `to`, the nearest value within the range, and of two the smaller. */
function* multiplying(from: number, to: number, factor: number, between: Between): Generator<number> {
  // The allowance lets a rounded root, such as 3.1623 for the square root of 10, reach the end of the range.
  const lastPower = Math.log(to / from) / Math.log(factor) + 0.01;
  for (let power = 0; power <= lastPower; power++) {
    const wanted = Math.min(to, Math.round(from * factor ** power));
    const [[below = -Infinity], [above = Infinity]] = [between(wanted, from), between(wanted, to)];
    if (below < from && above > to) return;
    yield wanted - below <= above - wanted ? below : above;
  }
}

function aboveOne(value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value) && value > 1) return value;
  throw new InputError('must be a number above 1');
}

export function seedsListed(field: Field): Seeds[] {
  if (field.isMap) {
    field.allow(['from', 'to']);
    const from = field.at('from').required(wholeNumber(0));
    return [[from, field.at('to').required(wholeNumber(from))]];
  }
  return field.items().map((item) => {
    const seed = item.required(wholeNumber(0));
    return [seed, seed];
  });
}
