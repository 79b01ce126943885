import { InputError } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { raceSearch } from '../../packages/search/src/core/race.ts';
import { restartSearch } from '../../packages/search/src/core/restarts.ts';
import { branchingOn } from '../../packages/search/src/questions/common/branching.ts';
import { graphOf, petersen } from '../support/table-graphs.js';
import { finish, stateAfter } from '../support/walks.js';

/** A search that reaches its verdict after so many steps, each of this effort. Its "cycle" is the number of steps. */
function countdown(steps, verdict = 'found', effort = 1000) {
  const resume = ({ left }, tally) => ({
    run(budget) {
      const spent = Math.min(left, budget);
      tally.nodes += spent;
      tally.effort += spent * effort;
      left -= spent;
      return left === 0 ? verdict : 'paused';
    },
    cycle: () => Int32Array.of(steps),
    suspend: (pieces) =>
      Array.from({ length: pieces }, () => ({ state: { left }, share: 1 / pieces, racer: false })),
  });
  return { start: (tally) => resume({ left: steps }, tally), resume };
}

const race = (complete, racer, more = {}, lateFrom = undefined) =>
  raceSearch(
    [
      { name: 'complete', search: () => complete, role: 'splits', firstTurn: 10 },
      { name: 'racer', search: () => racer, role: 'racer', firstTurn: 10, ...more },
    ],
    lateFrom,
  );

describe('a race', () => {
  test.each([
    ['the complete search wins', countdown(25), countdown(100), 'found', 'complete'],
    ['a racer wins', countdown(100), countdown(17), 'found', 'racer'],
    ['exhaustion waits for no racer', countdown(15, 'exhausted'), countdown(100), 'exhausted', 'complete'],
    ["a racer's exhaustion is a proof", countdown(100), countdown(2, 'exhausted'), 'exhausted', 'racer'],
    ['a racer that gives up only drops out', countdown(35), countdown(2, 'gave-up'), 'found', 'complete'],
  ])('%s, however it is sliced', (_, complete, racer, verdict, finder) => {
    const whole = finish(race(complete, racer));
    expect(whole).toMatchObject({ verdict, finder });
    for (const slice of [1, 3, 10]) expect(finish(race(complete, racer), { slice })).toEqual(whole);
  });

  test.each([1, 10, 1000, 100_000])(
    "shares time, not steps, when a racer's step takes an effort of %i",
    (effort) => {
      const tally = emptyTally();
      race(countdown(100_000, 'found', 100), countdown(Infinity, 'found', effort))
        .start(tally)
        .run(Infinity);
      expect(tally.effort / (100_000 * 100)).toBeGreaterThan(1.8);
      expect(tally.effort / (100_000 * 100)).toBeLessThan(2.2);
    },
  );

  test('an entrant that has had its chance gets only its late share', () => {
    const tally = emptyTally();
    race(countdown(100_000), countdown(Infinity), { lateShare: 0.1 }, 1e6).start(tally).run(Infinity);
    expect((tally.effort - 1e8) / (1e6 + 0.1 * 99e6)).toBeCloseTo(1, 0.6);
  });

  test.each(['racer', 'splits'])('handing out copies does not disturb a search whose role is %s', (role) => {
    const graph = graphOf(petersen(23, 2));
    const branch = {
      name: 'branch',
      search: () => branchingOn(graph).search({ goal: 'first' }),
      role,
      firstTurn: 10,
    };
    const endless = () => countdown(Infinity);
    const resident = { name: 'resident', search: endless, copy: endless, role: 'resident', firstTurn: 10 };
    const nodesWith = (moreThreads) => {
      const tally = emptyTally();
      const kernel = raceSearch([branch, resident]).start(tally);
      let spareThreads = 0;
      for (; kernel.run(50) === 'paused'; spareThreads += moreThreads)
        if (spareThreads > 0) kernel.suspend(1, spareThreads);
      expect(kernel.finder).toBe('branch');
      return tally.nodes;
    };
    // Resuming changes the effort a little, and with it the turns.
    expect(nodesWith(1) / nodesWith(0)).toBeCloseTo(1, 1);
  });

  test('a delayed entrant costs nothing until the others have spent its delay', () => {
    const late = { delay: 100_000, search: expect.unreachable };
    expect(finish(race(countdown(100), undefined, late))).toMatchObject({ finder: 'complete', nodes: 100 });
  });

  test('splits the complete search and sets the racers apart', () => {
    const search = race(countdown(100), countdown(7));
    const kernel = search.start(emptyTally());
    kernel.run(12);
    const subtasks = kernel.suspend(3);
    expect(subtasks.map(({ share, racer }) => [share, racer])).toEqual([
      [0, true],
      [0.5, false],
      [0.5, false],
    ]);
    const tally = emptyTally();
    const racer = search.resume(subtasks[0].state, tally);
    expect(racer.run(1)).toBe('paused');
    const [rest] = racer.suspend(4);
    expect(rest).toMatchObject({ share: 0, racer: true });
    expect(search.resume(rest.state, tally).run(100)).toBe('found');
    expect(tally.nodes).toBe(5);
  });

  test('a resident that is under way runs on in the same kernel when the race is cut', () => {
    const search = race(countdown(100), countdown(7), { role: 'resident' });
    const tally = emptyTally();
    const kernel = search.start(tally);
    kernel.run(12);
    expect(kernel.suspend(1)).toBeUndefined();
    const [residents, subtree] = kernel.suspend(2);
    expect([residents, subtree]).toMatchObject([{ stays: true, racer: true }, { racer: false }]);
    expect([kernel.run(100), kernel.finder, tally.nodes]).toEqual(['found', 'racer', 10 + 7]);

    const again = emptyTally();
    expect([search.resume(residents.state, again).run(100), again.nodes]).toEqual(['found', 7]);
  });

  test('hands out one copy of a resident for each spare thread, and none twice', () => {
    const search = race(countdown(100), countdown(90), { role: 'resident', copy: (copy) => countdown(copy) });
    const kernel = search.start(emptyTally());
    const stepsOfCopies = (subtasks) =>
      subtasks
        .filter(({ spare, racer }) => spare && racer)
        .map(({ state }) => finish({ start: (tally) => search.resume(state, tally) }).nodes);
    kernel.run(12);
    expect(stepsOfCopies(kernel.suspend(8, 2))).toEqual([1, 2]);
    expect(kernel.suspend(8, 2)).toBeUndefined();
    expect(stepsOfCopies(kernel.suspend(8, 3))).toEqual([3]);
  });

  test('once a resident has given up, the race stays for the next, whose copies need not wait for it', () => {
    const late = {
      name: 'late',
      search: expect.unreachable,
      copy: countdown,
      role: 'resident',
      delay: 100_000,
    };
    const kernel = raceSearch([
      { name: 'early', search: () => countdown(5, 'gave-up'), role: 'resident', firstTurn: 10 },
      ...['one', 'two'].map((name) => ({ name, search: () => countdown(1e6), role: 'racer', firstTurn: 10 })),
      { ...late, firstTurn: 10 },
    ]).start(emptyTally());
    kernel.run(50);
    expect(kernel.suspend(8, 1)).toBeUndefined();
    kernel.run(100);
    expect(kernel.suspend(8, 1)).toMatchObject([{ stays: true, racer: false }, { spare: true }]);
  });

  test('hands out no copy while a lane expects to finish', () => {
    const hopeful = { start: (tally) => ({ ...countdown(100).start(tally), remainingEffort: 0 }) };
    const kernel = race(hopeful, countdown(90), { role: 'resident', copy: countdown, firstTurn: 50 }).start(
      emptyTally(),
    );
    kernel.run(70);
    expect(kernel.suspend(1, 2)).toBeUndefined();
  });

  test('never leaves only racers, which would read as an exhausted search', () => {
    expect(finish(race(countdown(5, 'gave-up'), countdown(100))).verdict).toBe('gave-up');
    const entrant = { name: 'only', search: () => countdown(90), role: 'resident', firstTurn: 10 };
    const kernel = raceSearch([{ ...entrant, copy: entrant.search }]).start(emptyTally());
    kernel.run(3);
    expect(kernel.suspend(8, 1).map(({ racer }) => racer)).toEqual([false, true]);
  });

  test('finds its stored lanes by name, in whatever order the entrants come', () => {
    const state = stateAfter(race(countdown(100), countdown(17)), 14);
    const reordered = raceSearch([
      { name: 'new', search: expect.unreachable, role: 'racer', firstTurn: 10 },
      { name: 'racer', search: () => countdown(17), role: 'racer', firstTurn: 10 },
      { name: 'complete', search: () => countdown(100), role: 'splits', firstTurn: 10 },
    ]);
    expect(finish({ start: (tally) => reordered.resume(state, tally) }).finder).toBe('racer');
  });

  test('refuses a damaged state', () => {
    const search = race(countdown(100), countdown(100));
    const state = stateAfter(search, 4);
    const [lane] = state.lanes;
    const lanes = [
      [],
      'none',
      [null],
      [{ ...lane, name: 'stranger' }],
      [{ ...lane, copy: 1 }],
      [{ ...lane, state: 0 }],
      [{ ...lane, used: -1 }],
    ];
    for (const damage of [{ steps: -1 }, { steps: 10 }, ...lanes.map((each) => ({ lanes: each }))]) {
      expect(() => search.resume({ ...state, ...damage }, emptyTally())).toThrow(InputError);
    }
  });
});

describe('restarts', () => {
  test('raise the allowance until an attempt fits, however they are sliced', () => {
    const search = restartSearch({ search: () => countdown(35), allowance: 10, setUpEffort: 0 });
    const wasted = 8 * 10 * (1 + 1 + 2 + 1 + 1 + 2);
    for (const slice of [1, 10, 10_000]) expect(finish(search, { slice }).nodes).toBe(wasted + 35);
  });

  test('pass over a cycle that will not do', () => {
    const plan = {
      search: (attempt) => countdown(attempt + 1),
      allowance: 10,
      setUpEffort: 0,
      accepts: ([steps]) => steps === 3,
    };
    expect(finish(restartSearch(plan))).toMatchObject({ nodes: 6, cycle: Int32Array.of(3) });
  });

  test('refuse a damaged state', () => {
    const search = restartSearch({ search: () => countdown(35), allowance: 10, setUpEffort: 0 });
    for (const damage of [{ attempt: 0.5 }, { spent: 11 }, { search: undefined }]) {
      expect(() => search.resume({ ...stateAfter(search, 14), ...damage }, emptyTally())).toThrow(InputError);
    }
  });
});
