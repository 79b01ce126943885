import { InputError } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { raceSearch } from '../../packages/search/src/core/race.ts';
import { restartSearch } from '../../packages/search/src/core/restarts.ts';
import { finish, stateAfter } from '../support/walks.js';

/** A search that reaches its verdict after so many steps. Its "cycle" is that number. */
function countdown(steps, verdict = 'found') {
  const resume = ({ left }, tally) => ({
    run(budget) {
      const spent = Math.min(left, budget);
      tally.nodes += spent;
      left -= spent;
      return left === 0 ? verdict : 'paused';
    },
    cycle: () => Int32Array.of(steps),
    suspend: (pieces) =>
      Array.from({ length: pieces }, () => ({ state: { left }, share: 1 / pieces, racer: false })),
  });
  return { start: (tally) => resume({ left: steps }, tally), resume };
}

const race = (complete, racer) =>
  raceSearch([
    { name: 'complete', search: complete, racer: false, turn: 10 },
    { name: 'racer', search: racer, racer: true, turn: 3 },
  ]);

describe('a race', () => {
  test.each([
    ['the complete search wins', countdown(25), countdown(100), 'found', 'complete', 25 + 6],
    ['a racer wins', countdown(100), countdown(7), 'found', 'racer', 30 + 7],
    [
      'exhaustion waits for no racer',
      countdown(15, 'exhausted'),
      countdown(100),
      'exhausted',
      'complete',
      18,
    ],
    ['a spent racer only drops out', countdown(35), countdown(2, 'exhausted'), 'found', 'complete', 37],
  ])('%s, however it is sliced', (_, complete, racer, verdict, finder, nodes) => {
    for (const slice of [1, 3, 10, 1000]) {
      expect(finish(race(complete, racer), { slice })).toMatchObject({ verdict, finder, nodes });
    }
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

  test('refuses a damaged state', () => {
    const search = race(countdown(100), countdown(100));
    const state = stateAfter(search, 4);
    const lanes = [[], 'none', [null], [{ entrant: 2 }], [{ entrant: 0, state: 0 }]];
    for (const damage of [{ spent: -1 }, { spent: 11 }, ...lanes.map((each) => ({ lanes: each }))]) {
      expect(() => search.resume({ ...state, ...damage }, emptyTally())).toThrow(InputError);
    }
  });
});

describe('restarts', () => {
  test('raise the allowance until an attempt fits, however they are sliced', () => {
    const search = restartSearch({ search: () => countdown(35), allowance: 10 });
    const wasted = 8 * 10 * (1 + 1 + 2 + 1 + 1 + 2);
    for (const slice of [1, 10, 10_000]) expect(finish(search, { slice }).nodes).toBe(wasted + 35);
  });

  test('pass over a cycle that will not do', () => {
    const plan = {
      search: (attempt) => countdown(attempt + 1),
      allowance: 10,
      accepts: ([steps]) => steps === 3,
    };
    expect(finish(restartSearch(plan))).toMatchObject({ nodes: 6, cycle: Int32Array.of(3) });
  });

  test('refuse a damaged state', () => {
    const search = restartSearch({ search: () => countdown(35), allowance: 10 });
    for (const damage of [{ attempt: 0.5 }, { spent: 11 }, { search: undefined }]) {
      expect(() => search.resume({ ...stateAfter(search, 14), ...damage }, emptyTally())).toThrow(InputError);
    }
  });
});
