import { readFileSync } from 'node:fs';
import {
  formatInstance,
  holdsMany,
  lostConstraints,
  packInstance,
  parseCycle,
  parseInstances,
  unpackInstance,
  withCycle,
} from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { each, K4_AS } from './notations.js';
import { chunksOf, degreesOf, edgesOf, labelsOf, outline, read, refusal, streamed } from './support.js';

const saved = (name) => readFileSync(new URL(`../fixtures/saved/${name}`, import.meta.url));
const graph6Of = (input, format) => formatInstance(read(input, format), 'graph6').trim();

describe.each(Object.entries(K4_AS))('%s', (format, samples) => {
  test.each(samples.map((sample) => [String(sample).slice(0, 60), sample]))('%j is K4', async (_, sample) => {
    expect(graph6Of(sample)).toBe('C~');
    expect(graph6Of(sample, format)).toBe('C~');
    expect(await chunksOf(sample, 4096)).toMatchObject([{ format }]);
    if (typeof sample !== 'string') return;
    expect(outline(await streamed(sample, 1))).toEqual(outline(parseInstances(sample)));
    expect(graph6Of(`\ufeff\n${sample.replace(/\r?\n/g, ' \r\n')}`)).toBe('C~');
  });

  if (holdsMany(format)) {
    test('a file may hold many', async () => {
      for (const sample of samples) {
        const many = Buffer.concat(
          Array(30).fill(Buffer.from(typeof sample === 'string' ? `${sample}\n\n` : sample)),
        );
        const found = (await streamed(many, 100, format)).map(
          ({ instance }) => instance.message ?? formatInstance(instance, 'graph6'),
        );
        expect(found, String(sample)).toEqual(Array(30).fill('C~\n'));
      }
    });
  }
});

describe('the files that release 1.0.0 got wrong', () => {
  const PRISM = 'E{Sw';
  const CUBE = 'Gl_XIS';

  test.each([
    ...[
      'mathematica.txt',
      'maple.txt',
      'prism.dre',
      'tuple-edges.txt',
      'index-links.json',
      'matrix.csv',
      'metis.graph',
      'prism.multicode',
      'fixed.hcp',
      'concorde.edg',
    ].map((name) => [name, PRISM]),
    ...['cube-pandas.csv', 'cube-showg.txt', 'cube.dot', 'cube.gml'].map((name) => [name, CUBE]),
    ['k4-listg.txt', 'C~'],
  ])('%s is %s', (name, graph6) => expect(graph6Of(saved(name))).toBe(graph6));

  test('plantri-a.txt is the prism, with letters as labels', () => {
    expect(edgesOf(read(saved('plantri-a.txt')))).toEqual([
      'a b',
      'a c',
      'a d',
      'b e',
      'b f',
      'c d',
      'c f',
      'd e',
      'e f',
    ]);
  });

  test('cube-tuples.edgelist is the cube, with tuples as labels', () => {
    const edges = read(saved('cube-tuples.edgelist')).edges();
    const distance = ([from, to]) => [...from].filter((bit, at) => bit !== to[at]).length;
    expect(edges.map(distance)).toEqual(Array(12).fill(1));
    expect(edges[0]).toEqual(['(0, 0, 0)', '(1, 0, 0)']);
  });

  test('index-links.json has the ids as labels', () => {
    expect(labelsOf(read(saved('index-links.json')))).toEqual([...'abcdef']);
  });

  test('zeros.csv says how many weights are 0', () => {
    expect(read(saved('zeros.csv')).notice).toMatch(/weights are ignored; pairs of weight 0 .* 6$/);
  });

  test('fixed.hcp keeps its edge', () => {
    expect(read(saved('fixed.hcp')).constraints).toEqual({ keepEdge: [[1, 4]] });
  });

  test('concorde.sol starts with its length', async () => {
    const tour = await parseCycle(saved('concorde.sol'), 'c0');
    expect(withCycle(read(saved('concorde.edg')), tour).cycle()).toEqual([0, 1, 2, 5, 4, 3]);
  });
});

test.each([
  [
    [4, 1, 2, 3],
    [4, 1, 2, 3],
  ],
  [
    [4, 1, 2, 3, 4],
    [4, 1, 2, 3],
  ],
  [
    [4, 4, 1, 2, 3],
    [4, 1, 2, 3],
  ],
  [
    [4, 1, 2, 3, 4, 1],
    [1, 2, 3, 4],
  ],
])('the tour %j is %j', (tour, cycle) => {
  expect(withCycle(read(each((a, b) => `${a} ${b}`)), tour).cycle()).toEqual(cycle);
});

test.each(['(0, 0) (0, 1) (1, 1)', '(0, 0)\n(0, 1)\n(1, 1)\n', '[(0, 0), (0,1), (1, 1)]'])(
  'the C0 %j is tuples',
  async (text) => {
    expect(await parseCycle(Buffer.from(text), 'c0')).toEqual(['(0, 0)', '(0, 1)', '(1, 1)']);
  },
);

test.each([
  [K4_AS.matrix[7], ['a 1', 'b 1', 'c 1', 'd 1']],
  [K4_AS.pajek[0], ['v 1', 'v 2', 'v 3', 'v 4']],
  [K4_AS.gml[0], ['ä1', 'ä2', 'ä3', 'ä4']],
  [K4_AS.graphml[0], ['ä&1', 'ä&2', 'ä&3', 'ä&4']],
  ["[(('a',), (1,2)), ((1, 2), {3,4})]", ["('a',)", '(1, 2)', '{3, 4}']],
  ['graph [ node [ id 5 label "x" ] node [ id 7 label "x" ] edge [ source 5 target 7 ] ]', [5, 7]],
])('case %# keeps its labels', (text, labels) => expect(labelsOf(read(text))).toEqual(labels));

test.each([
  'graph { a -- b -- c -- a; d }',
  '{0: [1, 2], 1: [2], 3: []}',
  '# 3\n# 0\n1\n2\n# 1\n2\n',
  'Graph[{1, 2, 3, 4}, {1 <-> 2, 2 <-> 3, 3 <-> 1}]',
  'n=4 g 1 2; 2.',
])('%j keeps its vertex of degree 0', (text) => expect(degreesOf(read(text))).toEqual([2, 2, 2, 0]));

test('a row of counts may declare vertices that no edge meets', () => {
  expect(degreesOf(read('5 6\n2 3 5\n1 3 5\n1 2 5\n\n1 2 3\n'))).toEqual([3, 3, 3, 0, 3]);
  expect(degreesOf(read(`5 6\n${each((a, b) => `${a} ${b}`)}`))).toEqual([3, 3, 3, 3, 0]);
});

test.each([
  ['LineGraph[{1 <-> 2, 2 <-> 3}]', /is not an edge/],
  ['<|1 -> {2, 3}, 2 -> {3}|>', /unknown notation|should be/],
  ['{1 -> {2, 3}, 2 -> {3}}', /one rule for each edge/],
  ['a=>b b=>c c=>a a=>d b=>d c=>d', /unknown notation/],
  ['E = 1 2 1 3 1 4 2 3 2 4 3 4', /unknown notation/],
  ['ab ac ad bc bd cd', /not one edge/],
  ['ab,ac,ad,bc,bd,cd', /not one edge/],
  ['a b)\nb) c\nc a\n', /"b\)" is part of an unknown notation/],
  ['1 2,3\n2 1,3\n1 4,2\n', /"1 2" is part of an unknown notation/],
  ['0 1 0 2\n0 3 1 2\n1 3 2 3\n', /several edges on a row/],
  ['0: [(1, 5), (2, 7)]\n1: [(2, 3)]\n', /leave out any weights/],
  ['{0: [(1, 5), (2, 7)], 1: [(2, 3)]}', /leave out any weights/],
  ['{"sources": [0, 1], "targets": [2, 3]}', /no "edges"/],
  ['{0: [1, 2], 1: [0, 2], 2: [1]}', /0 lists 2, but 2 does not list 0/],
  ['[[0 1 1 ... 0 0 0]\n [1 0 1 ... 0 0 0]]', /left out/],
  ['Graph(5, {{1, 2}, {2, 3}, {1, 3}})', /5 vertices are declared/],
  ['0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 0 0\n', /^in:3: the graph may be directed/],
  ['1 1 1\n1 1 1\n1 1 1\n', /diagonal/],
  ['0 1 1 1\n1 0 1 1\n1 1 0 1\n', /must be square/],
  ['0 1 1\n1 0 1\n1 1 0\n1 1 1\n', /3 columns and 4 rows/],
  [`${'! \n \n'.repeat(100)}x`, /no known format/],
  [',a,b,c\nb,0,1,1\na,1,0,1\nc,1,1,0\n', /same order/],
  [`0,1\n${each((a, b) => `${a},${b}`)}`, /header from pandas/],
  ['n=4 g 1 2 3; 2 3; 3. _ x', /dreadnaut command "_ x"/],
  ['n=4 g 1 2 3; 2 -3; 3.', /where a number should be/],
  ['4 bcd,adc,abd,ace', /lists e, which is no vertex/],
  ['4 7\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n', /counts 7 edges/],
  ['graph { a -- b; b -- a; a -- b }', /comes twice/],
  ['graph [ node [ id 1 ] edge [ source 1 target 2 ] ]', /ends at 2, which is not among the nodes/],
  ['<graphml><graph><hyperedge/></graph></graphml>', /hyperedge/],
  ['<graphml><graph/>\n<graph/></graphml>', /^in:2: a second/],
  ['<html><body>', /HTML/],
  ['Petersen graph: Graph on 10 vertices', /print its edges/],
  ['>>edge_code<<\x06\0\x01', /plantri's other codes/],
  // Limits.
  ['n=4000000000 g 1.', /limit of 20,000,000/],
  ['n=20000000 g 1.', /limit of 1,000,000/],
  ['Graph 1, order 9.\n9 6000000000\n0 1', /limit of 50,000,000/],
  ['*Vertices 4000000000\n*Edges\n', /limit of 20,000,000/],
  ['LEDA.GRAPH\nvoid\nvoid\n-2\n4000000000\n', /limit of 20,000,000/],
  [Buffer.from('>>planar_code<<\0\0\0\x7f\x7f\x7f\x7f'), /truncated|limit/],
  [
    `graph { {${Array.from({ length: 8000 }, (_, at) => `a${at}`).join(' ')}} -- {${Array.from({ length: 8000 }, (_, at) => at).join(' ')}} }`,
    /limit of 50,000,000/,
  ],
  [`graph ${'{'.repeat(100_000)}`, /nested over/],
  [`<graphml>${'<a>'.repeat(100_000)}`, /nested over/],
  [`[(${'('.repeat(100_000)}`, /nested over/],
  [`graph { a -- ${'b'.repeat(1001)} }`, /limit of 1,000 characters/],
  [`[(a, ${'b'.repeat(1001)})]`, /limit of 1,000 characters/],
  [`<graphml><graph><node id="${'b'.repeat(1001)}"/></graph></graphml>`, /limit of 1,000 characters/],
])('case %# is refused', (text, cause) => expect(refusal(text)).toMatch(cause));

test.each([`SYSTEM "${import.meta.url}"`, '"b"'])('the XML entity %s is not expanded', (definition) => {
  const text = `<!DOCTYPE graphml [<!ENTITY e ${definition}>]><graphml><graph><edge source="a" target="b"><data>&e;</data></edge></graph></graphml>`;
  expect(refusal(text)).toMatch(/undefined entity/);
});

test.each([
  'a -> b\nb -> c',
  'a b\nb a\nb c',
  '{1 -> 2, 2 -> 3}',
  '{DirectedEdge[1, 2], DirectedEdge[2, 3]}',
  'DiGraph({0: [1, 2], 1: [0]})',
  'n=3 d g 1; 2.',
  '{0: {1}, 1: {2}, 2: set()}',
  '[[1], [2], []]',
  'strict digraph { a -> b; a -> b; b -> c; b -> c }',
  'graph [ directed 1 edge [ source 0 target 1 ] edge [ source 2 target 1 ] ]',
  '{"directed": true, "edges": [[0, 1], [1, 2]]}',
  '0 1 0\n1 0 1\n0 0 0',
  '<graphml><graph edgedefault="directed"><edge source="a" target="b"/><edge source="c" target="b"/></graph></graphml>',
])('%j is directed, and a path without its directions', (text) => {
  expect(refusal(text)).toMatch(/directed: .* does not list .*--undirected/);
  expect(degreesOf(read(text, undefined, true)).sort()).toEqual([1, 1, 2]);
});

describe('notices', () => {
  const weights = "the edges' weights are ignored";

  test.each([
    ['a b 2\nb c 2', weights],
    ["a b {'color': 'red', 'size': 3, 'weight': 2}\nb c {}", weights],
    ['p edge 2 1\ne 1 2 7', weights],
    ['0 5 7\n5 0 0\n7 0 0', weights],
    ['{"edges": [[0, 1, 2]]}', weights],
    ['{"links": [{"source": 0, "target": 1, "weight": Infinity}]}', weights],
    ['graph { a -- b [weight=2] }', weights],
    ['graph [ edge [ source 0 target 1 value 2 ] ]', weights],
    [
      '<graphml><key id="d" attr.name="weight"/><graph><edge source="a" target="b"><data key="d">2</data></edge></graph></graphml>',
      weights,
    ],
    [K4_AS.metis[1], weights],
    ['digraph { a -> b -> a }', undefined],
    ['a b {}\nb c {}', undefined],
    ['source,target,note\na,b,x', undefined],
    ['0,1\n1,2\n2,3\n3,0\n', undefined],
    ['0,1\n0,2\n0,3\n1,2\n1,3\n2,3\n', undefined],
    [K4_AS.matrix[0], undefined],
  ])('%j: %s', (text, notice) => expect(read(text).notice).toEqual(notice));
});

describe('constraints', () => {
  const edges = `"edges": [${each((a, b) => `[${a}, ${b}]`, ',')}]`;
  const both = {
    keepEdge: [[1, 2]],
    avoidEdge: [
      [1, 3],
      [2, 4],
    ],
  };
  const instance = read(`{"keepEdge": [1, 2], ${edges}, "avoid_edges": ["1,3", [2, 4]]}`);

  test('survive C0, packing and the formats that have a place for them', () => {
    expect(withCycle(instance, [1, 2, 3, 4]).constraints).toEqual(both);
    expect(unpackInstance(JSON.parse(JSON.stringify(packInstance(instance)))).constraints).toEqual(both);
    expect(read(formatInstance(instance, 'json')).constraints).toEqual(both);
    expect(read(formatInstance(instance, 'hcp')).constraints).toEqual({ keepEdge: [[1, 2]] });
  });

  test('are known to be lost in the others', () => {
    const losing = (given) => ['json', 'hcp', 'graph6'].filter((format) => lostConstraints(given, format));
    expect([instance, read(saved('fixed.hcp')), read('C~')].map(losing)).toEqual([
      ['hcp', 'graph6'],
      ['graph6'],
      [],
    ]);
  });

  test.each([
    [`{${edges},\n"keepEdge": [1, 9]}`, /^in:2: .*"9", which is no vertex/],
    [`{${edges}, "avoidEdge": 1}`, /a pair of labels/],
    [String(saved('fixed.hcp')).replace('SECTION\n1 4', 'SECTION\n1 5'), /^in:17: 1–5 is to be kept/],
    [String(saved('fixed.hcp')).replace('-1\nEOF\n', ''), /truncated/],
  ])('case %# is refused', (text, cause) => expect(refusal(text)).toMatch(cause));
});
