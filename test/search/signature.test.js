/**
 * Node counts on fixed instances. A change that claims only speed leaves them alone. The paper's are fixed by its
 * rules; if the others change, stored tasks and shards of the old search no longer fit the new one.
 */
import { readFileSync } from 'node:fs';
import {
  chordsAlong,
  generateInstance,
  graphOfChords,
  parseCycle,
  parseInstances,
  withCycle,
} from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { branchSearch } from '../../packages/search/src/kernels/branch/branch.ts';
import { paperSearch } from '../../packages/search/src/kernels/paper/paper.ts';
import { branchingOn } from '../../packages/search/src/questions/common/branching.ts';
import { familyChords, runToEnd } from '../support/kernels.js';
import { publicData } from '../support/vectors.js';

test.each([
  ['tree', 'random', 60, 4271],
  ['tree', 'ring', 48, 128],
  ['find', 'random', 200, 6897],
  ['find', 'petersen', 66, 5015],
  ['second', 'random', 2000, 395],
  ['second', 'petersen', 66, 1834],
  ['first', 'random', 200, 45],
  ['list', 'random', 40, 535],
  ['count', 'random', 40, 535],
  ['count', 'random', 80, 20947],
  ['count', 'nested-deep', 194, 243],
])('%s on %s with %i vertices takes %i branchings', (goal, family, n, nodes) => {
  const mate = familyChords(family, n);
  const isPaper = goal === 'tree' || goal === 'find';
  const search = isPaper
    ? paperSearch(mate, { goal })
    : branchSearch(graphOfChords(mate).neighbours, { goal });
  const tally = emptyTally();
  const kernel = search.start(tally);
  while (kernel.run(Infinity) === 'found' && goal === 'list');
  expect(tally.nodes).toBe(nodes);
});

test.each([
  ['first', 'regular', 200, 4, 153],
  ['first', 'regular', 200, 7, 191],
  ['second', 'regular', 500, 4, 378],
  ['list', 'regular', 16, 4, 646],
  ['count', 'regular', 24, 4, 17961],
  ['count', 'regular', 14, 6, 70278],
  ['count', 'grid', 36, undefined, 1093],
])(
  'the general search: %s on %s with %i vertices of degree %s takes %i branchings',
  (goal, family, n, degree, nodes) => {
    const { graph } = generateInstance(family, n, 0, { degree });
    const tally = emptyTally();
    const kernel = branchingOn(graph).search({ goal }).start(tally);
    while (kernel.run(Infinity) === 'found' && goal === 'list');
    expect(tally.nodes).toBe(nodes);
  },
);

test.runIf(publicData)("the paper's search takes 20,096 branchings on the first Flinders graph", async () => {
  const file = (ending) => readFileSync(`${publicData}/flinders/graph1.${ending}`);
  const [{ instance }] = parseInstances(file('hcp'));
  const { graph, c0 } = withCycle(instance, await parseCycle(file('tou'), 'graph1.tou'));
  expect(runToEnd(paperSearch(chordsAlong(graph, c0), { goal: 'find' }))).toMatchObject({
    verdict: 'found',
    nodes: 20_096,
  });
});
