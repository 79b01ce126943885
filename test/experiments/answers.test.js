/** A report plots the answers, and leaves out a panel that says nothing. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Summary, writeReport } from '@blue-branch/experiments';
import { afterAll, expect, test } from 'vitest';
import { cyclesFigure } from '../../packages/experiments/src/report/cycles-figure.ts';
import { shareFigure } from '../../packages/experiments/src/report/shares.ts';
import { wilsonInterval } from '../../packages/experiments/src/report/statistics.ts';
import { batchRecord, scratchFolder } from '../support/records.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

async function report(records) {
  const paths = await writeReport([scratch.write('r.jsonl', records)], scratch.path('r.html'));
  const html = readFileSync(paths[0], 'utf8');
  expect(html).not.toMatch(/NaN|undefined|Infinity/);
  return { html, figures: paths.slice(1).map((path) => basename(path).slice(2, -4)) };
}

/** Each panel, with what it asks Plot to draw: the lines' points, and the bars as [x, low, high]. */
function drawn(figure, records) {
  const summary = new Summary();
  for (const record of records) summary.add(record);
  return figure.panels(summary).map(({ title, x, legend, marks }) => {
    const [lines, bars] = [[], []];
    const ruleX = (data, to) =>
      bars.push(data.map((one) => [to.x, to.y1, to.y2].map((value) => Number(value(one).toFixed(1)))));
    marks({ line: (points) => lines.push(points), ruleX, dot() {}, vector() {} });
    return { title, x: x.label, notes: legend.map(({ note }) => note), lines, bars };
  });
}

/** So many records of each status. */
const ending = (counts, fields) =>
  Object.entries(counts)
    .flatMap(([status, runs]) => Array(runs).fill(status))
    .map((status, seed) => batchRecord({ status, seed, ...fields }));
const gnm = (m, counts, n = 200) =>
  ending(counts, { task: 'find', family: 'gnm', n, familyOptions: { m }, nodes: m, ms: 1 });
const counts = (n, ...totals) =>
  totals.map((cycles, seed) => batchRecord({ task: 'count', status: 'counted', n, seed, cycles }));
const summaryOf = (n, histogram, undecided = 0) =>
  batchRecord({
    task: 'count',
    status: undecided > 0 ? 'incomplete' : 'counted',
    n,
    options: { summary: true },
    graphs: histogram.reduce((sum, [, graphs]) => sum + graphs, undecided),
    undecided,
    total: histogram.reduce((sum, [cycles, graphs]) => sum + cycles * graphs, 0),
    histogram,
    least: null,
    most: null,
  });

test('Wilson’s interval has the values that its formula gives by hand', () => {
  const percent = (...given) =>
    wilsonInterval(...given).map((share) => Math.abs(Math.round(1000 * share)) / 10);
  expect([percent(0, 10), percent(5, 10), percent(10, 10)]).toEqual([
    [0, 27.8],
    [23.7, 76.3],
    [72.2, 100],
  ]);
});

test('the share that is Hamiltonian is plotted against the option that varies most, and so is the work', async () => {
  const records = [
    ...gnm(600, { 'not-hamiltonian': 10 }),
    ...gnm(700, { found: 2, 'not-hamiltonian': 8 }),
    ...gnm(800, { found: 8, 'not-hamiltonian': 2 }),
    ...gnm(600, { found: 10 }, 100),
  ];
  const [panel, ...others] = drawn(shareFigure, records);
  expect(others).toEqual([]);
  expect(panel).toMatchObject({
    x: 'edges, m',
    lines: [
      [[600, 100]],
      [
        [600, 0],
        [700, 20],
        [800, 80],
      ],
    ],
  });
  expect(panel.notes[1]).toBe('30 graphs; 50% near m\u00a0=\u00a0750');
  const { html, figures } = await report(records);
  expect(figures).toEqual(['share', 'growth', 'time', 'cactus']);
  for (const text of ['Steps against m', 'Time against m', '<th scope="col">m</th>'])
    expect(html.includes(text), text).toBe(true);
});

test('a graph that timed out counts neither way, and widens the interval both ways', () => {
  const [{ lines, bars }] = drawn(
    shareFigure,
    gnm(700, { found: 4, 'not-hamiltonian': 1, timeout: 5, invalid: 3 }),
  );
  expect([lines, bars]).toEqual([[[[200, 80]]], [[[200, 16.8, 98.2]]]]);
  expect(drawn(shareFigure, gnm(700, { found: 4, timeout: 5 }))).toEqual([]);
});

test('solve, count and summaries tell which graphs are unique', () => {
  const solved = [10, 12].flatMap((n) => ending({ found: n - 9, unique: 1 }, { n }));
  expect(drawn(shareFigure, solved)).toMatchObject([
    {
      title: 'Graphs that have exactly one cycle: random',
      x: 'vertices, n',
      lines: [
        [
          [10, 50],
          [12, 25],
        ],
      ],
    },
  ]);
  for (const records of [
    counts(10, 0, 1, 5, 5),
    [
      summaryOf(10, [
        [0, 1],
        [1, 1],
        [5, 2],
      ]),
    ],
  ])
    expect(drawn(shareFigure, records).map(({ lines }) => lines)).toEqual([[[[10, 75]]], [[[10, 25]]]]);
});

test('a count that stopped at its first cycle does not decide whether that is the only one', () => {
  const stopped = (limit) => batchRecord({ task: 'count', status: 'stopped', seed: 9, options: { limit } });
  const unique = (limit) =>
    drawn(shareFigure, [
      ...counts(10, 0, 1).map((one) => ({ ...one, options: { limit } })),
      stopped(limit),
    ])[1].lines;
  expect([unique(1), unique(2)]).toEqual([[[[10, 50]]], [[[10, 100 / 3]]]]);
});

test('cycles are plotted against n, from single counts and from summaries alike', () => {
  const single = [...counts(10, 2, 4, 6, 8, 10), ...counts(12, 0, 0, 0, 30, 30)];
  const summarised = [
    summaryOf(
      10,
      [2, 4, 6, 8, 10].map((cycles) => [cycles, 1]),
    ),
    summaryOf(12, [
      [0, 3],
      [30, 2],
    ]),
  ];
  expect(drawn(cyclesFigure, single)).toMatchObject([
    {
      title: 'Hamiltonian cycles against n: random',
      bars: [
        [
          [10, 4, 8],
          [12, expect.anything(), 30],
        ],
      ],
    },
  ]);
  expect(drawn(cyclesFigure, summarised)).toEqual(drawn(cyclesFigure, single));
  expect(drawn(cyclesFigure, [summarised[0], summaryOf(12, [[9, 3]], 1)])[0].notes).toContain(
    'arrow: only a lower bound',
  );
});

test('a summary’s report says how many graphs have no cycle', async () => {
  expect(
    (
      await report([
        summaryOf(
          10,
          [
            [0, 1234],
            [3, 5],
          ],
          2,
        ),
      ])
    ).html.includes('1,241 graphs, 1,234 with no cycle, 2 undecided'),
  ).toBe(true);
});

test('panels of zeros are left out', async () => {
  const none = [10, 12].flatMap((n) => counts(n, 0, 0).map((record) => ({ ...record, nodes: 0 })));
  const noFallback = [10, 12].flatMap((n) =>
    ending({ found: 2 }, { n, method: 'paper', fallback: false, nodes: 0 }),
  );
  for (const records of [none, noFallback]) expect((await report(records)).figures).toEqual([]);
});
