import { resultFault, statusFault } from '@blue-branch/search';
import { expect, test } from 'vitest';
import { parseInstance } from '../../packages/cli/src/index.ts';
import { cyclesOf, smallGraphs, uses } from '../support/any-degree.js';
import { ask, askInSlices } from '../support/asking.js';
import { graph6 } from '../support/small-graphs.js';

test.each(['auto', 'branch', 'table'])(
  'find by %s agrees with brute force, and verify with find',
  (method) => {
    let seed = 0;
    for (const { n, edges, keep, avoid } of smallGraphs(300)) {
      const instance = parseInstance(graph6({ n, edges }));
      const options = { method, keepEdge: keep, avoidEdge: avoid, seed: seed++ };
      const result = seed % 4 ? ask(instance, 'find', options) : askInSlices(instance, 'find', options, seed);
      const exists = cyclesOf(n, edges, { keep, avoid }).length > 0;
      expect(result.status).toBe(exists ? 'found' : 'not-hamiltonian');
      expect((exists ? resultFault : statusFault)(instance, result)).toBeUndefined();
      if (!exists) continue;
      expect(keep.every((edge) => uses(result.cycle, edge))).toBe(true);
      expect(avoid.some((edge) => uses(result.cycle, edge))).toBe(false);
    }
  },
);

test('verify refuses a cycle that breaks what its result says', () => {
  const k4 = parseInstance('C~');
  const found = { task: 'find', status: 'found', cycle: [0, 1, 2, 3] };
  expect(resultFault(k4, { ...found, cycle: [0, 1, 2] })).toMatch(/has 3 vertices/);
  expect(resultFault(k4, { ...found, keptEdges: [[0, 2]] })).toMatch(/lacks the kept edge 0–2/);
  expect(resultFault(k4, { ...found, avoidedEdges: [[3, 0]] })).toMatch(/has the avoided edge 3–0/);
});
