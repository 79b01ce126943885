import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { chords, isSecondCycle } from '../support/brute-force.js';
import { linesOf, output, results, run, scratch } from '../support/cli.js';
import { fixture, table } from '../support/vectors.js';

const MOEBIUS_KANTOR = '[5,-5]^8';
const generated = (family, n, ...flags) => output(['generate', family, '--n', n, ...flags]);

test('the named graphs give their known figures', async () => {
  const rows = table('named.tsv');
  const input = rows.map(({ lcf }) => lcf).join('\n');
  const [counts, trees, walks] = await Promise.all(
    [['count'], ['tree'], ['solve', '--method', 'lollipop']].map((args) => results(args, { input })),
  );
  const seen = rows.map((row, at) => ({
    ...row,
    n: counts[at].n,
    hamiltonian_cycles: counts[at].cycles,
    alternating_through_0: trees[at].alternatingCycles,
    rotations: walks[at].rotations,
    lollipop_difference_cycles: walks[at].difference.length,
  }));
  expect(seen).toEqual(rows);
});

test('the published algorithm needs its fallback on the Möbius–Kantor graph', async () => {
  const [result] = await results(['solve', '--method', 'paper', '--lcf', MOEBIUS_KANTOR]);
  expect(result).toMatchObject({
    schema: 1,
    index: 0,
    n: 16,
    status: 'found',
    method: 'paper',
    solvedBy: 'branch',
    fallback: true,
  });
  expect(result.difference).toHaveLength(2);
  expect(isSecondCycle(chords(MOEBIUS_KANTOR), result.cycle)).toBe(true);
  expect(await output(['solve', '--method', 'paper', '--lcf', MOEBIUS_KANTOR])).toMatch(
    /^#0 n=16: second cycle found by branch, after the published algorithm found none \(.*\)\n {2}cycle: (\d+ ){15}\d+\n$/,
  );
});

test.each([[[0, 9, 10, 2 ** 31 - 1]], [[0, 1, 2 ** 31, 2 ** 40]], [[-1, 0, 1, 2]], [['01', '1', 'a', 'b']]])(
  'a cycle as text has the labels %j as they are',
  async (labels) => {
    const edges = labels.map((label, at) => [label, labels[(at + 1) % 4]]);
    const input = JSON.stringify({ edges });
    const [text, [{ cycle }]] = await Promise.all([
      output(['find'], { input }),
      results(['find'], { input }),
    ]);
    expect(cycle.map(String).sort()).toEqual(labels.map(String).sort());
    expect(linesOf(text)[1]).toBe(`  cycle: ${cycle.join(' ')}`);
  },
);

test('auto answers every hard sample', async () => {
  const files = readdirSync(fixture('hard')).map((name) => fixture(`hard/${name}`));
  const answers = await results(['solve', ...files]);
  const right = files.filter((file, at) =>
    isSecondCycle(chords(readFileSync(file, 'utf8')), answers[at].cycle),
  );
  expect(right).toEqual(files);
});

test.each([
  ['branch', 'random', 100_000, []],
  ['paper', 'random', 2000, ['--count', 6, '--triangle-free', '--x-free']],
  ['paper', 'petersen', 90, []],
])('%s answers %s with %i vertices on threads', async (method, family, n, flags) => {
  const input = await generated(family, n, ...flags);
  const answers = await results(['solve', '--method', method, '--threads', 2, '--slice-ms', 1], { input });
  expect(linesOf(input).map((lcf, at) => isSecondCycle(chords(lcf), answers[at].cycle))).not.toContain(false);
});

test('a timeout says that it is undecided, and keeps totals out of sight', async () => {
  const input = await generated('random', 400);
  for (const [task, total] of [
    ['count', 'cycles'],
    ['tree', 'leaves'],
  ]) {
    const {
      status,
      results: [result],
    } = await run([task, '--timeout', 0.4, '--json'], { input });
    expect([status, result.status]).toEqual([1, 'timeout']);
    expect(result).not.toHaveProperty(total);
    expect(result.partial).toHaveProperty(total);
  }
  const { status, stdout } = await run(['solve', '--timeout', 0.3], { input: await generated('xor', 4500) });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^#0 n=4500: timed out, undecided/)]);
});

test('a bare graph gets a first cycle, in its own labels', async () => {
  const input = 'source;target\nα;"b c"\nα;d\n"b c";d\nα;x\nd;z\n"b c";y\nx;y\ny;z\nz;x\n';
  const [result] = await results(['solve', '--echo'], { input });
  expect(result.cycle.toSorted()).toEqual(['b c', 'd', 'x', 'y', 'z', 'α']);
  expect(result.firstCycle.toSorted()).toEqual(result.cycle.toSorted());
  expect(await results(['count'], { input: result.graph })).toMatchObject([{ cycles: 3 }]);
  expect(await output(['solve'], { input })).toContain('"b c"');
  expect(await results(['solve'], { input: 'IheA@GUAo' })).toMatchObject([
    { n: 10, status: 'not-hamiltonian' },
  ]);
  expect(await results(['count'], { input: 'IheA@GUAo' })).toMatchObject([{ status: 'counted', cycles: 0 }]);
});

test.each([
  ['lollipop', 'rotation', 'rotations'],
  ['paper', 'branching', 'nodes'],
  ['branch', 'branching', 'nodes'],
])(
  '--trace with %s has a line for each %s, and its colours end at the answer',
  async (method, kind, field) => {
    const lcf = await generated('petersen', 18);
    const lines = await results(['solve', '--trace', '--method', method], { input: lcf });
    const result = lines.pop();
    expect(lines.map(({ trace, step }) => [trace, step])).toEqual(
      Array.from({ length: result[field] }, (_, at) => [kind, at + 1]),
    );
    const colours = new Map();
    for (const { edge, from, to } of lines.flatMap(({ changes }) => changes)) {
      expect(colours.get(String(edge)) ?? from).toBe(from);
      colours.set(String(edge), to);
    }
    const mate = chords(lcf);
    const chordsUsed = result.cycle.flatMap((v, at) =>
      mate[v] === result.cycle.at(at - 1) ? [`${Math.min(v, mate[v])},${Math.max(v, mate[v])}`] : [],
    );
    const blue = [...colours].filter(([, colour]) => colour === 'blue').map(([edge]) => edge);
    expect(blue.toSorted()).toEqual(chordsUsed.toSorted());
  },
);

test('long-cycle meets its bound, and verify confirms it', async () => {
  const path = scratch({ 'graph.s6': await generated('regular', 3000, '--degree', 5) });
  const text = await output(['long-cycle', path('graph.s6'), '--json']);
  const { length, bound, cycle } = JSON.parse(text);
  expect([cycle.length, bound]).toEqual([length, Math.ceil(3000 - 4 * (Math.sqrt(3000) + 2) + 8)]);
  expect(length).toBeGreaterThanOrEqual(bound);
  expect(await output(['verify', path('graph.s6'), '--results', '-'], { input: text })).toBe(
    '#0: verified\n',
  );
});

test('draw writes an SVG of the answer', async () => {
  const path = scratch();
  await output(['draw', '--lcf', MOEBIUS_KANTOR, '--out', path('answer.svg'), '--title', '<b>']);
  expect(readFileSync(path('answer.svg'), 'utf8')).toMatch(/^<svg[^>]*xmlns.*&lt;b&gt;.*<\/svg>\s*$/s);
});

describe('verify', () => {
  const good = { schema: 1, index: 0, n: 4, status: 'found', difference: [4], cycle: [0, 2, 1, 3] };
  const verify = (...lines) =>
    run(['verify', '--lcf', '[2]^4', '--results', '-'], {
      input: lines.map((line) => `${JSON.stringify(line)}\n`).join(''),
    });

  test('accepts a right result, and fails on one with no evidence', async () => {
    expect(await verify(good)).toMatchObject({ status: 0, stdout: '#0: verified\n' });
    const counted = await verify({ schema: 1, index: 0, status: 'counted', cycles: 3 });
    expect(counted).toMatchObject({ status: 1, stdout: expect.stringMatching(/^#0: unchecked/) });
  });

  test.each([
    [{ cycle: [3, 2, 1, 0] }, 'it is C0 again'],
    [{ cycle: [0, 2, 1] }, 'it has 3 vertices'],
    [{ cycle: [0, 2, 1, 1] }, 'vertex 1 comes twice'],
    [{ cycle: [0, 2, 1, 4] }, '4 is not a vertex'],
    [{ cycle: undefined }, 'not a list of labels'],
    [{ difference: [6] }, 'it is [4], not [6]'],
    [{ n: 6 }, 'the result is for 6 vertices'],
    [{ firstCycle: [0, 1, 2, 2] }, 'firstCycle: vertex 2 comes twice'],
    [{ length: 3, bound: 3 }, 'length: it is 4, not 3'],
    [{ status: 'not-hamiltonian', cycle: undefined }, 'but the input gives a Hamiltonian cycle'],
    [{ status: 'unique', cycle: undefined }, 'but every degree is odd'],
    [{ status: 'unique' }, 'but it gives a second cycle'],
    [{ index: 1 }, 'the input has no such instance'],
    [{ index: 1 }, '#0: refused: it has no result'],
  ])('refuses %j', async (change, reason) => {
    expect(await verify({ ...good, ...change })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(reason),
    });
  });
});
