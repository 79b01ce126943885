/** Every command that a batch's pages show is run in a fresh process, and compared with its record. */
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { repeatCaveat } from '@blue-branch/experiments';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { batchResults, saveBatch, submitBatch, waitForBatch } from '../../../dist/index.js';
import { specText } from '../../batch/support.js';
import { rigWithWorkers, sharedRedis } from '../../cluster/rig.js';
import { CLI, cleanEnv, scratch } from '../../support/cli.js';
import { collect } from '../../support/records.js';
import { startDashboard } from '../../views/dashboard-support.js';

const shared = sharedRedis();

const FILES = {
  "it's.g6": 'IheA@GUAo\nE}lw\n',
  arcs: 'digraph { a -> b; b -> c; c -> d; d -> a; a -> c; b -> d }\n',
  pairs: '4 5\n1 2\n2 3\n3 4\n1 5\n2 4\n',
  k4: 'C~\n',
  tour: '0 2 1 3\n',
};

/** What a batch adds to a result, and what depends on the machine. */
const NOT_REPEATED =
  'id family seed seeds familyOptions file cycleFile inputFormat undirected options timeout version ms cpuMs tasks'.split(
    ' ',
  );
const ANSWER = ['n', 'task', 'status', 'cycles', 'histogram'];

const without = (record, names) =>
  Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)));
const only = (record, names) => Object.fromEntries(names.map((name) => [name, record[name]]));
const stepsOf = ({ nodes = 0, rotations = 0, states = 0 }) => nodes + rotations + states;

function inFreshShell(command, cwd) {
  const line = `npx() { shift; "${process.execPath}" "${CLI}" "$@"; }; ${command} --json`;
  return new Promise((resolve, reject) => {
    execFile('sh', ['-c', line], { cwd, env: cleanEnv }, (_, stdout, stderr) =>
      stdout ? resolve(JSON.parse(stdout)) : reject(new Error(`${command}: ${stderr}`)),
    );
  });
}

const RANDOM = { family: 'random', n: 44, seeds: [7] };

test.each([
  {
    name: 'families',
    instances: [
      RANDOM,
      { family: 'regular', n: [14, 15], seeds: [2] },
      { family: 'gnm', n: 18, m: 44, seeds: [1] },
      { family: 'random-regular', n: 30, degree: 3 },
      { family: 'grid', n: 24, rows: 4 },
    ],
    runs: [{ task: 'solve' }, { task: 'count', method: 'branch' }],
  },
  {
    name: 'questions',
    instances: [RANDOM],
    runs: [
      { task: 'find', seed: 3 },
      { task: 'solve', method: ['paper', 'lollipop'], start: 5 },
      { task: 'count', avoidEdge: [[0, 1]], limit: 3 },
      { task: 'filter', cycles: '3:', invert: true },
      { task: 'tree' },
      { task: 'tree', maxSteps: 9 },
      { task: 'long-cycle' },
    ],
  },
  {
    name: 'files',
    instances: [
      { file: "it's.g6" },
      { file: 'arcs', undirected: true },
      { file: 'pairs', format: 'edges' },
      { file: 'k4', cycle: 'tour' },
    ],
    runs: [{ task: 'solve' }],
  },
  {
    name: 'summaries',
    instances: [{ family: 'gnm', n: 10, m: 20, seeds: [1, 2, 3, 9] }],
    runs: [{ task: 'count' }, { task: 'count', summary: true }],
  },
  {
    name: 'hunts',
    instances: [{ n: 12, seeds: [3] }],
    runs: [{ task: 'hunt', objective: 'lollipop', evaluations: 50 }],
  },
  {
    name: 'runs that are spread or cut off',
    sliceMs: 1,
    instances: [{ family: 'random', n: 110 }],
    runs: [
      { task: 'count', method: 'branch' },
      { task: 'count', method: 'branch', sequential: true },
      { task: 'tree', timeout: 0.002, sequential: true },
    ],
    caveats: 1,
  },
])(
  'the commands shown for $name repeat their runs',
  async ({ instances, runs, sliceMs = 60_000, caveats = 0 }) => {
    const cluster = await rigWithWorkers(shared, 1);
    const on = { redis: shared.url, prefix: cluster.prefix };
    const at = scratch({ ...FILES, spec: specText(instances, runs, { timeout: 100, cycles: true }) });
    const id = await submitBatch(at('spec'), { ...on, sliceMs });
    const dashboard = await startDashboard(cluster);
    await waitForBatch(id, on);
    const records = await collect(batchResults(id, on));
    expect(records.filter(({ error }) => error)).toEqual([]);
    expect(records.filter(repeatCaveat)).toHaveLength(caveats);

    const commands = [];
    for (const [position, record] of records.entries()) {
      const { document } = parseHTML((await dashboard.ask(`/runs/${id}/results/${position}`)).body);
      const command = document.querySelector('.command').textContent;
      commands.push(command);
      expect(command).not.toContain('--timeout');
      const result = await inFreshShell(command, at());
      const caveat = repeatCaveat(record);
      if (record.task === 'hunt') expect.soft(stepsOf(result), command).toBe(record.steps);
      else if (record.histogram)
        expect.soft(result, command).toMatchObject(only(record, ['status', 'graphs', 'histogram', 'total']));
      else if (caveat) {
        expect.soft(only(result, ANSWER), command).toEqual(only(record, ANSWER));
        expect.soft(document.body.textContent).toContain(caveat);
      } else expect.soft(without(result, NOT_REPEATED), command).toEqual(without(record, NOT_REPEATED));
    }

    await saveBatch(id, { ...on, out: at('out') });
    const { document } = parseHTML(readFileSync(at('out/report.html'), 'utf8'));
    const listed = [...document.querySelectorAll('li code')]
      .map((node) => node.textContent)
      .filter((text) => text.includes('npx'));
    expect(listed.length).toBeGreaterThan(0);
    expect(commands).toEqual(expect.arrayContaining(listed));
    if (caveats > 0) expect(document.body.textContent).toContain('spread over threads');
  },
);
