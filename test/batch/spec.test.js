import { fileURLToPath } from 'node:url';
import { batchRun, parseSpec, RunList, readSpec } from '@blue-branch/experiments';
import { InputError } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { HEAWOOD, specText } from './support.js';

function idsOf({ batch, attachments }) {
  const list = new RunList(batch);
  return [...list.runs({ from: 0, to: list.total }, (name) => attachments[name])].map(({ id }) => id);
}

const ids = async (...spec) => idsOf(await parseSpec(specText(...spec)));
const TREE = [{ task: 'tree' }];
const RANDOM = [{ family: 'random', n: 20 }];

test('only a batch of one family at one size has an even pace', async () => {
  const at = scratch({ 'graphs.lcf': `${HEAWOOD}\n` });
  const isUneven = async (entry) =>
    batchRun(await parseSpec(specText([entry], TREE), 'spec', at()), { width: 4, sliceMs: 10 }).about.uneven;
  expect(await isUneven({ family: 'random', n: 20, seeds: [1, 5] })).toBe(false);
  expect(await isUneven({ family: 'random', n: [20, 22] })).toBe(true);
  expect(await isUneven({ file: 'graphs.lcf' })).toBe(true);
});

test('only a batch of one family at rising sizes is taken to get harder', async () => {
  const isRising = async (...entries) =>
    batchRun(await parseSpec(specText(entries, TREE)), { width: 4, sliceMs: 10 }).about.rising;
  expect(await isRising({ family: 'random', n: [20, 22], seeds: [1, 5] })).toBe(true);
  expect(await isRising({ family: 'random', n: [22, 20] })).toBe(false);
  expect(await isRising(...RANDOM, { family: 'ring', n: 24 })).toBe(false);
});

describe('ids', () => {
  test('never change', async () => {
    const at = scratch({ 'graphs.lcf': `${HEAWOOD}\nnonsense\n`, 'k4.g6': 'C~\n', 'k4.tour': '0 1 2 3' });
    const instances = [
      { family: 'random', n: 40, seeds: [5] },
      { family: 'random', n: 40, xFree: true, triangleFree: true },
      { file: 'graphs.lcf' },
      { file: 'k4.g6', cycle: 'k4.tour' },
    ];
    expect(idsOf(await parseSpec(specText(instances, TREE, { timeout: 60 }), 'spec', at()))).toEqual([
      '222435c9365ba408a88c',
      '3c92a5f8c3936cd5199d',
      'e56e80c9f6cc874234e3',
      '9af930f1ec1a6f6b58f7',
      '3f6dd114181e97554a5b',
    ]);
    expect(await ids(RANDOM, [{ task: 'solve', method: 'paper', start: 'all', maxSteps: 9 }])).toEqual([
      '98da2105693914cd17cb',
    ]);
  });

  test('come once each, however often and in whatever order the seeds are named', async () => {
    const seeds = Array.from({ length: 2000 }, (_, at) => 2 * (1999 - at));
    const named = [
      { family: 'random', n: 4, seeds },
      { family: 'random', n: Array(5000).fill(4), seeds: 2 },
    ];
    const once = [{ family: 'random', n: 4, seeds: [1, ...seeds] }];
    const found = await ids(named, TREE);
    expect(new Set(found).size).toBe(2001);
    expect(found).toEqual(await ids(once, TREE));
  });

  test('are those of the runs written out, for a list of methods', async () => {
    const methods = ['paper', 'auto', 'lollipop'];
    const written = methods.map((method) => ({ task: 'solve', method, maxSteps: 9 }));
    const [short, long] = await Promise.all(
      [[{ ...written[0], method: methods }], written].map((runs) => parseSpec(specText(RANDOM, runs))),
    );
    expect(short.batch).toEqual(long.batch);
    expect(idsOf(short)).toHaveLength(3);
  });

  test.each([
    ['random', { from: 10_000, to: 1_000_000, factor: 10 }, [10_000, 100_000, 1_000_000]],
    ['random', { from: 100, to: 10_000, factor: 3.1623 }, [100, 316, 1000, 3162, 10_000]],
    ['random', { from: 3, to: 9, factor: 1.1 }, [4, 6, 8]],
    ['petersen', { from: 20, to: 400, factor: 2 }, [30, 42, 78, 162, 318]],
  ])('are those of the sizes written out, for %s at %j', async (family, range, sizes) => {
    expect(await ids([{ family, n: range }], TREE)).toEqual(await ids([{ family, n: sizes }], TREE));
  });

  test('depend on the instance, the options and the limits, and on nothing else', async () => {
    const runs = [{ task: 'solve' }];
    const [plain] = await ids(RANDOM, runs);
    const alike = [
      await ids([{ family: 'random', n: [20], seeds: [0], xFree: false }], runs, { name: 'x', cycles: true }),
      await ids(RANDOM, [{ task: 'solve', method: 'auto', sequential: false }]),
    ];
    expect(alike).toEqual([[plain], [plain]]);
    const unlike = [
      await ids([{ family: 'random', n: 22 }], runs),
      await ids([{ family: 'random', n: 20, seeds: [1] }], runs),
      await ids([{ family: 'random', n: 20, xFree: true }], runs),
      await ids(RANDOM, [{ task: 'solve', method: 'paper' }]),
      await ids(RANDOM, runs, { timeout: 1 }),
      await ids(RANDOM, runs, { maxSteps: 1 }),
    ];
    expect(new Set([plain, ...unlike.flat()]).size).toBe(7);
  });

  test("follow a file's graph and its position, not its spelling", async () => {
    const of = async (content) =>
      idsOf(await parseSpec(specText([{ file: 'g' }], TREE), 'spec', scratch({ g: content })()));
    const [first, second] = await of(`${HEAWOOD}\n${HEAWOOD}\n`);
    expect(second).not.toBe(first);
    expect(await of('\n[5, -5, 5, -5, 5, -5, 5, -5, 5, -5, 5, -5, 5, -5]\r\n')).toEqual([first]);
    expect(await of('[7]^14')).not.toEqual([first]);
    expect(await of('0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n')).toEqual(await of('0 1\n2 3\n1 3\n0 3\n2 1\n0 2\n'));
  });

  test('come once each, however often a run is named', async () => {
    const instances = [
      { family: 'random', n: [20, 20], seeds: 5 },
      { family: 'random', n: 20, seeds: { from: 3, to: 7 } },
      { family: 'random', n: 20, seeds: [9, 7, 9] },
      { family: 'chain', n: 20, seeds: 100 },
      { family: 'chain', n: 20, seeds: [4, 5] },
      { file: 'g' },
      { file: './g' },
    ];
    const runs = [{ task: 'solve' }, { task: 'solve', method: 'auto' }, { task: 'tree' }];
    const all = idsOf(await parseSpec(specText(instances, runs), 'spec', scratch({ g: HEAWOOD })()));
    expect([all.length, new Set(all).size]).toEqual([22, 22]);
  });
});

describe('a spec', () => {
  test.each([
    [{ family: 'all', n: { from: 4, to: 10 } }, 1 + 4 + 31 + 293],
    [{ family: 'all', n: [6, 10], seeds: 20 }, 4 + 20],
    [{ family: 'petersen', n: { from: 1, to: 50 } }, 4],
    [{ family: 'random-regular', n: { from: 10, to: 13 }, degree: [3, 4, 5], seeds: 2 }, 2 * (2 + 4 + 2)],
    [{ family: 'regular', n: { from: 10, to: 13 } }, 2],
    [{ family: 'regular', n: { from: 10, to: 13, step: 1 } }, 4],
    [{ family: 'gnm', n: [20, 30], m: { from: 20, to: 60, step: 10 } }, 10],
    [{ family: 'gnm', n: 200, m: { from: 10, to: 1000, factor: 10 } }, 3],
    [{ family: 'grid', n: 12, rows: { from: 2, to: 4 } }, 3],
    [{ family: 'random', n: 20, triangleFree: [false, true], xFree: [false, true, true] }, 4],
    [{ family: 'random', n: { from: 20, to: 45, step: 10 }, seeds: 3 }, 9],
    [{ family: 'regular', n: 20, degree: 5, seeds: { from: 2 ** 40, to: 2 ** 40 + 1 } }, 2],
  ])('counts the instances of %j', async (entry, instances) => {
    expect(await ids([entry], TREE)).toHaveLength(instances);
  });

  test('gives the values in a list of options the ids that they have alone', async () => {
    const entry = (degree) => ({ family: 'regular', n: 20, degree });
    expect(await ids([entry([3, 5])], TREE)).toEqual(await ids([entry(3), entry(5)], TREE));
  });

  test("lets a run's own limits replace the spec's, and gives long-cycle no limit on steps", async () => {
    const runs = [{ task: 'tree' }, { task: 'count', timeout: 2, maxSteps: 3 }, { task: 'long-cycle' }];
    expect((await readSpec({ timeout: 1, maxSteps: 10, instances: RANDOM, runs })).batch.asked).toEqual([
      { question: { task: 'tree', maxSteps: 10 }, timeout: 1 },
      { question: { task: 'count', maxSteps: 3 }, timeout: 2 },
      { question: { task: 'long-cycle' }, timeout: 1 },
    ]);
  });

  test.each([
    ['a byte order mark', (text) => `\ufeff${text}`],
    ['bare carriage returns', (text) => text.replaceAll('\n', '\r')],
    ['no-break spaces', (text) => text.replaceAll(' ', '\u00a0')],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('reads the same with %s', async (_, save) => {
    const at = scratch({ spec: save('instances:\n  - { family: random, n: 20 }\nruns:\n  - task: tree\n') });
    expect(idsOf(await readSpec(at('spec')))).toEqual(await ids(RANDOM, TREE));
  });

  test.each(['growth', 'hard-families', 'census'])('in examples/%s.yaml is valid', async (name) => {
    const { batch } = await readSpec(fileURLToPath(new URL(`../../examples/${name}.yaml`, import.meta.url)));
    expect(new RunList(batch).total).toBeGreaterThan(100);
  });

  test('may use anchors', async () => {
    const text =
      'instances:\n- { family: chain, n: &n [20, 22] }\n- { family: random, n: *n }\nruns: [task: tree]';
    expect(idsOf(await parseSpec(text))).toHaveLength(4);
  });

  const yaml = (instance, run = 'task: tree', top = 'name: x') =>
    `${top}\ninstances:\n  - { family: chain, n: 20 }\n  - { ${instance} }\nruns:\n  - { ${run} }\n`;
  const GOOD = 'family: random, n: 20';
  const bomb = Array.from({ length: 9 }, (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]`);

  test.each([
    [yaml(GOOD, undefined, 'version: 2\nnew: 1'), 'spec:1: version: 2 is from a newer release'],
    [yaml(GOOD, undefined, 'timout: 5'), 'spec:1: timout: unknown key'],
    [yaml(GOOD, undefined, 'timeout: 0'), 'spec:1: timeout: must be a number above 0'],
    [yaml(GOOD, undefined, '__proto__: { name: x }'), 'spec:1: __proto__: unknown key'],
    [yaml(GOOD, undefined, 'name: x\nname: y'), 'spec:2: name: the key is given twice'],
    [yaml('family: rando, n: 20'), 'spec:4: instances[1].family: must be one of random,'],
    [yaml('famly: random, n: 20'), 'spec:4: instances[1].famly: unknown key'],
    [yaml('family: random'), 'spec:4: instances[1].n: is missing'],
    [
      yaml('family: random, n: [20,\n    21]'),
      'spec:5: instances[1].n[1]: family random has no instance with n = 21',
    ],
    [yaml('family: random, n: { from: 20, to: 10 }'), 'instances[1].n.to: must be a whole number from 20'],
    [yaml('family: random, n: { from: 4, to: 20000000 }'), 'instances[1].n: a range may have 10000 sizes'],
    [yaml('family: regular, n: 20, degree: [3, 2]'), 'instances[1].degree[1]: degree must be from 3'],
    [
      yaml('family: regular, n: 21, degree: [4, 5]'),
      'instances[1].n: family regular has no instance of degree 5',
    ],
    [yaml('family: gnm, n: 200, m: { from: 1, to: 19000 }'), 'instances[1].m: a range may have 10000 values'],
    [yaml('family: gnm, n: 200'), 'family gnm needs m'],
    [yaml(`${GOOD}, seeds: 0`), 'instances[1].seeds: must be a whole number from 1'],
    [
      yaml(`${GOOD}, seeds: 1e15`),
      'spec:4: instances[1]: takes the batch past its limit of 100,000,000 runs',
    ],
    [yaml('family: ring, n: { from: 7, to: 11 }'), 'the nearest sizes are 6 and 12'],
    [yaml('family: all, n: { from: 28, to: 40 }, seeds: 1'), 'n = 32; the limit is 30'],
    [yaml('family: all, n: 30'), 'limit of 100,000,000 runs'],
    [yaml('family: all, n: 6, seeds: [4]'), 'instances[1].seeds: family all has the seeds 0 to 3 at n = 6'],
    [yaml(`${GOOD}, degree: 4`), 'instances[1].degree: degree applies to family regular'],
    [yaml('family: regular, n: 200, degree: 101'), 'instances[1].degree: degree must be from 3 to 100'],
    [yaml('file: graphs.s6'), 'spec:4: instances[1].file: graphs.s6 is not among the uploaded files'],
    [yaml(`${GOOD}, cycle: a.tour`), 'instances[1].cycle: unknown key'],
    [yaml(GOOD, 'method: paper'), 'spec:6: runs[0].task: is missing'],
    [yaml(GOOD, 'task: tree, method: paper'), 'spec:6: runs[0].method: does not apply to tree'],
    [yaml(GOOD, 'task: solve, start: 3'), 'runs[0].start: needs method lollipop or paper'],
    [yaml(GOOD, 'task: count, list: true'), 'runs[0].list: unknown key'],
    ['instances: []\nruns: [task: tree]', 'spec:1: instances: must be a list of at least one item'],
    ['', 'spec: the spec is empty'],
    ['[5,-5]', 'spec:1: the spec: must be a map'],
    ['name: x\nruns: [', 'spec:2: this line opens a [ that is never closed with ]'],
    ['runs:\n  - { task: tree\n  - { task: count }\nname: x', 'spec:2: this line opens a { that is never'],
    ['instances:\n  - { n: [10, 20, seeds: 3 }\nruns: []', 'spec:2: this line opens a [ that is never'],
    ['{\n "name": "x",\n "runs": [{ "task": "tree" }\n}', 'spec:3: this line opens a [ that is never'],
    ['name: "x\ntimeout: 1\nruns: []', 'spec:1: this line opens a quote (") that is never closed'],
    ["# it's\nname: 'x\nruns: [{ task: 'tree' }]", "spec:2: this line opens a quote (') that is never"],
    ['{\n "name": "x,\n "runs": []\n}', 'spec:2: this line opens a quote (") that is never closed'],
    ['name: a [b # {\n  runs: []', 'not valid YAML or JSON'],
    ['name: !!js/function x', 'spec:1: not valid YAML or JSON'],
    ['a: 1\n---\nb: 2', 'a spec is one document'],
    ['runs: &a [*a]', 'spec:1: an alias may not contain itself'],
    [`a0: &a0 [x]\n${bomb.join('\n')}`, 'alias'],
    [`runs: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, 'spec'],
    ['#'.repeat(300_000), 'a spec may take 256 KiB'],
  ])('is refused with the key and the line (%#)', async (text, message) => {
    const error = await parseSpec(text).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
    expect(error.message).not.toContain('\n');
  });

  test.each([
    [{ file: 'absent' }, 'instances[0].file: absent: no such file'],
    [{ file: '.' }, 'instances[0].file: . is not a file'],
    [{ file: 'empty' }, 'instances[0].file: there is no graph in empty'],
    [{ file: 'g', cycle: 'absent' }, 'instances[0].cycle: absent: no such file'],
  ])('is refused if it names %j', async (entry, message) => {
    const at = scratch({ g: HEAWOOD, empty: '', 'spec.json': specText([entry], TREE) });
    await expect(readSpec(at('spec.json'))).rejects.toThrow(`spec.json:1: ${message}`);
  });
});

test.each([
  [{ n: { from: 10, to: 99, factor: 1 } }, {}, /n\.factor: must be a number above 1/],
  [{ n: { from: 10, to: 99, factor: 2, step: 2 } }, {}, /cannot go with step/],
  [{ n: { from: 10, to: 1e6, factor: 1 + 1e-12 } }, {}, /give it a larger factor/],
  [{ n: { from: 11, to: 11, factor: 2 } }, {}, /nearest sizes are 10 and 12/],
  [{}, { method: [] }, /method: must be a list of at least one/],
  [{}, { method: ['paper', 'fast'] }, /runs\[0\]\.method: .*fast/],
])('the sizes %j with the run %j are refused', async (sizes, run, message) => {
  await expect(ids([{ ...RANDOM[0], ...sizes }], [{ task: 'solve', ...run }])).rejects.toThrow(message);
});

test.each([' ', '\t\n', '\u200b'])('the blank name %j is refused', async (name) => {
  await expect(ids(RANDOM, TREE, { name })).rejects.toThrow(/name: is blank/);
});
