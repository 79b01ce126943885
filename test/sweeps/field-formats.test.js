/** Two graphs as networkx, igraph and nauty write them: every file gives that graph, or a refusal by name. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { formatInstance, parseInstances } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { outline, streamed } from '../formats/support.js';
import { scratch } from '../support/cli.js';
import { nauty } from '../support/nauty.js';

const PYTHON = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';
const LISTINGS = ['', '-a', '-A', '-c', '-d', '-e'].flatMap((form) =>
  ['', '-q', '-t', '-q -t', '-o1', '-l0', '-l12', '-F'].map((option) => `${form} ${option}`),
);
const NAUTY = [
  ...LISTINGS.flatMap((options) => [`showg ${options}`, `listg ${options}`]),
  ...['-H', '-M', '-W', '-W -L', '-W -S', '-b', '-G', '-y', '-s'].map((options) => `listg ${options}`),
  ...['-g', '-s', '-g -h', '-s -h', '-z', '-i'].map((options) => `copyg -q ${options}`),
  'planarg -q -p',
];

/** What the refusal of each kind of file that is not read must name. */
const REFUSED = [
  [/pickle$/, /Python pickle/],
  [/svg$/, /SVG/],
  [/^igraph.*print$/, /igraph's summary/],
  [/^igraph.*dimacs$/, /directed.*--undirected/],
  [/-G$/, /GRAPE/],
  [/listg -s$/, /listg's count/],
  [/-z$/, /digraph6/],
];

function pythonFiles(graph6) {
  const path = scratch();
  const script = fileURLToPath(new URL('write-graph.py', import.meta.url));
  const { status, stderr } = spawnSync(PYTHON, [script, graph6, path('')], { encoding: 'utf8' });
  expect(status, `.ci/run names the Python packages that this needs\n${stderr}`).toBe(0);
  return readdirSync(path('')).map((name) => [name, readFileSync(path(name))]);
}

function written(command, graphs) {
  const [tool, ...options] = command.trim().split(/ +/);
  return Buffer.from(nauty(tool, options, graphs).stdout, 'latin1');
}

const canonical = (graphs) => nauty('labelg', ['-q', '-g'], graphs).stdout.split('\n');
const graph6Of = (entries) =>
  entries.map(({ instance }) => instance.message ?? formatInstance(instance, 'graph6'));

test.each([
  ['the cube', '[3,-3]^4'],
  ['the Heawood graph', '[5,-5]^7'],
])('%s', async (_, lcf) => {
  const graph6 = nauty('ranlabg', ['-q', '-S1'], graph6Of(parseInstances(lcf))[0]).stdout;
  const files = [
    ...pythonFiles(graph6.trim()),
    ...NAUTY.map((command) => [command, written(command, graph6)]),
    // planarg writes only its header for a graph that is not planar.
  ].filter(([, bytes]) => bytes.length > 0 && String(bytes) !== '>>planar_code<<');

  const loaded = [];
  const wrong = [];
  for (const [name, bytes] of files) {
    const entries = parseInstances(bytes, { file: 'in' });
    const [{ instance }] = entries;
    const named = REFUSED.find(([kind]) => kind.test(name))?.[1];
    if (entries.length !== 1 || (instance instanceof Error && !named?.test(instance.message))) {
      wrong.push(`${name}: ${graph6Of(entries).slice(0, 2)}`);
    } else if (!(instance instanceof Error)) {
      loaded.push([name, formatInstance(instance, 'graph6')]);
      expect.soft(outline(await streamed(bytes, 61)), name).toEqual(outline(entries));
    }
  }
  const [expected, ...found] = canonical(graph6 + loaded.map(([, graph]) => graph).join(''));
  wrong.push(...loaded.filter((_, at) => found[at] !== expected).map(([name]) => `${name}: another graph`));
  expect(wrong).toEqual([]);
  expect(files.length).toBeGreaterThan(450);
  expect(loaded.length / files.length).toBeGreaterThan(0.9);
});

test("nauty's listings of many graphs, of any degree, are those graphs in their own numbering", async () => {
  const graphs = ['-e30 -S1 12 3', '-P2 -S2 70 2', '-r2 -S3 10 2', '-r4 -S4 11 2', '-e9 -S5 8 20']
    .map((options) => written(`genrang -q -g ${options}`, ''))
    .join('');
  const expected = graphs.split(/(?<=\n)/);
  for (const options of [...LISTINGS, '-M', '-W', '-W -L', '-y']) {
    const bytes = written(`listg ${options}`, graphs);
    // The later graphs have vertices of degree 0, which these two forms do not show.
    const count = options === '-y' || options === '-c -o1' ? 9 : expected.length;
    expect
      .soft(graph6Of(await streamed(bytes, 997)).slice(0, count), options)
      .toEqual(expected.slice(0, count));
  }
});

test('planar_code with 32-bit entries', () => {
  const prisms = written('genspecialg -q -s -P32768,1 -P4,1 -P200,1 -P35001,1', '');
  const instances = parseInstances(written('planarg -q -p', prisms)).map(({ instance }) => instance);
  expect(instances.map((instance) => formatInstance(instance, 'sparse6')).join('') === String(prisms)).toBe(
    true,
  );
});
