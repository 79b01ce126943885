/** The command, the library, a batch and the cluster begin an instance alike, so they give the same result. */
import { readFileSync } from 'node:fs';
import { formatInstance, generateInstance } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { count, solve } from '../../dist/index.js';
import { sharedRedis } from '../cluster/rig.js';
import { cluster, output, results, scratch } from '../support/cli.js';
import { fixture } from '../support/vectors.js';

const redis = sharedRedis();

/** All that a result says, but for how the work was laid out and what only a batch's record has. */
const fieldsOf = ({ tasks, ms, cpuMs, id, file, options, version, ...fields }) =>
  JSON.parse(JSON.stringify(fields));

test.each([
  ['a small count', 'count', {}, '[5,-5]^7\n'],
  [
    'a sequential count',
    'count',
    { sequential: true },
    formatInstance(generateInstance('random', 70), 'lcf'),
  ],
  ['a race with residents', 'solve', { sequential: true }, readFileSync(fixture('bare/gp-53-2.s6'), 'utf8')],
])('%s', async (_, task, options, graph) => {
  const spec = { instances: [{ file: 'graph' }], runs: [{ task, ...options }], cycles: true };
  const path = scratch({ graph, 'spec.json': JSON.stringify(spec) });
  const args = [task, path('graph'), ...Object.keys(options).map((name) => `--${name}`), '--slice-ms', 2];
  const { flags, addWorker } = cluster(redis.url);
  const [[command], [onCluster], fromLibrary] = await Promise.all([
    results(args),
    results([...args, ...flags]),
    { count, solve }[task](graph, options),
    output(['batch', 'run', path('spec.json'), '--out', path('out')]),
    addWorker(),
  ]);
  const record = JSON.parse(readFileSync(path('out/results.jsonl'), 'utf8'));
  expect([fromLibrary, record, onCluster].map(fieldsOf)).toEqual(Array(3).fill(fieldsOf(command)));
});
