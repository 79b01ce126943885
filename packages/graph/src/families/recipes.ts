/** Each family's name, options, sizes and construction. */
import { chordsFrom } from '../chords.ts';
import { InputError } from '../errors.ts';
import { identity } from '../graph.ts';
import { Instance } from '../instance.ts';
import { MAX_EDGES, MAX_ISOLATED_VERTICES, MAX_VERTICES } from '../limits.ts';
import { flower, generalizedPetersen, grid, xorGadgets } from './bare.ts';
import { cappedChain, chain, nested, petersen } from './coloured.ts';
import { randomChords, randomRegular } from './matchings.ts';
import { crossedLadders, ring } from './patterns.ts';
import { randomOfDegree, randomWithEdges } from './random-graphs.ts';
import { chordsOfRank, countChordArrays, MAX_RANKED_VERTICES } from './ranking.ts';
import { parseStrip, stripChords, stripSize, stripValidity } from './strips.ts';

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
  'trap',
  'long-walk',
  'strip',
  'generalized-petersen',
  'flower',
  'grid',
  'gnm',
  'random-regular',
  'xor',
] as const;

export type Family = (typeof FAMILIES)[number];

export interface FamilyOptions {
  /** `random`: only instances with no triangle. */
  triangleFree?: boolean;
  /** `random`: only instances with no X-certificate. */
  xFree?: boolean;
  /** `regular` and `random-regular`: the degree of every vertex, from 3 to 100. The default is 4. */
  degree?: number;
  /** `strip`: the word, as in "20 12 21 / 02 20 02* / 201 / 12 20". */
  word?: string;
  /** `generalized-petersen`: how far the inner edges reach. The default is 2. */
  step?: number;
  /** `grid`: the number of rows. By default the grid is square. */
  rows?: number;
  /** `gnm`: the number of edges. */
  m?: number;
}

interface FamilyOption {
  readonly families: readonly Family[];
  readonly help: string;
  /** A number is a whole one, within `range`. */
  readonly type: 'boolean' | 'number' | 'string';
  readonly range?: readonly [least: number, most: number];
  /** What help text calls the value. A switch has none. */
  readonly placeholder?: string;
}

const DEFAULT_DEGREE = 4;
const MAX_DEGREE = 100;
const DEFAULT_STEP = 2;

/** Each option, declared once for the command line and for batch specs. */
export const FAMILY_OPTIONS: Readonly<Record<keyof FamilyOptions, FamilyOption>> = {
  triangleFree: { families: ['random'], type: 'boolean', help: 'only instances with no triangle' },
  xFree: { families: ['random'], type: 'boolean', help: 'only instances with no X-certificate' },
  degree: {
    families: ['regular', 'random-regular'],
    type: 'number',
    range: [3, MAX_DEGREE],
    help: `the degree of every vertex, from 3 to ${MAX_DEGREE} (default: ${DEFAULT_DEGREE})`,
    placeholder: 'D',
  },
  word: {
    families: ['strip'],
    type: 'string',
    help: 'head / period / turn / tail, as hunt prints it',
    placeholder: 'TEXT',
  },
  step: {
    families: ['generalized-petersen'],
    type: 'number',
    range: [1, MAX_VERTICES / 4 - 1],
    help: `the s of GP(n/2, s) (default: ${DEFAULT_STEP})`,
    placeholder: 'S',
  },
  rows: {
    families: ['grid'],
    type: 'number',
    range: [2, MAX_VERTICES / 2],
    help: 'the number of rows (default: a square)',
    placeholder: 'R',
  },
  m: {
    families: ['gnm'],
    type: 'number',
    range: [1, MAX_EDGES],
    help: 'the number of edges',
    placeholder: 'M',
  },
};

/** The sizes `least`, `least + step` and so on, up to `most` or else the limit of any instance. */
interface Sizes {
  readonly least: number;
  readonly step: number;
  readonly most?: number;
  /** Which of those sizes the family has, if not all. */
  readonly has?: (n: number) => boolean;
  /** The options that decided the sizes, as a refusal names them. */
  readonly words?: string;
}

interface Recipe {
  readonly sizes: (options: FamilyOptions) => Sizes;
  /** How many seeds there are at a size. A family without seeds leaves it out. */
  readonly seeds?: (n: number) => number;
  readonly build: (n: number, seed: number, options: FamilyOptions) => Instance;
}

const anySeed = (): number => Infinity;

function ofChords(least: number, step: number, chords: (n: number, seed: number) => Int32Array): Recipe {
  return { sizes: () => ({ least, step }), build: (n, seed) => Instance.ofChords(chords(n, seed)) };
}

function nestedRecipe(shape: 'wide' | 'deep'): Recipe {
  return { ...ofChords(18, 16, (n, seed) => nested(n, seed, shape)), seeds: anySeed };
}

function randomSizes({ triangleFree, xFree }: FamilyOptions): Sizes {
  const without = [triangleFree && 'triangles', xFree && 'X-certificates'].filter(Boolean);
  const words = without.length > 0 ? ` without ${without.join(' and ')}` : '';
  return { least: 4 + 2 * without.length, step: 2, words };
}

function regularSizes({ degree = DEFAULT_DEGREE }: FamilyOptions): Sizes {
  return {
    least: degree + 1,
    step: 1 + (degree % 2),
    most: (2 * MAX_EDGES) / degree,
    words: ` of degree ${degree}`,
  };
}

function sizesWithEdges({ m }: FamilyOptions): Sizes {
  if (m === undefined) throw new InputError('family gnm needs m, the number of edges');
  const least = Math.max(3, Math.ceil((1 + Math.sqrt(1 + 8 * m)) / 2));
  return { least, step: 1, most: 2 * m + MAX_ISOLATED_VERTICES, words: ` of m = ${m}` };
}

/** A spec asks about one word at thousands of sizes, so the last word's sizes are kept. */
let lastStrip: { readonly word: string; readonly sizes: Sizes } | undefined;

function stripSizes({ word }: FamilyOptions): Sizes {
  if (word === undefined) throw new InputError('family strip needs a word');
  if (lastStrip?.word !== word) {
    const strip = parseStrip(word);
    const { isValid, mostPeriods } = stripValidity(strip);
    const [least, step] = [stripSize(strip, 0), 2 * strip.period.length];
    const has = (n: number): boolean => isValid((n - least) / step);
    lastStrip = {
      word,
      sizes: { least, step, most: least + step * mostPeriods, has, words: ' of this word' },
    };
  }
  return lastStrip.sizes;
}

function chordsOfWord(word: string, n: number): Int32Array {
  const strip = parseStrip(word);
  const mate = stripChords(strip, (n - stripSize(strip, 0)) / (2 * strip.period.length));
  if (!mate) throw new Error(`the strip ${word} was taken to be valid at n = ${n}`);
  return mate;
}

const TRAP = '13* 21 31 32 03 10 10* 13* 12 / 13 20 10 30 13* 02 / 2103 / 12 02 02';
const LONG_WALK = '20 12 21 / 02 20 02* / 201 / 12 20';

export const RECIPES: Readonly<Record<Family, Recipe>> = {
  random: {
    sizes: randomSizes,
    seeds: anySeed,
    build: (n, seed, { triangleFree = false, xFree = false }) =>
      Instance.ofChords(randomChords(n, seed, triangleFree, xFree)),
  },
  regular: {
    sizes: regularSizes,
    seeds: anySeed,
    build: (n, seed, { degree = DEFAULT_DEGREE }) =>
      new Instance(
        n % 2 === 0 ? randomRegular(n, seed, degree) : randomOfDegree(n, seed, degree, true),
        0,
        identity(n),
      ),
  },
  'random-regular': {
    sizes: regularSizes,
    seeds: anySeed,
    build: (n, seed, { degree = DEFAULT_DEGREE }) => new Instance(randomOfDegree(n, seed, degree, false), 0),
  },
  gnm: {
    sizes: sizesWithEdges,
    seeds: anySeed,
    build: (n, seed, { m = 0 }) => new Instance(randomWithEdges(n, seed, m), 0),
  },
  ring: ofChords(6, 6, ring),
  'crossed-ladders': ofChords(4, 4, crossedLadders),
  petersen: ofChords(6, 12, petersen),
  chain: ofChords(6, 2, chain),
  'capped-chain': ofChords(38, 2, cappedChain),
  nested: nestedRecipe('wide'),
  'nested-wide': nestedRecipe('wide'),
  'nested-deep': nestedRecipe('deep'),
  all: {
    sizes: () => ({ least: 4, step: 2, most: MAX_RANKED_VERTICES }),
    seeds: countChordArrays,
    build: (n, rank) => Instance.ofChords(chordsOfRank(n, rank)),
  },
  // Numbered from the middle of the strip, the trap is hard for method branch as well as for the lollipop.
  trap: ofChords(24, 24, (n) => chordsFrom(chordsOfWord(TRAP, n), (3 * n) / 4, -1)),
  // This numbering starts where the lollipop's walk is longest.
  'long-walk': ofChords(18, 6, (n) => chordsFrom(chordsOfWord(LONG_WALK, n), n - 2, -1)),
  strip: { sizes: stripSizes, build: (n, _seed, { word = '' }) => Instance.ofChords(chordsOfWord(word, n)) },
  'generalized-petersen': {
    sizes: ({ step = DEFAULT_STEP }) => ({ least: 4 * step + 2, step: 2, words: ` of step ${step}` }),
    build: (n, _seed, { step = DEFAULT_STEP }) => new Instance(generalizedPetersen(n, step), 0),
  },
  xor: {
    sizes: () => ({ least: 99, step: 9 }),
    seeds: anySeed,
    build: (n, seed) => new Instance(xorGadgets(n, seed), 0),
  },
  flower: { sizes: () => ({ least: 12, step: 8 }), build: (n) => new Instance(flower(n), 0) },
  grid: {
    sizes: ({ rows }) =>
      rows === undefined
        ? { least: 4, step: 1, has: (n) => Number.isInteger(Math.sqrt(n)), words: ' that is square' }
        : { least: 2 * rows, step: rows, words: ` of ${rows} rows` },
    build: (n, _seed, { rows = Math.sqrt(n) }) => new Instance(grid(n, rows), 0),
  },
};
