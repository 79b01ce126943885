/** The families of instances. What a family gives for a size, a seed and options never changes. */
import { InputError } from '../errors.ts';
import { identity } from '../graph.ts';
import { Instance } from '../instance.ts';
import { MAX_EDGES, MAX_VERTICES } from '../limits.ts';
import { cappedChain, chain, nested, petersen } from './coloured.ts';
import { randomChords, randomRegular } from './matchings.ts';
import { crossedLadders, ring } from './patterns.ts';
import { chordsOfRank, countChordArrays, MAX_RANKED_VERTICES } from './ranking.ts';

export const FAMILIES = [
  'random',
  'regular',
  'ring',
  'crossed-ladders',
  'petersen',
  'chain',
  'capped-chain',
  'nested',
  'nested-wide',
  'nested-deep',
  'all',
] as const;

export type Family = (typeof FAMILIES)[number];

export interface FamilyOptions {
  /** `random`: only instances with no triangle. */
  triangleFree?: boolean;
  /** `random`: only instances with no X-certificate. */
  xFree?: boolean;
  /** `regular`: the degree of every vertex, from 3 to 100. The default is 4. */
  degree?: number;
}

interface FamilyOption {
  readonly families: readonly Family[];
  readonly help: string;
  /** What help text calls the value, a whole number. A switch has none. */
  readonly placeholder?: string;
}

const DEFAULT_DEGREE = 4;
const MAX_DEGREE = 100;

/** Each option, declared once for the command line and for batch specs. */
export const FAMILY_OPTIONS: Readonly<Record<keyof FamilyOptions, FamilyOption>> = {
  triangleFree: { families: ['random'], help: 'only instances with no triangle' },
  xFree: { families: ['random'], help: 'only instances with no X-certificate' },
  degree: {
    families: ['regular'],
    help: `the degree of every vertex, from 3 to ${MAX_DEGREE} (default: ${DEFAULT_DEGREE})`,
    placeholder: 'D',
  },
};

interface Recipe {
  /** The sizes are `least`, `least + step` and so on, up to `most` or else the limits of any instance. */
  readonly least: number;
  readonly step: number;
  readonly most?: number;
  readonly seeds: (n: number) => number;
  readonly build: (n: number, seed: number, options: FamilyOptions) => Instance;
}

function unseeded(least: number, step: number, chords: (n: number) => Int32Array): Recipe {
  return { least, step, seeds: () => 1, build: (n) => Instance.ofChords(chords(n)) };
}

function seeded(least: number, step: number, build: Recipe['build']): Recipe {
  return { least, step, seeds: () => Infinity, build };
}

const nestedWide = seeded(18, 16, (n, seed) => Instance.ofChords(nested(n, seed, 'wide')));

const RECIPES: Readonly<Record<Family, Recipe>> = {
  random: seeded(4, 2, (n, seed, { triangleFree = false, xFree = false }) =>
    Instance.ofChords(randomChords(n, seed, triangleFree, xFree)),
  ),
  regular: seeded(
    4,
    2,
    (n, seed, { degree = DEFAULT_DEGREE }) => new Instance(randomRegular(n, seed, degree), 0, identity(n)),
  ),
  ring: unseeded(6, 6, ring),
  'crossed-ladders': unseeded(4, 4, crossedLadders),
  petersen: unseeded(6, 12, petersen),
  chain: unseeded(6, 2, chain),
  'capped-chain': unseeded(38, 2, cappedChain),
  nested: nestedWide,
  'nested-wide': nestedWide,
  'nested-deep': seeded(18, 16, (n, seed) => Instance.ofChords(nested(n, seed, 'deep'))),
  all: {
    least: 4,
    step: 2,
    most: MAX_RANKED_VERTICES,
    seeds: countChordArrays,
    build: (n, rank) => Instance.ofChords(chordsOfRank(n, rank)),
  },
};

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
    const { families, placeholder } = FAMILY_OPTIONS[name];
    if (placeholder ? !Number.isInteger(value) : typeof value !== 'boolean') {
      const kind = placeholder ? 'a whole number' : 'true or false';
      throw new InputError(`${name} must be ${kind}, not ${shown(value)}`);
    }
    if (value !== false && !families.includes(family)) {
      throw new InputError(`${name} applies to family ${families.join(' and ')}, not to ${family}`);
    }
  }
  const { degree = DEFAULT_DEGREE } = options;
  if (degree < 3 || degree > MAX_DEGREE) {
    throw new InputError(`degree must be from 3 to ${MAX_DEGREE}, not ${degree}`);
  }
}

/** The fewest vertices that leave room for the options, and the options in words. */
function demandOf(family: Family, options: FamilyOptions): [fewest: number, words: string] {
  const { triangleFree, xFree, degree = DEFAULT_DEGREE } = options;
  if (family === 'regular') return [degree + 2 - (degree % 2), ` of degree ${degree}`];
  if (triangleFree && xFree) return [8, ' without triangles and X-certificates'];
  if (triangleFree) return [6, ' without triangles'];
  if (xFree) return [6, ' without X-certificates'];
  return [RECIPES[family].least, ''];
}

/** With these options, the family's sizes are `least`, `least + step` and so on, up to `largest`. */
export function sizesOfFamily(
  family: Family,
  options: FamilyOptions = {},
): { least: number; step: number; largest: number } {
  const { step, most = MAX_VERTICES } = RECIPES[family];
  const [least] = demandOf(family, options);
  const degree = family === 'regular' ? (options.degree ?? DEFAULT_DEGREE) : 3;
  const limit = Math.min(most, Math.floor((2 * MAX_EDGES) / degree));
  return { least, step, largest: limit - ((limit - least) % step) };
}

/** Throws an InputError unless the family has instances with n vertices and these options. It builds nothing. */
export function checkFamily(
  family: string,
  n: number,
  options: FamilyOptions = {},
): asserts family is Family {
  checkName(family);
  checkFamilyOptions(family, options);
  if (!Number.isInteger(n)) throw new InputError(`n must be a whole number, not ${shown(n)}`);
  const { least, step, largest } = sizesOfFamily(family, options);
  const roundedDown = (size: number): number => size - ((size - least) % step);
  if (n >= least && n <= largest && roundedDown(n) === n) return;

  const refusal = `family ${family} has no instance${demandOf(family, options)[1]} with n = ${n}`;
  if (n < least) throw new InputError(`${refusal}; the smallest size is ${least}`);
  if (n > largest) throw new InputError(`${refusal}; the limit is ${largest}`);
  throw new InputError(`${refusal}; the nearest sizes are ${roundedDown(n)} and ${roundedDown(n) + step}`);
}

/** How many distinct seeds a family has at a size that `checkFamily` accepts. With 1, the seed is ignored. */
export function familySize(family: Family, n: number): number {
  return RECIPES[family].seeds(n);
}

/** The family's instance on the vertices 0..n-1, which in that order are C0. */
export function generateInstance(family: string, n: number, seed = 0, options: FamilyOptions = {}): Instance {
  checkFamily(family, n, options);
  if (!Number.isSafeInteger(seed) || seed < 0) {
    throw new InputError(`a seed must be a whole number from 0 to 2^53 - 1, not ${shown(seed)}`);
  }
  if (family === 'all' && seed >= countChordArrays(n)) {
    throw new InputError(`family all has the seeds 0 to ${countChordArrays(n) - 1} at n = ${n}, not ${seed}`);
  }
  return RECIPES[family].build(n, seed, options);
}
