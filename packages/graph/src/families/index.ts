/** The families of instances. What a family gives for a size, a seed and options never changes. */
import { InputError } from '../errors.ts';
import type { Instance } from '../instance.ts';
import { MAX_VERTICES } from '../limits.ts';
import { FAMILIES, FAMILY_OPTIONS, type Family, type FamilyOptions, RECIPES } from './recipes.ts';

export { FAMILIES, FAMILY_OPTIONS, type Family, type FamilyOptions } from './recipes.ts';
export { formatStrip, parseStrip, type Rung, type Strip, stripChords, stripSize } from './strips.ts';

const TYPES_IN_WORDS = { boolean: 'true or false', number: 'a whole number', string: 'text' };

/** A value as a one-line message shows it, so that the text "8" does not read as the number. */
function shown(value: unknown): string {
  return typeof value === 'string' || typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function checkName(family: string): asserts family is Family {
  if (!Object.hasOwn(RECIPES, family)) {
    throw new InputError(`unknown family ${shown(family)}; choose from ${FAMILIES.join(', ')}`);
  }
}

/** Throws an InputError unless the family takes these options. */
export function checkFamilyOptions(family: Family, options: FamilyOptions): void {
  for (const name of Object.keys(options) as (keyof FamilyOptions)[]) {
    const value = options[name];
    if (value === undefined) continue;
    if (!Object.hasOwn(FAMILY_OPTIONS, name)) {
      const known = Object.keys(FAMILY_OPTIONS).join(', ');
      throw new InputError(`unknown family option ${shown(name)}; choose from ${known}`);
    }
    const { families, type, range } = FAMILY_OPTIONS[name];
    if (type === 'number' ? !Number.isInteger(value) : typeof value !== type) {
      throw new InputError(`${name} must be ${TYPES_IN_WORDS[type]}, not ${shown(value)}`);
    }
    if (value !== false && !families.includes(family)) {
      throw new InputError(`${name} applies to family ${families.join(' and ')}, not to ${family}`);
    }
    if (range && (Number(value) < range[0] || Number(value) > range[1])) {
      throw new InputError(`${name} must be from ${range[0]} to ${range[1]}, not ${value}`);
    }
  }
}

/** The family's sizes from `from` up or down to `to`, both included. Its limit is left to `checkFamily`. */
export function* sizesOfFamily(
  family: Family,
  options: FamilyOptions,
  from: number,
  to: number,
): Generator<number> {
  const { least, step, has } = RECIPES[family].sizes(options);
  const low = least + step * Math.max(0, Math.ceil((Math.min(from, to) - least) / step));
  const high = least + step * Math.floor((Math.max(from, to) - least) / step);
  for (let passed = 0; passed <= high - low; passed += step) {
    const n = from <= to ? low + passed : high - passed;
    if (!has || has(n)) yield n;
  }
}

/** Throws an InputError unless the family has instances with n vertices and these options. It is quick at any n. */
export function checkFamily(
  family: string,
  n: number,
  options: FamilyOptions = {},
): asserts family is Family {
  checkName(family);
  checkFamilyOptions(family, options);
  if (!Number.isInteger(n)) throw new InputError(`n must be a whole number, not ${shown(n)}`);
  const { most = Infinity, words = '' } = RECIPES[family].sizes(options);
  const limit = Math.min(most, MAX_VERTICES);
  const allowed = Math.max(0, Math.min(n, limit));
  const [below] = sizesOfFamily(family, options, allowed, 0);
  if (below === n) return;

  const [above] = sizesOfFamily(family, options, allowed, limit);
  const refusal = `family ${family} has no instance${words} with n = ${n}`;
  if (below === undefined) throw new InputError(`${refusal}; the smallest size is ${above}`);
  if (above === undefined || above < n) throw new InputError(`${refusal}; the limit is ${below}`);
  throw new InputError(`${refusal}; the nearest sizes are ${below} and ${above}`);
}

/** How many distinct seeds a family has at a size that `checkFamily` accepts. With 1, the seed is ignored. */
export function familySize(family: Family, n: number): number {
  return RECIPES[family].seeds?.(n) ?? 1;
}

/** The family's instance on the vertices 0..n-1. If it has a C0, that is these vertices in order. */
export function generateInstance(family: string, n: number, seed = 0, options: FamilyOptions = {}): Instance {
  checkFamily(family, n, options);
  if (!Number.isSafeInteger(seed) || seed < 0) {
    throw new InputError(`a seed must be a whole number from 0 to 2^53 - 1, not ${shown(seed)}`);
  }
  if (family === 'all' && seed >= familySize(family, n)) {
    throw new InputError(
      `family all has the seeds 0 to ${familySize(family, n) - 1} at n = ${n}, not ${seed}`,
    );
  }
  return RECIPES[family].build(n, seed, options);
}
