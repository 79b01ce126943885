import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import {
  checkFamily,
  FAMILIES,
  familySize,
  generateInstance,
  InputError,
  MAX_VERTICES,
  parseStrip,
  Random,
  stripChords,
  stripSize,
} from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { chords, everyChordArray, everyCycle } from '../support/brute-force.js';
import { fixture, table } from '../support/vectors.js';

const range = (length) => Array.from({ length }, (_, at) => at);

function rowsOf({ graph: { n, offsets, neighbours } }) {
  return range(n).map((v) => Array.from(neighbours.subarray(offsets[v], offsets[v + 1])));
}

/** Whether the instance is a simple regular graph that has, and names as C0, the cycle 0..n-1. */
function isValid(instance, n, degree = 3) {
  const rows = rowsOf(instance).map((row) => (row.length === degree ? new Set(row) : new Set()));
  const isSound = (row, v) =>
    row.size === degree && !row.has(v) && row.has((v + 1) % n) && [...row].every((w) => rows[w]?.has(v));
  return rows.every(isSound) && instance.cycle().join() === range(n).join();
}

function mateOf(...request) {
  const instance = generateInstance(...request);
  const isChord = (v, w) => ![1, instance.n - 1].includes(Math.abs(v - w));
  return Int32Array.from(rowsOf(instance), (row, v) => row.find((w) => isChord(v, w)));
}

const hasTriangle = (mate) => mate.some((w, v) => w === (v + 2) % mate.length);
const hasX = (mate) => mate.some((w, v) => mate[(v + 1) % mate.length] === (w + 1) % mate.length);

/** Counts Hamiltonian cycles by trying the complement of every perfect matching: `everyCycle` ends near n = 35. */
function countCycles(instance) {
  const rows = rowsOf(instance);
  const partner = rows.map(() => -1);
  const cycleLength = () => {
    let [length, previous, v] = [0, -1, 0];
    do {
      [previous, v] = [v, rows[v].find((w) => w !== previous && w !== partner[v])];
      length++;
    } while (v !== 0);
    return length;
  };
  const extend = () => {
    const v = partner.indexOf(-1);
    if (v < 0) return cycleLength() === instance.n ? 1 : 0;
    let cycles = 0;
    for (const w of rows[v].filter((free) => partner[free] < 0)) {
      [partner[v], partner[w]] = [w, v];
      cycles += extend();
      partner[v] = partner[w] = -1;
    }
    return cycles;
  };
  return extend();
}

/** The chord array along another Hamiltonian cycle of the same graph. */
function along(mate, cycle) {
  const n = mate.length;
  return Int32Array.from(cycle, (v, at) => {
    const onCycle = [cycle.at(at - 1), cycle[(at + 1) % n]];
    return cycle.indexOf([(v + 1) % n, (v + n - 1) % n, mate[v]].find((w) => !onCycle.includes(w)));
  });
}

/** Whether a rotation or a reflection of C0 turns one chord array into the other. */
function isCongruent(first, second) {
  const n = first.length;
  const shifts = (mate) => Array.from(mate, (w, v) => (w - v + n) % n);
  const twice = `,${shifts(first)},${shifts(first)},`;
  const mirrored = shifts(second).map((shift) => n - shift);
  return twice.includes(`,${shifts(second)},`) || twice.includes(`,${mirrored.reverse()},`);
}

/** The rotations of the lollipop walk that keeps edge 0–1. */
function rotationsOf(mate) {
  const n = mate.length;
  const path = range(n);
  for (let rotations = 0, dropped = 0; ; rotations++) {
    const end = path[n - 1];
    const next = [(end + 1) % n, (end + n - 1) % n, mate[end]].find(
      (w) => w !== path[n - 2] && w !== dropped,
    );
    if (next === 0) return rotations;
    path.push(...path.splice(path.indexOf(next) + 1).reverse());
    dropped = next;
  }
}

function hasSize(family, n, options) {
  try {
    checkFamily(family, n, options);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const BARE = ['generalized-petersen', 'flower', 'grid', 'gnm', 'random-regular', 'xor'];
const WITH_C0 = FAMILIES.filter((family) => !BARE.includes(family) && family !== 'strip');

test.each(WITH_C0)('%s is valid at every size that it accepts', (family) => {
  const sizes = range(200).filter((n) => hasSize(family, n));
  expect(sizes.length).toBeGreaterThan(7);
  for (const n of sizes) {
    const instance = generateInstance(family, n, n % familySize(family, n));
    expect(isValid(instance, n, family === 'regular' ? 4 : 3), `n = ${n}`).toBe(true);
  }
});

test.each([99, 108, 189, 450])('xor with n = %i is made of gadgets that share one edge at most', (n) => {
  const rows = rowsOf(generateInstance('xor', n, n));
  const inner = [
    [1, 5],
    [0, 2],
    [1, 3],
    [2, 4, 8],
    [3, 5],
    [0, 4, 6],
    [5, 7],
    [6, 8],
    [3, 7],
  ];
  for (let first = 0; first < n; first += 9) {
    const own = rows.slice(first, first + 9).map((row) => row.map((v) => v - first));
    const outer = own.map((row) => row.filter((v) => v < 0 || v > 8));
    expect(own.map((row) => row.filter((v) => v >= 0 && v <= 8).sort())).toEqual(inner);
    expect([0, 2, 6, 8].map((port) => outer[port].length).sort()).toEqual([2, 2, 3, 3]);
    expect([outer.flat().length, new Set(outer.flat().map((v) => Math.floor(v / 9))).size]).toEqual([10, 10]);
  }
});

describe('random', () => {
  test.each([
    [8, {}],
    [6, { triangleFree: true }],
    [6, { xFree: true }],
    [8, { triangleFree: true, xFree: true }],
    [10, { triangleFree: true }],
    [10, { xFree: true }],
    [10, { triangleFree: true, xFree: true }],
  ])('is uniform over the chord arrays with n = %i and %o', (n, options) => {
    const allowed = [...everyChordArray(n)].filter(
      (mate) => !(options.triangleFree && hasTriangle(mate)) && !(options.xFree && hasX(mate)),
    );
    const each = 100;
    const drawn = new Map();
    for (const seed of range(each * allowed.length)) {
      const key = mateOf('random', n, seed, options).join();
      drawn.set(key, (drawn.get(key) ?? 0) + 1);
    }
    expect([...drawn.keys()].sort()).toEqual(allowed.map((mate) => mate.join()).sort());
    const chiSquared = [...drawn.values()].reduce((sum, count) => sum + (count - each) ** 2 / each, 0);
    expect(chiSquared).toBeLessThan(allowed.length + 4 * Math.sqrt(2 * allowed.length));
  });

  test('reads all 53 bits of a seed', () => {
    expect(mateOf('random', 100, 2 ** 52 + 1)).not.toEqual(mateOf('random', 100, 1));
  });
});

describe('regular', () => {
  test('has every degree up to the complete graph', () => {
    for (let n = 4; n <= 24; n += 2) {
      for (let degree = 3; degree < n; degree++) {
        for (const seed of range(5)) {
          const instance = generateInstance('regular', n, seed, { degree });
          expect(isValid(instance, n, degree), `n = ${n}, degree ${degree}, seed ${seed}`).toBe(true);
        }
      }
    }
  });

  test.each([
    [10_000, 10],
    [102, 100],
    [198, 100],
    [200, 100],
  ])('has n = %i with degree %i', (n, degree) => {
    expect(isValid(generateInstance('regular', n, 1, { degree }), n, degree)).toBe(true);
  });
});

test.each([2, 3, 4])('a ring of %i links is its LCF code, with 2^(n/3) Hamiltonian cycles', (links) => {
  expect(mateOf('ring', 6 * links)).toEqual(chords(`[3,3,3,-3,-3,-3]^${links}`));
  expect(countCycles(generateInstance('ring', 6 * links))).toBe(4 ** links);
});

test('crossed-ladders joins opposite quarters by parallel chords', () => {
  expect([...mateOf('crossed-ladders', 12)]).toEqual([8, 7, 6, 11, 10, 9, 2, 1, 0, 5, 4, 3]);
});

describe('the hard families', () => {
  test.each([
    ['petersen', [6, 18, 30, 42], 1],
    ['chain', [6, 8, 10, 12, 14, 16, 30], 1],
    ['capped-chain', [38, 40, 42, 44, 46, 48], 1],
    ['nested-wide', [18, 34, 50], 8],
    ['nested-deep', [18, 34, 50], 8],
  ])('%s has exactly three Hamiltonian cycles at n = %j', (family, sizes, seeds) => {
    for (const n of sizes) {
      for (const seed of range(seeds)) expect(countCycles(generateInstance(family, n, seed))).toBe(3);
    }
  });

  test.each([
    ['chain', [200, 1000, 10000]],
    ['capped-chain', [200, 1000, 10000]],
    ['petersen', [198, 1998, 8886]],
  ])('%s gives the samples, up to the start and direction of C0', (family, sizes) => {
    for (const n of sizes) {
      const sample = chords(readFileSync(fixture(`hard/${family}-${n}.lcf`), 'utf8'));
      expect(isCongruent(mateOf(family, n), sample), `n = ${n}`).toBe(true);
    }
  });

  test('chain is numbered from the worst start of the lollipop walk', () => {
    for (const { n, rotations } of table('lollipop.tsv'))
      expect(rotationsOf(mateOf('chain', n))).toBe(rotations);
  });

  test("the lollipop table's codes are chains along another of their three cycles", () => {
    for (const { n, lcf } of table('lollipop.tsv').filter((row) => row.n <= 26)) {
      const mate = mateOf('chain', n);
      expect(isCongruent(mate, chords(lcf))).toBe(false);
      expect(everyCycle(mate).some((cycle) => isCongruent(along(mate, cycle), chords(lcf)))).toBe(true);
    }
  });

  test('nested is nested-wide', () => {
    expect(mateOf('nested', 194, 3)).toEqual(mateOf('nested-wide', 194, 3));
  });
});

describe('strips', () => {
  test.each([216, 384, 1008])('trap with n = %i is the sample', (n) => {
    expect(mateOf('trap', n)).toEqual(chords(readFileSync(fixture(`traps/trap-${n}.lcf`), 'utf8')));
  });

  test("trap's word is invalid with 10* as its last rung, which leaves four chords to close", () => {
    const word = (last) => `13* 21 31 32 03 10 10* 13* 12 / 13 20 10 30 13* 02 / 2103 / 12 02 ${last}`;
    expect(isCongruent(mateOf('strip', 216, 0, { word: word('02') }), mateOf('trap', 216))).toBe(true);
    expect(() => mateOf('strip', 216, 0, { word: word('10*') })).toThrow('valid at no size');
  });

  test('long-walk is numbered from a start whose walk is known', () => {
    const walks = [30, 36, 42, 48].map((n) => rotationsOf(mateOf('long-walk', n)));
    expect(walks).toEqual([550, 1608, 4725, 13905]);
  });

  test('a word may be spelt with spaces or commas, and gives the named family', () => {
    for (const word of ['20 12 21 / 02 20 02* / 2 0 1 / 12 20', '20,12,21/02,20,02*/201/12,20']) {
      expect(isCongruent(mateOf('strip', 60, 0, { word }), mateOf('long-walk', 60))).toBe(true);
    }
  });

  test('a random word has just the sizes at which it can be built, and is valid at them', () => {
    const random = new Random(1);
    let built = 0;
    for (let trial = 0; trial < 150; trial++) {
      const order = () => [...random.shuffle(Int32Array.from(range(3 + (trial % 2))))];
      const rung = () => order().slice(0, 2).join('') + (random.below(4) ? '' : '*');
      const rungs = (least) =>
        range(least + random.below(3))
          .map(rung)
          .join(' ');
      const word = [rungs(0), rungs(1), order().join(''), rungs(0)].join('/');
      const strip = parseStrip(word);
      for (const periods of [random.below(4), 100 + random.below(100)]) {
        const n = stripSize(strip, periods);
        const canBeBuilt = stripChords(strip, periods) !== undefined;
        expect(hasSize('strip', n, { word }), `${word} at ${n}`).toBe(canBeBuilt);
        if (!canBeBuilt) continue;
        expect(isValid(generateInstance('strip', n, 0, { word }), n), `${word} at ${n}`).toBe(true);
        built++;
      }
    }
    expect(built).toBeGreaterThan(100);
  });
});

describe('the families without C0', () => {
  test.each([
    ['generalized-petersen', 8, { step: 1 }, 6],
    ['generalized-petersen', 10, {}, 0],
    ['generalized-petersen', 16, { step: 3 }, 6],
    ['generalized-petersen', 20, {}, 30],
    ['generalized-petersen', 22, {}, 0],
    ['flower', 12, {}, 0],
    ['flower', 28, {}, 0],
  ])('%s with n = %i and %o is cubic, with %i Hamiltonian cycles', (family, n, options, cycles) => {
    const instance = generateInstance(family, n, 0, options);
    expect(instance.cycle()).toBeUndefined();
    expect(rowsOf(instance).map((row) => new Set(row).size)).toEqual(Array(n).fill(3));
    expect(countCycles(instance)).toBe(cycles);
  });

  test.each([
    [16, {}, 4],
    [15, { rows: 3 }, 5],
    [10, { rows: 5 }, 2],
  ])('grid with n = %i and %o joins the cells that are one step apart', (n, options, columns) => {
    const distance = (v, w) =>
      Math.abs((v % columns) - (w % columns)) + Math.abs(Math.floor(v / columns) - Math.floor(w / columns));
    const rows = rowsOf(generateInstance('grid', n, 0, options)).map((row) => row.sort((v, w) => v - w));
    expect(rows).toEqual(range(n).map((v) => range(n).filter((w) => distance(v, w) === 1)));
  });
});

describe('all', () => {
  test('has as many seeds as there are chord arrays', () => {
    for (const { n, instances } of table('totals.tsv')) expect(familySize('all', n)).toBe(instances);
  });

  test('counts exactly up to its limit, as inclusion and exclusion over the edges of C0 does', () => {
    const product = (length, factor) => range(length).reduce((all, at) => all * BigInt(factor(at)), 1n);
    for (let n = 4; n <= 30; n += 2) {
      let total = 0n;
      for (let forced = 0; 2 * forced <= n; forced++) {
        const binomial = product(forced, (at) => n - forced - at) / product(forced, (at) => at + 1);
        const placings = (BigInt(n) * binomial) / BigInt(n - forced);
        total += (-1n) ** BigInt(forced) * placings * product(n / 2 - forced, (at) => 2 * at + 1);
      }
      expect(BigInt(familySize('all', n))).toBe(total);
    }
  });

  test.each([4, 6, 8, 10, 12])('gives each chord array on %i vertices once', (n) => {
    const ranked = range(familySize('all', n)).map((rank) => mateOf('all', n, rank).join());
    expect(ranked.sort()).toEqual(Array.from(everyChordArray(n), (mate) => mate.join()).sort());
  });

  test('tells the highest ranks apart', () => {
    const ranks = range(200).map((back) => familySize('all', 30) - 1 - back);
    expect(ranks.every((rank) => isValid(generateInstance('all', 30, rank), 30))).toBe(true);
    expect(new Set(ranks.map((rank) => mateOf('all', 30, rank).join())).size).toBe(200);
  });
});

test('a family has one seed, and ignores it, or has them all', () => {
  expect(familySize('chain', 20)).toBe(1);
  expect(mateOf('chain', 20, 7)).toEqual(mateOf('chain', 20));
  expect(familySize('nested-deep', 34)).toBe(Infinity);
});

test.each([
  [['cube', 8], 'unknown family "cube"; choose from random, regular,'],
  [['constructor', 8], 'unknown family "constructor"'],
  [['random', 7], 'family random has no instance with n = 7; the nearest sizes are 6 and 8'],
  [['petersen', 200], 'the nearest sizes are 198 and 210'],
  [['nested', 1000], 'the nearest sizes are 994 and 1010'],
  [['capped-chain', -2], 'the smallest size is 38'],
  [['all', 32], 'the limit is 30'],
  [['random', 1e12], `the limit is ${MAX_VERTICES}`],
  [['regular', 2e7, 0, { degree: 10 }], 'of degree 10 with n = 20000000; the limit is 10000000'],
  [['regular', 10, 0, { degree: 10 }], 'the smallest size is 11'],
  [['regular', 4], 'of degree 4 with n = 4; the smallest size is 5'],
  [['regular', 10, 0, { degree: 2 }], 'degree must be from 3 to 100, not 2'],
  [['regular', 10, 0, { degree: '4' }], 'degree must be a whole number, not "4"'],
  [['random', 10, 0, { degree: 3 }], 'degree applies to family regular and random-regular, not to random'],
  [['ring', 12, 0, { xFree: true }], 'xFree applies to family random, not to ring'],
  [['random', 10, 0, { xFree: 1 }], 'xFree must be true or false, not 1'],
  [['random', 10, 0, { xfree: true }], 'unknown family option "xfree"'],
  [['random', 4, 0, { triangleFree: true }], 'without triangles with n = 4; the smallest size is 6'],
  [['random', 4, 0, { xFree: true }], 'the smallest size is 6'],
  [['random', 6, 0, { triangleFree: true, xFree: true }], 'the smallest size is 8'],
  [['random', 8.5], 'n must be a whole number, not 8.5'],
  [['random', 8, -1], 'a seed must be a whole number'],
  [['random', 8, 2 ** 53], 'a seed must be a whole number'],
  [['trap', 36], 'the nearest sizes are 24 and 48'],
  [['flower', 16], 'the nearest sizes are 12 and 20'],
  [['grid', 20], 'that is square with n = 20; the nearest sizes are 16 and 25'],
  [['grid', 20, 0, { rows: 3 }], 'of 3 rows with n = 20; the nearest sizes are 18 and 21'],
  [['grid', 20, 0, { rows: 1 }], 'rows must be from 2 to'],
  [['generalized-petersen', 12, 0, { step: 3 }], 'of step 3 with n = 12; the smallest size is 14'],
  [['strip', 12], 'family strip needs a word'],
  [['strip', 12, 0, { word: 12 }], 'word must be text, not 12'],
  [['strip', 12, 0, { word: '01 02' }], 'a word is head / period / turn / tail'],
  [['strip', 12, 0, { word: '/01/011/' }], 'turn must be an order of the strands'],
  [['strip', 12, 0, { word: '/03/012/' }], 'two different strands from 0 to 2, and perhaps a star, not "03"'],
  [['strip', 12, 0, { word: '01//012/' }], 'period needs a rung'],
  [['strip', 12, 0, { word: `/${'01 '.repeat(101)}/012/` }], 'may have 100 rungs'],
  [['strip', 12, 0, { word: '/01*/012/01*' }], 'the word is valid at no size'],
  [['all', 8, 31], 'family all has the seeds 0 to 30 at n = 8, not 31'],
])('%j is refused', (request, cause) => {
  expect(() => generateInstance(...request)).toThrow(InputError);
  expect(() => generateInstance(...request)).toThrow(cause);
});

// People cite a family, a size and a seed in place of a file. Never update these hashes.
test.each([
  ['random', 1000, {}, '3b69714157afa8ef'],
  ['random', 1000, { triangleFree: true }, '7cf6ec5f1711d527'],
  ['random', 1000, { xFree: true }, '118495eb0370e430'],
  ['random', 1000, { triangleFree: true, xFree: true }, '44d5499db38712e5'],
  ['regular', 1000, {}, '4d2aa16342561a98'],
  ['regular', 20, { degree: 10 }, '554561bdaddb51bd'],
  ['regular', 20, { degree: 11 }, '25ea203dfe6f40e4'],
  ['ring', 600, {}, '86a8f3731bbd4e08'],
  ['crossed-ladders', 1000, {}, '969600cd4ee694f5'],
  ['petersen', 198, {}, 'eee2fe759950e9ab'],
  ['chain', 1000, {}, '80893af3231658bc'],
  ['capped-chain', 1000, {}, '544568a0a258dc04'],
  ['nested-wide', 994, {}, 'f6be07e69411907a'],
  ['nested-deep', 994, {}, '5db21230e2b04e66'],
  ['all', 30, {}, 'd4d78427d95c463c'],
])('%s with n = %i and %o never changes', (family, n, options, pinned) => {
  const outputs = [0, 1, 2, 10 ** 15].map((seed) => generateInstance(family, n, seed, options).edges());
  expect(createHash('sha256').update(JSON.stringify(outputs)).digest('hex').slice(0, 16)).toBe(pinned);
});
