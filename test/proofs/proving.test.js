import { readFileSync } from 'node:fs';
import { generateInstance, instanceFromEdges, parseInstances } from '@blue-branch/graph';
import { checkResult } from '@blue-branch/search';
import { describe, expect, test } from 'vitest';
import { PROPERTIES } from '../../packages/search/src/questions/filter/properties.ts';
import { smallGraphs } from '../support/any-degree.js';
import { ask, askInSlices, bare } from '../support/asking.js';
import { graph6, randomGraphs } from '../support/small-graphs.js';
import { petersen } from '../support/table-graphs.js';
import { fixture } from '../support/vectors.js';

const read = (text) => parseInstances(text)[0].instance;
const stored = (name) => read(readFileSync(fixture(`${name}.s6`)));

/** The result as it comes back from a file, once `verify` has accepted it. */
function proved(instance, task, options) {
  const result = JSON.parse(JSON.stringify(ask(instance, task, { ...options, prove: true })));
  expect(checkResult(instance, result), JSON.stringify([instance.edges().slice(0, 50), options])).toEqual({
    status: 'verified',
  });
  return result;
}

test('every answer of find and solve on small graphs is verified', () => {
  const statuses = new Set();
  for (const { n, edges, keep, avoid } of smallGraphs(300)) {
    const instance = read(graph6({ n, edges }));
    const demands = { keepEdge: keep, avoidEdge: avoid };
    const ends = [{}, { from: 0 }, { to: 1 }, { from: 2, to: 0 }][edges.length % 4];
    statuses.add(proved(instance, 'find', demands).status);
    statuses.add(proved(instance, 'find', { ...demands, ...ends, path: true }).status);
    statuses.add(proved(instance, 'solve').status);
  }
  expect(statuses).toEqual(new Set(['found', 'not-hamiltonian', 'not-traceable', 'unique']));
});

test('long proofs by clauses are accepted, with wide cuts and high degrees', () => {
  let steps = 0;
  for (let seed = 0; seed < 12; seed++) {
    const snark = bare(generateInstance('flower', 20), seed);
    const [from, to] = snark.edges()[0];
    const results = [
      proved(snark, 'find', { method: 'learn', path: true, from, to }),
      proved(generateInstance('xor', 180, seed), 'solve', { method: 'learn' }),
    ];
    for (const { proof } of results) steps += proof?.steps.split('\n').length ?? 0;
  }
  expect(steps).toBeGreaterThan(1000);
});

test.each([
  ['bare/flower-10004', 'joins'],
  ['bare/horton-10000', undefined],
  ['wide/hubs-29', 'obstacle'],
  ['wide/petersen-of-blocks-1190', 'cuts'],
])('%s is proved', (name, kind) => {
  const { status, proof } = proved(bare(stored(name), 1), 'find');
  expect([status, kind && proof.kind]).toEqual(['not-hamiltonian', kind]);
});

test('a proof comes through stored tasks', () => {
  const instance = generateInstance('flower', 36);
  expect(checkResult(instance, askInSlices(instance, 'solve', { prove: true }, 1)).status).toBe('verified');
});

test('a proof about named vertices holds whatever the order of the edges', () => {
  const edges = petersen(11, 2).map((edge) => edge.map((end) => `v${end}`));
  const result = proved(instanceFromEdges(edges), 'find');
  expect(checkResult(instanceFromEdges(edges.toReversed()), result).status).toBe('verified');
});

test('without a proof only an obstacle or the degree rule is checked', () => {
  const [theta, snark] = [stored('wide/theta-362'), generateInstance('flower', 20)];
  const result = ask(theta, 'find');
  expect(checkResult(theta, result).status).toBe('verified');
  expect(checkResult(theta, { ...result, obstacle: result.obstacle.slice(1) }).status).toBe('refused');
  expect(checkResult(snark, { ...ask(snark, 'find'), reason: 'trust me' }).status).toBe('unchecked');
});

test('a result says so if no proof comes', () => {
  const instance = generateInstance('flower', 20);
  const result = ask(read('C~'), 'filter', { cycles: '3', prove: true });
  expect([result.status, result.proof, result.unproved]).toEqual(['passed', undefined, 'a count has none']);
  expect(ask(instance, 'find', { prove: true, maxSteps: ask(instance, 'find').nodes + 1 }).status).toBe(
    'timeout',
  );
});

describe('the witnesses of a filter', () => {
  const graphs = [
    ...randomGraphs(40, 3).map((graph) => read(graph6(graph))),
    instanceFromEdges(petersen(5, 2)),
  ];

  test.each([
    ...PROPERTIES.map((property) => ({ property })),
    { cycles: '0' },
    { paths: '1:', invert: true },
  ])('%j show its verdict, and never the opposite', (options) => {
    const results = graphs.map((instance) => proved(instance, 'filter', options));
    for (const [at, result] of results.entries()) {
      const opposite = result.status === 'passed' ? 'rejected' : 'passed';
      expect(checkResult(graphs[at], { ...result, status: opposite }).status).toBe('refused');
      // Nor do they serve a graph with the other verdict.
      const others = graphs.filter(
        (_, other) => results[other].status === opposite && graphs[other].n === result.n,
      );
      for (const other of others) expect(checkResult(other, result).status).toBe('refused');
    }
  });

  test('of a hypohamiltonian graph are all needed', () => {
    const instance = instanceFromEdges(petersen(11, 2));
    const result = proved(instance, 'filter', { property: 'hypohamiltonian' });
    const { found, refuted } = result.proof;
    expect([result.status, found.length, refuted.length]).toEqual(['passed', 22, 1]);
    for (const change of [{ found: found.with(0, found[1]) }, { refuted: [] }, { conditions: {} }])
      expect(checkResult(instance, { ...result, proof: { ...result.proof, ...change } }).status).toBe(
        'refused',
      );
  });
});
