/** A race with two residents, on real threads. test/support/race-thread.js has its entrants. */
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { firstSlice, searchHandler } from '@blue-branch/engine';
import { generateInstance } from '@blue-branch/graph';
import { makeQuestion } from '@blue-branch/search';
import { pino } from 'pino';
import { build } from 'rolldown';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LocalFrontier } from '../../packages/engine/src/local/index.ts';
import { ClusterWorker } from '../../packages/engine/src/redis/index.ts';
import { scratch, until } from '../support/cli.js';
import { bothFrontiers } from './frontiers.js';

const benches = bothFrontiers();

const WORKERS = {
  async memory(setting) {
    const frontier = new LocalFrontier(setting);
    onTestFinished(() => frontier.close());
    return frontier;
  },
  async Redis(setting) {
    const { frontier } = await benches.Redis(setting.threads);
    const worker = new ClusterWorker(frontier, {
      ...setting,
      version: 'test',
      log: pino({ enabled: false }),
    });
    onTestFinished(() => worker.stop());
    return frontier;
  },
};

test.each([
  ['memory', 1, []],
  ['Redis', 1, []],
  ['memory', 3, ['copy 1 starts', 'copy 2 starts']],
])(
  'in %s, on %i threads, residents start once and finish beside endless subtrees',
  async (name, threads, copies) => {
    const path = scratch({ log: '' });
    vi.stubEnv('RACE_LOG', path('log'));
    vi.stubEnv('RACE_COPIES', String(copies.length));
    const input = fileURLToPath(new URL('../support/race-thread.js', import.meta.url));
    await build({ input, platform: 'node', output: { file: path('thread.mjs') } });
    const frontier = await WORKERS[name]({
      threads,
      threadFile: pathToFileURL(path('thread.mjs')),
      memoryBytes: 1e6,
    });

    const problem = {
      instance: generateInstance('random', 10),
      question: makeQuestion('find', {}),
      index: 0,
    };
    const { run } = firstSlice(problem, { ms: 0, pace: { sliceMs: 20, width: 64 }, opensOnly: true });
    const id = await frontier.submit(run);
    const result = JSON.parse(await until('the result', () => frontier.result(id)));
    expect(result).toMatchObject({ status: 'not-hamiltonian', solvedBy: 'two' });

    const lines = readFileSync(path('log'), 'utf8').trimEnd().split('\n');
    const starting = (word) => lines.filter((line) => line.startsWith(word));
    expect([...starting('one'), ...starting('two')]).toEqual([
      'one starts',
      'one ends',
      'two starts',
      'two ends',
    ]);
    expect(starting('copy').sort()).toEqual(copies);
    expect(lines.lastIndexOf('branch starts')).toBeGreaterThan(lines.indexOf('one ends'));
  },
);

test.each([
  ['a learner that runs out of memory is', undefined, '1'],
  ['a spare copy that does so is not', 'spare', undefined],
])('%s counted for a warning', (_, needs, dropped) => {
  const problem = { instance: generateInstance('xor', 270), question: makeQuestion('find', {}), index: 0 };
  const pace = { sliceMs: 60_000, width: 1 };
  const { run } = firstSlice(problem, { ms: 0, pace, opensOnly: true });
  const state = { lanes: [{ name: 'learn', used: 0, turn: 1000 }], steps: 0, effort: 0 };
  const noMemory = { take: () => false, give() {} };
  const { counters, next } = searchHandler(
    run.input,
    run.phaseData,
    noMemory,
  )({
    ...pace,
    clock: { elapsed: () => 0, interrupted: () => false },
    payload: JSON.stringify({ state, racer: true, turns: 0, needs }),
    host: { threads: 2, residents: 0 },
    counters: {},
  });
  expect([next, counters.dropped]).toEqual([{ kind: 'tasks', tasks: [] }, dropped]);
});
