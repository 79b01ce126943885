import { formatInstance, graphOfChords, Instance, Random, regularGraph } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { branchSearch } from '../../packages/search/src/kernels/branch/branch.ts';
import { familyChords, relabelled, runToEnd } from '../support/kernels.js';
import { nauty } from '../support/nauty.js';

/** Random instances with 20 to 80 vertices, their labels shuffled. */
const graphs = Array.from({ length: 200 }, (_, seed) =>
  relabelled(graphOfChords(familyChords('random', 20 + 2 * (seed % 31), seed)).neighbours, seed),
);

function peerCounts(someGraphs, switches = []) {
  const lines = someGraphs.map((neighbours) =>
    formatInstance(new Instance(regularGraph(neighbours, 3), 0), 'graph6').trimEnd(),
  );
  const { stdout, stderr } = nauty('cubhamg', ['-c', '-V', ...switches], `${lines.join('\n')}\n`);
  return [...(stdout + stderr).matchAll(/^Input \d+ has (\d+) cycles?/gm)].map((match) => BigInt(match[1]));
}

const count = (neighbours, edges) => runToEnd(branchSearch(neighbours, { goal: 'count', ...edges })).cycles;

test('count agrees with cubhamg -c', () => {
  expect(graphs.map((neighbours) => count(neighbours))).toEqual(peerCounts(graphs));
});

test('count agrees with cubhamg -c on kept and avoided edges', () => {
  const random = new Random(1);
  for (const neighbours of graphs) {
    // cubhamg names an edge by a vertex and a place, from 1, among its neighbours in ascending order.
    const edgeOf = (slot) => [Math.floor(slot / 3), neighbours[slot]];
    const switchOf = (letter) => (slot) => `-${letter}${Math.floor(slot / 3)}-${(slot % 3) + 1}`;
    const slots = random.shuffle(
      neighbours.map((_, slot) => slot).filter((slot) => slot < 3 * neighbours[slot]),
    );
    const kept = [...slots.subarray(0, random.below(5))];
    const avoided = [...slots.subarray(5, 5 + random.below(4))];
    const switches = [...kept.map(switchOf('y')), ...avoided.map(switchOf('n'))];
    const cycles = count(neighbours, { keep: kept.map(edgeOf), avoid: avoided.map(edgeOf) });
    expect([cycles], switches.join(' ')).toEqual(peerCounts([neighbours], switches));
  }
});
