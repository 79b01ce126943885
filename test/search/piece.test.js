import { readdirSync, readFileSync } from 'node:fs';
import { chordsAlong, generateInstance, graphOfChords } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { pieceSearch } from '../../packages/search/src/questions/solve/piece.ts';
import { splitAtCuts } from '../../packages/search/src/reductions/cuts.ts';
import { chords, isSecondCycle } from '../support/brute-force.js';
import { fixture } from '../support/vectors.js';
import { finish, keeps, renumbered } from '../support/walks.js';

const raceOn = (mate, keep, mustKeep) => pieceSearch({ mate, graph: graphOfChords(mate), keep, mustKeep });
const hard = (name) => chords(readFileSync(fixture(`hard/${name}`), 'utf8'));

/** A table's states are far cheaper than branchings and rotations, so each has a bound of its own. */
function expectLinear(searched, states, n) {
  expect(searched).toBeLessThan(30 * n);
  expect(states).toBeLessThan(100 * n);
}

test.each(readdirSync(fixture('hard')))('%s is solved piece by piece in a linear number of steps', (name) => {
  const mate = hard(name);
  const splitting = splitAtCuts(mate, 0);
  const steps = { searched: 0, states: 0 };
  let step = splitting.next();
  while (!step.done) {
    const { cycle, nodes, rotations, states } = finish(raceOn(step.value.mate, step.value.keep, true));
    steps.searched += nodes + rotations;
    steps.states += states;
    step = splitting.next(cycle);
  }
  expect(isSecondCycle(mate, step.value) && keeps(step.value, 0)).toBe(true);
  expectLinear(steps.searched, steps.states, mate.length);
});

test('GP(k,2) takes a linear number of steps from each of its cycles, every phase and both directions', () => {
  const { graph, c0, n } = generateInstance('petersen', 1206);
  const first = chordsAlong(graph, c0);
  const others = [0, 1].map((keep) => finish(raceOn(first, keep, true)).cycle);
  for (const mate of [first, ...others.map((cycle) => chordsAlong(graphOfChords(first), cycle))]) {
    for (let start = 0; start < 12; start++) {
      const turned = renumbered(mate, start >> 1, start % 2 ? -1 : 1);
      for (const mustKeep of [false, true]) {
        const { verdict, cycle, nodes, rotations, states } = finish(raceOn(turned, 0, mustKeep), {
          limit: 130 * n,
        });
        expect(verdict).toBe('found');
        expectLinear(nodes + rotations, states, n);
        expect(isSecondCycle(turned, cycle) && (!mustKeep || keeps(cycle, 0))).toBe(true);
      }
    }
  }
});

test('its steps are pinned, and the same however it is sliced', () => {
  const search = raceOn(hard('petersen-198.lcf'), 4, true);
  const whole = finish(search);
  expect([whole.finder, whole.nodes, whole.rotations]).toEqual(['lollipop', 0, 2500]);
  expect(finish(search, { slice: 7 })).toEqual(whole);
});

test('branch answers, and keeps the edge, where every walk is exponential', () => {
  const mate = hard('capped-chain-200.lcf');
  for (const keep of [50, 150, 199]) {
    const { finder, cycle } = finish(raceOn(mate, keep, true), { limit: 1e6 });
    expect(finder).toBe('branch');
    expect(isSecondCycle(mate, cycle) && keeps(cycle, keep)).toBe(true);
  }
});
