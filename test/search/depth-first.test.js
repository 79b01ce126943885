import { graphOfChords, InputError } from '@blue-branch/graph';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { branchSearch } from '../../packages/search/src/kernels/branch/branch.ts';
import { paperSearch } from '../../packages/search/src/kernels/paper/paper.ts';
import { cycleKey, familyChords, figuresOf, listAll, runToEnd } from '../support/kernels.js';

const branch = (goal) => (mate) => branchSearch(graphOfChords(mate).neighbours, { goal, seed: 7 });
const SEARCHES = {
  tree: (mate) => paperSearch(mate, { goal: 'tree' }),
  find: (mate) => paperSearch(mate, { goal: 'find', anchor: 1 }),
  count: branch('count'),
  list: branch('list'),
  first: branch('first'),
  second: branch('second'),
};

const instances = (largest) =>
  fc
    .tuple(fc.integer({ min: 2, max: largest / 2 }), fc.nat(1000))
    .map(([half, seed]) => familyChords('random', 2 * half, seed));

/** Slices to repeat in turn. The last one always makes progress. */
const schedules = (mostPieces) =>
  fc
    .array(fc.record({ budget: fc.nat(12), pieces: fc.integer({ min: 1, max: mostPieces }) }), {
      maxLength: 6,
    })
    .map((slices) => [...slices, { budget: 5, pieces: 1 }]);

const check = (property) => fc.assert(property, { seed: 1, numRuns: 60 });
const stored = (state) => JSON.parse(JSON.stringify(state));

/** Runs a search slice by slice through stored tasks, to its end or, unless it lists, to its first cycle. */
function runInSlices(search, schedule, isListing = false) {
  const tally = emptyTally();
  const cycles = [];
  const tasks = search.start(tally).suspend(schedule[0].pieces);
  for (let turn = 0; turn < tasks.length; turn++) {
    const { budget, pieces } = schedule[turn % schedule.length];
    const kernel = search.resume(stored(tasks[turn].state), tally);
    const before = tally.nodes;
    const verdict = kernel.run(budget);
    if (verdict === 'paused' ? tally.nodes - before !== budget : tally.nodes - before > budget) {
      throw new Error(`${verdict} after ${tally.nodes - before} of ${budget} steps`);
    }
    if (verdict === 'exhausted') continue;
    if (verdict === 'found') cycles.push([...kernel.cycle()]);
    if (verdict === 'found' && !isListing) break;
    const subtasks = kernel.suspend(pieces);
    const share = subtasks.reduce((sum, subtask) => sum + subtask.share, 0);
    if (!(subtasks.length >= 1 && subtasks.length <= pieces && share >= 0 && share <= 1 + 1e-12)) {
      throw new Error(`asked for ${pieces} pieces, got ${subtasks.length} with a share of ${share}`);
    }
    tasks.push(...subtasks);
  }
  return { tally, cycles };
}

describe('however the work is sliced and split', () => {
  test.each([
    ['tree', 44],
    ['count', 44],
    ['count', 64],
  ])('%s has the same totals, up to %i vertices', (goal, largest) => {
    check(
      fc.property(instances(largest), schedules(5), (mate, schedule) => {
        const { tally } = runInSlices(SEARCHES[goal](mate), schedule);
        expect(runToEnd(SEARCHES[goal](mate))).toMatchObject(figuresOf(tally));
      }),
    );
  });

  test('list meets each cycle once', () => {
    check(
      fc.property(instances(30), schedules(5), (mate, schedule) => {
        const { tally, cycles } = runInSlices(SEARCHES.list(mate), schedule, true);
        expect(cycles.map(cycleKey).sort()).toEqual(listAll(SEARCHES.list(mate)).map(cycleKey).sort());
        expect(tally.totals.cycles ?? 0n).toBe(BigInt(cycles.length));
      }),
    );
  });
});

describe('suspending in one piece is like never having stopped', () => {
  test.each([
    ['find', 100],
    ['first', 200],
    ['second', 200],
    ['tree', 40],
    ['count', 60],
  ])('for %s', (goal, largest) => {
    check(
      fc.property(instances(largest), schedules(1), (mate, schedule) => {
        const { tally, cycles } = runInSlices(SEARCHES[goal](mate), schedule);
        expect(runToEnd(SEARCHES[goal](mate))).toMatchObject({ ...figuresOf(tally), cycle: cycles[0] });
      }),
    );
  });

  test('for list', () => {
    check(
      fc.property(instances(30), schedules(1), (mate, schedule) => {
        const tally = emptyTally();
        const kernel = SEARCHES.list(mate).start(tally);
        const cycles = [];
        while (kernel.run(Infinity) === 'found') cycles.push([...kernel.cycle()]);
        const sliced = runInSlices(SEARCHES.list(mate), schedule, true);
        expect([figuresOf(sliced.tally), sliced.cycles]).toEqual([figuresOf(tally), cycles]);
      }),
    );
  });
});

test('one step and a split in two halve a task', () => {
  const search = SEARCHES.count(familyChords('random', 60));
  let tasks = search.start(emptyTally()).suspend(1);
  for (let level = 0; level < 3; level++) {
    tasks = tasks.flatMap(({ state }) => {
      const kernel = search.resume(state, emptyTally());
      kernel.run(1);
      return kernel.suspend(2);
    });
    expect(tasks.map(({ share }) => share)).toEqual(Array(2 << level).fill(0.5));
  }
});

describe.each(Object.keys(SEARCHES))('a stored task of %s', (goal) => {
  const search = SEARCHES[goal](familyChords('random', 60));
  const kernel = search.start(emptyTally());
  kernel.run(6);
  const [{ state }] = kernel.suspend(3);
  const resume = (changes) => search.resume({ ...state, ...changes }, emptyTally());

  test('is refused if it is malformed, or belongs to a graph of another size', () => {
    for (const field of Object.keys(state)) {
      for (const value of [undefined, null, 7, [], {}, 'x', '0'.repeat(200)]) {
        expect(() => resume({ [field]: value }), `${field}: ${value}`).toThrow(InputError);
      }
    }
    expect(() => SEARCHES[goal](familyChords('random', 80)).resume(state, emptyTally())).toThrow(InputError);
  });

  test('is refused or harmless with any one character changed', () => {
    let refused = 0;
    for (const [field, text] of Object.entries(state)) {
      for (let at = 0; at < text.length; at++) {
        for (const character of 'A01V/') {
          try {
            resume({ [field]: text.slice(0, at) + character + text.slice(at + 1) }).run(100);
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
            refused++;
          }
        }
      }
    }
    expect(refused).toBeGreaterThan(3 * state.colours.length);
  });
});
