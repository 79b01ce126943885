/** Files that once gave an answer about another graph, and others of their kinds. */
import { readFileSync } from 'node:fs';
import { formatInstance, parseInstances, Random } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { degreesOf, edgesOf, labelsOf, outline, read, refusal, streamed } from './support.js';

const file = (name) => readFileSync(new URL(`../fixtures/misread/${name}`, import.meta.url));
const text = (name) => String(file(name));
const sorted = (pairs) => pairs.map((pair) => pair.map(String).sort().join(' ')).sort();

const CITIES = 'Oslo Rome Bern Riga Kyiv Graz Lyon Cork'.split(' ');
const CUBE = '04 02 01 15 13 26 23 37 46 45 57 67'.split(' ').map((pair) => [...pair].map(Number));
const PETERSEN = sorted('01 04 05 12 16 23 27 34 38 49 57 58 68 69 79'.split(' ').map((pair) => [...pair]));
const cube = (label) => CUBE.map((pair) => pair.map(label));
const [NAMED, FROM_1] = [cube((vertex) => CITIES[vertex]), cube((vertex) => vertex + 1)];
const rows = (pairs, separator = ',') => `${pairs.map((pair) => pair.join(separator)).join('\n')}\n`;
function petersen(edge, none, separator, { names, diagonal = none } = {}) {
  const vertices = [...Array(10).keys()];
  const entry = (row, column) => (PETERSEN.includes([row, column].sort().join(' ')) ? edge : none);
  const entries = (row) => vertices.map((column) => (row === column ? diagonal : entry(row, column)));
  return rows(
    vertices.map((row) => (names ? [row, ...entries(row)] : entries(row))),
    separator,
  );
}
const printed = (matrix) => `[[${matrix.trim().replaceAll('\n', '], [')}]]`;

test.each([
  ['header-german.csv', text('header-german.csv'), NAMED],
  ['title.txt', text('title.txt'), NAMED],
  ['a title and a header', `Würfel\n起点;终点\n${rows(NAMED, ';')}`, NAMED],
  ['two words twice, parted', `Cube graph\n\nVon Nach\n${rows(NAMED, ' ')}`, NAMED],
  ['a title that names a vertex', `Flights from Oslo\n${rows(NAMED, ' ')}`, NAMED],
  ['a title that starts with a number', `3 regular graph\n${rows(FROM_1, ' ')}`, FROM_1],
  ['a header over an index', `,De,À\n${rows(FROM_1.map((pair, at) => [at, ...pair]))}`, FROM_1],
  ['a header over numbered names', `Nr,Von,Nach\n${rows(NAMED.map((pair, at) => [at + 1, ...pair]))}`, NAMED],
  [
    'a header over weights',
    `Von,Nach,Gewicht\n${rows(FROM_1.map((pair, at) => [...pair, 1 + (at % 3)]))}`,
    FROM_1,
  ],
  ['counts-both-ways.txt', text('counts-both-ways.txt'), FROM_1],
  ['counts over names', `8 12\n${rows(NAMED, ' ')}`, NAMED],
  ['counts with the edges first', `12 8\n${rows(FROM_1, ' ')}`, FROM_1],
  ['a true comment', `# Undirected graph\n# Nodes: 8 Edges: 12\n${rows(CUBE, '\t')}`, CUBE],
  ['an edge commented out', `${rows(CUBE.slice(0, 6), ' ')}#0 7\n${rows(CUBE.slice(6), ' ')}`, CUBE],
  [
    'a column of undirected',
    `Source,Target,Type\n${rows(CUBE.map((pair) => [...pair, 'Undirected']))}`,
    CUBE,
  ],
])('%s is the cube', (_, input, pairs) => expect(edgesOf(read(input))).toEqual(sorted(pairs)));

test.each([
  ...['inf.txt', 'true-false.csv', 'blanks.csv'].map((name) => [name, text(`matrix-${name}`)]),
  ['blanks between tabs', petersen(1, '', '\t')],
  ['blanks with names', `;0;1;2;3;4;5;6;7;8;9\n${petersen(2.5, '', ';', { names: true })}`],
  ['TRUE and FALSE', petersen('TRUE', 'FALSE', ' ')],
  ['Inf on the diagonal too', petersen(4, 'Inf', ',')],
  ['a printed list', printed(petersen('True', 'False', ', '))],
])('the matrix with %s is the Petersen graph', (_, input) => expect(edgesOf(read(input))).toEqual(PETERSEN));

test('a matrix of blanks may start with equal rows', () => {
  expect(degreesOf(read(`${',,,,1,1,1,1\n'.repeat(4)}${'1,1,1,1,,,,\n'.repeat(4)}`))).toEqual(
    Array(8).fill(4),
  );
});

test.each(['Oslo;Kyiv', 'Oslo Kyiv', '\x1b[31mOslo,Kyiv'])('the damaged first edge %j is no title', (row) => {
  expect(refusal(`${row}\n${rows(NAMED.slice(1))}`)).toMatch(/^in:1: /);
});

test('graphs that share an edge are still told to be several', () => {
  const both = [1, 2].flatMap((graph) => CUBE.map((pair) => [graph, ...pair]));
  expect(refusal(`graph,source,target\n${rows(both)}`)).toMatch(/several graphs.*comes twice/);
});

describe('a file with two readings is refused, and the flag gives one of them', () => {
  const nodes = (separator) =>
    rows(
      CITIES.map((city, at) => [at + 1, city]),
      separator,
    );
  test.each([
    ...Object.entries({
      'matrix-minus-one.txt': /-1 may mean "no edge"/,
      'matrix-999.txt': /999 may mean "no edge"/,
      'nodes-then-edges.csv': /^in:2: .*table of nodes/,
      'cube.gdf': /table of nodes/,
      'snap-isolated.txt': /^in:2: .*counts 9 vertices, and the edges meet 8/,
      'hash-name.csv': /^in:2: "#Oslo,Kyiv" may be an edge/,
      'two-graphs.csv': /^in:7: the column "graph" may part several graphs/,
      'neighbours-in-a-cell.csv': /list of neighbours/,
      'coordinates.csv': /no edge at all/,
      'facts.lp': /no edge at all/,
      'letter-case.csv': /OSLO and Oslo/,
    }).map(([name, cause]) => [name, text(name), cause]),
    ['Trivial Graph Format', `${nodes(' ')}#\n${rows(FROM_1, ' ')}`, /table of nodes/],
    [
      'the same with one name',
      `${nodes(' ').replace(/\p{L}+/gu, 'A')}#\n${rows(FROM_1, ' ')}`,
      /table of nodes/,
    ],
    ['nodes after the edges', `source,target\n${rows(FROM_1)}${nodes(',')}`, /table of nodes/],
    ['a stray period', rows(NAMED).replace('Oslo', 'Oslo.'), /"?Oslo."? and Oslo/],
    ['a header of letters', `x,y\n${rows(cube((vertex) => 'abcdefgh'[vertex]))}`, /may be a title/],
    [
      'a weight of 0 beside -1',
      petersen(2, -1, ' ', { diagonal: 0 }).replace('0 2', '0 0').replace('\n2', '\n0'),
      /-1 may mean/,
    ],
    ['a total', `${rows(FROM_1)}Total,12\n`, /"Total,12"/],
    ['a title with a number', `Graph 1\n${rows(FROM_1, ' ')}`, /may be a title/],
    [
      'a header twice',
      `from,to\n${rows(NAMED.slice(0, 6))}source,target\n${rows(NAMED.slice(6))}`,
      /"source,target"/,
    ],
    ['counts or an edge', '5 4\n1 2\n2 3\n3 4\n5 1\n', /may count the vertices and edges/],
    ['counts in a comment', `% 9 Knoten, 12 Kanten\n${rows(CUBE, ' ')}`, /counts 9 vertices/],
    [
      "pandas's header or an edge",
      `0,1\n${rows(cube((vertex) => [0, 7, 2, 3, 4, 5, 6, 1][vertex]))}`,
      /pandas/,
    ],
    [
      'a last column of graphs',
      text('two-graphs.csv')
        .replace(/(.*),(.*,.*)/g, '$2,$1')
        .replace('graph', 'Netz'),
      /"Netz"/,
    ],
    [
      'a lost accent',
      rows(NAMED).replaceAll('Bern', 'Zürich').replace('Zürich', 'Zurich'),
      /Zurich and Zürich/,
    ],
    ['a printed matrix', printed(petersen(1, -1, ', ', { diagonal: 0 })), /-1 may mean/],
  ])('%s', (_, input, cause) => {
    const message = refusal(input);
    expect(message).toMatch(cause);
    expect(read(input, /use --input-format (\S+)$/.exec(message)[1]).n).toBeGreaterThan(4);
  });

  test('and the edit gives the other', () => {
    expect(edgesOf(read(text('matrix-999.txt').replaceAll('999', '0')))).toEqual(PETERSEN);
    expect(degreesOf(read(text('hash-name.csv').replaceAll('#Oslo', '"#Oslo"')))).toEqual(Array(8).fill(3));
    expect(degreesOf(read('5 5 4\n1 2\n2 3\n3 4\n5 1\n'))).toEqual([2, 2, 2, 1, 1]);
  });
});

test.each([
  ['directed.dot', text('directed.dot'), 3],
  ...['directed-gephi.csv', 'directed-dict.txt', 'directed.mtx'].map((name) => [name, text(name), 5]),
  ['a comment', `# Directed graph: web.txt\n${rows(CUBE, '\t')}`, 12],
  ['a column of truths', `from,to,directed\n${rows(CUBE.map((pair) => [...pair, 'TRUE']))}`, 12],
  ['one edge both ways', `${rows(CUBE, ' ')}7 6\n`, 12],
  ['lists that look back and ahead', '1: 2\n2: 3\n3: 1\n', 3],
  ['a matrix with weights', '0 5 0 0\n0 0 7 0\n0 0 0 2\n3 0 0 0\n', 4],
  ["graphology's default", '{"options": {"type": "mixed"}, "edges": [{"source": "a", "target": "b"}]}', 1],
])('%s is directed', (_, input, edges) => {
  expect(refusal(input)).toMatch(/directed: .*--undirected/);
  expect(read(input, undefined, true).edges()).toHaveLength(edges);
});

describe('a format follows its own definition', () => {
  test('METIS counts from 1', () => {
    const instance = read(file('isolated.metis'));
    expect([edgesOf(instance), instance.n]).toEqual([['1 2', '1 3', '2 3'], 4]);
  });

  test('Windows-1252 is not Latin-1', () => {
    expect(labelsOf(read(file('windows-1252.csv')))).toEqual(['Šibenik', 'O’Hare', 'Oslo']);
  });

  test('LGL has weights', () => expect(formatInstance(read(file('weighted-k4.lgl')), 'graph6')).toBe('C~\n'));

  test.each([1, 100, 10_000])('a byte order and a first label last, in pieces of %i bytes', async (size) => {
    const prism = file('prism-256.multicode');
    const twice = await streamed(Buffer.concat([prism, prism.subarray('>>multi_code le<<'.length)]), size);
    expect(twice.map(({ instance }) => degreesOf(instance))).toEqual(Array(2).fill(Array(256).fill(3)));
    const more = `${text('labels-from-one.dre')}n=3 $=5 g 6;7. $$\nn=3 g 2;3.\n`;
    expect(outline(await streamed(more, size)).map(([, edges]) => String(edges))).toEqual([
      '1 2,1 3,2 3',
      '1 2,1 3,2 3',
      '5 6,6 7',
      '1 2,2 3',
    ]);
  });

  test("dreadnaut's directions last", () => {
    const entries = parseInstances('n=2 d g 1.\nn=2 g 1.\nn=2 -d g 1.\n');
    expect(entries.map(({ instance }) => instance instanceof Error)).toEqual([true, true, false]);
  });

  test('a group is no vertex', () => {
    expect(refusal(file('group.gexf'))).toMatch(/nested graph/);
    expect(refusal('<gexf><graph><node id="g"/><node id="a" pid="g"/></graph></gexf>')).toMatch(
      /nested graph/,
    );
  });

  test('a comment may be long', async () => {
    const xml = `<!--\n${'a line of it\n'.repeat(2000)}--><graphml><graph><edge source="a" target="b"/></graph></graphml>`;
    expect(degreesOf((await streamed(file('long-comment.dot'), 500))[0].instance)).toEqual([2, 2, 2]);
    expect(degreesOf((await streamed(xml, 500))[0].instance)).toEqual([1, 1]);
  });

  test("plantri's letters go on past ASCII", () => {
    expect(degreesOf(read(file('prism-40.plantri')))).toEqual(Array(40).fill(3));
  });
});

test('a random graph in a random table comes back as itself, or is refused', () => {
  const random = new Random(23);
  const pick = (...choices) => choices[random.below(choices.length)];
  const shuffled = (items) =>
    items
      .map((item) => [random.below(1e6), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const words = [...CITIES, 'Gent', 'Łódź', 'Århus', '東京'];
  const tally = { plain: 0, plainRefused: 0, thin: 0, thinRefused: 0 };
  for (let round = 0; round < 2000; round++) {
    const n = 4 + random.below(9);
    const density = pick(20, 35, 50, 80);
    const label = pick(
      (v) => v,
      (v) => v + 1,
      (v) => `v${v}`,
      (v) => 'abcdefghijkl'[v],
      (v) => words[v],
    );
    const vertices = [...Array(n).keys()];
    const pairs = vertices
      .flatMap((high) => vertices.slice(0, high).map((low) => [low, high]))
      .filter(() => random.below(100) < density);
    const degree = (vertex) => pairs.filter((pair) => pair.includes(vertex)).length;
    if (pairs.length < 3) continue;
    const separator = pick(' ', '\t', ',', ';', ', ', '|');
    const title = pick(
      [],
      [],
      [['Results']],
      [['A random graph']],
      [['Graph', 'data']],
      [['# seed 7']],
      [['Таблица'], []],
    );
    let table;
    let expected = vertices.filter(degree);
    if (random.below(3) === 0) {
      const [edge, none] = pick(
        [1, 0],
        ['True', 'False'],
        [1, ''],
        [2.5, 'inf'],
        [1, -1],
        [7, 999],
        [1, 'NA'],
      );
      if (none === '' && separator === ' ') continue;
      const hasEdge = (row, column) => pairs.some((pair) => pair.includes(row) && pair.includes(column));
      const entry = (row, column) =>
        row === column ? (typeof none === 'number' ? 0 : none) : hasEdge(row, column) ? edge : none;
      table = [
        ['', ...vertices.map(label)],
        ...vertices.map((row) => [label(row), ...vertices.map((column) => entry(row, column))]),
      ];
      expected = vertices;
    } else {
      const listed = pick(
        pairs,
        shuffled(pairs.map(shuffled)),
        shuffled([...pairs, ...pairs.map((pair) => pair.toReversed())]),
      );
      const further = pick([], [], [() => 1 + random.below(9)], [() => 0.5]);
      let header = pick([], [], ['source', 'target'], ['Von', 'Nach'], ['起点', '终点'], ['node1', 'node2']);
      // By the rule, a first row of two words that never recur is a header.
      if (label(0) === words[0] && listed[0].every((end) => degree(end) === 1)) header = ['source', 'target'];
      const hasCounts = header.length === 0 && random.below(3) === 0;
      // A sparse graph's counts and an edge can only be told apart if they are written as Matrix Market's.
      const counts = hasCounts ? [pairs.length > n + 1 ? [n, pairs.length] : [n, n, pairs.length]] : [];
      if (hasCounts) expected = vertices;
      table = [
        ...(header.length > 0 ? [[...header, ...further.map(() => 'weight')]] : counts),
        ...listed.map((pair) => [...pair.map(label), ...further.map((cell) => cell())]),
      ];
    }
    const input = rows([...title, ...table], separator);
    const entries = parseInstances(input);
    const kind = vertices.every((vertex) => degree(vertex) > 1) ? 'plain' : 'thin';
    tally[kind]++;
    if (entries.some(({ instance }) => instance instanceof Error)) tally[`${kind}Refused`]++;
    else {
      const found = entries.map(({ instance }) => [instance.n, edgesOf(instance)]);
      expect(found, input).toEqual([[expected.length, sorted(pairs.map((pair) => pair.map(label)))]]);
    }
  }
  // Refusing everything would not do. Two of the seven marks of a matrix are always refused.
  expect(tally.plainRefused / tally.plain).toBeLessThan(0.15);
  expect(tally.thinRefused / tally.thin).toBeLessThan(0.35);
});
