/** Proofs from the command's side, with CaDiCaL and nauty as peers. */
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { output, results, run, scratch } from '../support/cli.js';
import { nauty } from '../support/nauty.js';
import { graph6, petersen } from '../support/small-graphs.js';
import { publicData } from '../support/vectors.js';

const [SATISFIABLE, UNSATISFIABLE] = [10, 20];

function cadical(formula) {
  const { status, error } = spawnSync('cadical', ['-q'], { input: formula });
  expect(error, 'these tests need CaDiCaL: "apt-get install cadical"').toBeUndefined();
  return status;
}

/** Proves the answers for these graphs, insists that `verify` accepts them all, and gives them with their formulas. */
async function certified(graphs, ...question) {
  const text = await output([...question, '--prove', '--json'], { input: graphs });
  const path = scratch({ graphs, results: text });
  const cnf = graphs.length < 20_000 ? ['--cnf', path('cnf')] : [];
  const { status, stdout } = await run(['verify', path('graphs'), '--results', path('results'), ...cnf]);
  expect(status, stdout.slice(0, 500)).toBe(0);
  return {
    answers: text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
    formulas: () => readdirSync(path('cnf')).map((name) => readFileSync(path(`cnf/${name}`), 'utf8')),
  };
}

test('every connected graph with up to 8 vertices has a verified answer', async () => {
  const graphs = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => nauty('geng', ['-cq', String(n)]).stdout).join('');
  const { answers } = await certified(graphs, 'solve');
  const counts = await results(['count'], { input: graphs });
  expect(answers.map(({ status }) => status)).toEqual(
    counts.map(({ cycles }) => ['not-hamiltonian', 'unique'][cycles] ?? 'found'),
  );
});

test.each([
  [['find'], petersen(11, 2)],
  [['find', '--path', '--from', 0, '--to', 1], petersen(5, 2)],
  [['find', '--avoid-edge', '0,1', '--avoid-edge', '0,8'], petersen(9, 2)],
  [['solve', '--keep-edge', '0,1', '--keep-edge', '0,9'], petersen(9, 2)],
])('the formula of %j is unsatisfiable', async (question, graph) => {
  const { formulas } = await certified(graph6(graph), ...question);
  expect(formulas().map(cadical)).toEqual([UNSATISFIABLE]);
});

test("a formula's cuts are what refutes it, and each names its vertices", async () => {
  const [formula] = (await certified(graph6(petersen(5, 2)), 'find')).formulas();
  expect(formula).toMatch(/^c cut:( \d){5}$/m);
  const degreeRule = formula.split('c cut')[0].match(/^[-\d].*\n/gm);
  expect(cadical(`p cnf 15 ${degreeRule.length}\n${degreeRule.join('')}`)).toBe(SATISFIABLE);
});

test.skipIf(!publicData)('33 named graphs are proved, and CaDiCaL agrees', async () => {
  const graphs = readFileSync(join(publicData, 'non-hamiltonian/named-33.g6'), 'latin1');
  const { formulas } = await certified(graphs, 'find', '--method', 'learn');
  expect(formulas().map(cadical)).toEqual(Array(33).fill(UNSATISFIABLE));
});

test('a claim without a proof fails, unless that is allowed', async () => {
  const path = scratch({
    graph: graph6(petersen(10, 2)),
    claim: '{"schema":1,"index":0,"status":"not-hamiltonian"}\n',
  });
  const verify = ['verify', path('graph'), '--results', path('claim')];
  expect(await run(verify)).toMatchObject({ status: 1, stdout: expect.stringMatching(/unchecked.*--prove/) });
  expect((await run([...verify, '--allow-unchecked'])).status).toBe(0);
});

test("a batch's records keep their proofs", async () => {
  const spec = 'instances:\n  - { family: flower, n: [20, 404] }\nruns:\n  - { task: find, prove: true }\n';
  const path = scratch({ 'spec.yaml': spec });
  await output(['batch', 'run', path('spec.yaml'), '--out', path('out')]);
  const findings = await results(['verify', '--results', path('out/results.jsonl')]);
  expect(findings.map(({ status }) => status)).toEqual(['verified', 'verified']);
});

test('draw shows an obstacle and the pieces that it leaves', async () => {
  const path = scratch();
  await output(['draw', '--out', path('bow.svg')], { input: 'a b\nb <c>\n<c> a\n<c> d\nd e\ne <c>\n' });
  const svg = readFileSync(path('bow.svg'), 'utf8');
  expect([/class="obstacle"/g, /class="piece"/g, /&lt;c&gt;/g].map((mark) => svg.match(mark).length)).toEqual(
    [1, 2, 1],
  );
});
