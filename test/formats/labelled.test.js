import { formatInstance, instanceFromEdges, parseInstances } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { degreesOf, edgesOf, K4, K4_FROM_1, labelsOf, outline, read, refusal } from './support.js';

const PAIRS = K4.map((edge) => edge.split(' ').map(Number));
const rows = (row) => `${PAIRS.map(([from, to], index) => row(from, to, index)).join('\n')}\n`;
const plain = rows((from, to) => `${from} ${to}`);

describe('edge lists', () => {
  test.each([
    plain,
    plain.trim(),
    plain + rows((from, to) => `${to} ${from}`),
    rows((from, to) => `  ${from}   ${to}  \r\n`),
    rows((from, to) => `${from}\t${to}`),
    rows((from, to) => `${from}, ${to}`),
    rows((from, to) => `${from}|${to}`),
    rows((from, to) => `${from},${to}.0`),
    rows((from, to) => `${from}.000000e+00 ${to}.000000e+00`),
    rows((from, to) => `"${from}";"${to}";\n;;`),
    rows((from, to) => `,${from},${to}`),
    rows((from, to) => `\t${from}\t${to}`),
    rows((from, to) => `${from} ${to} # an edge, or two`),
    rows((from, to) => `${from},${to} # an edge`),
    rows((from, to) => `${from} -- ${to}`),
    rows((from, to) => `${from}-${to}`),
    rows((from, to) => `(${from}, ${to})`),
    `[${PAIRS.map(([from, to]) => `(${from}, ${to})`).join(', ')}]`,
    K4.join(', '),
    rows((from, to) => `${from} ${to} {}`),
    rows((from, to, index) => `${from} ${to} ${index % 2 ? "{'weight': 2, 'color': 'red'}" : '{}'}`),
    rows((from, to) => `${from} ${to} 1`),
    rows((from, to, index) => `${from} ${to} ${index + 1}`),
    rows((from, to, index) => `${from} ${to} ${10 * index + 10}`),
    rows((from, to, index) => `${from};${to};${index},5`),
    `# K4\n% again\n// and again\n${plain}`,
    `The complete graph, on 4 vertices\n\n${plain}`,
    `Complete graph\n${plain}`,
    `Graphs\n${plain}`,
    `von nach\n${plain}`,
    `4 6\n${plain}`,
    `4\n${plain}`,
    `%%MatrixMarket matrix coordinate pattern symmetric\n4 4 6\n${plain}`,
    `sep=;\nK4;\nSource;Target\n${rows((from, to) => `${from};${to}`)}`,
    `,source,target\n${rows((from, to, index) => `${index},${from},${to}`)}`,
    `"from","to"\n${rows((from, to, index) => `"${index + 1}",${from},${to}`)}`,
    `from,to\n${rows((from, to, index) => `${from},${to},${7 * index}`)}`,
    `Id,Target,Source,Note\n${rows((from, to, index) => `${index},${to},${from},"two\nlines"`)}`,
    `x y weight\n${rows((from, to, index) => `${from} ${to} ${index}`)}`,
  ])('%j is K4', (text) => {
    expect(edgesOf(read(text))).toEqual(K4);
    expect(labelsOf(read(text))).toEqual([0, 1, 2, 3]);
  });

  test("a spreadsheet's names are the labels", () => {
    const names = ['New York', 'say "hi"', 'a;b', 'Zürich'];
    const cell = (vertex) => `"${names[vertex].replaceAll('"', '""')}"`;
    const text = `\ufeffsource;target\r\n${rows((from, to) => `${cell(from)};${cell(to)}\r\n;\r`)}`;
    expect(labelsOf(read(text))).toEqual(names);
    expect(degreesOf(read(text))).toEqual([3, 3, 3, 3]);
    expect(labelsOf(read(Buffer.from(text.slice(1), 'latin1')))).toEqual(names);
  });

  test.each([
    [['New York', 'Los Angeles', 'Rome', 'Oslo'], ',', 'City 1,City 2\n'],
    [['source', 'target', 'u', 'v'], ' ', ''],
    [['u', 'v', 'w', 'x'], ' ', 'source target\n'],
    [['c', 'e', 'p', 'n'], ' ', ''],
    [['__proto__', 'constructor', 'toString', "o'clock"], '\t', ''],
    [[7, '007', '7.5', '+7'], ' ', ''],
    [[-5, 10, 3_000_000_000, '9007199254740993'], ' ', ''],
    [[2, 10, 11, 900_000_000], ',', ''],
  ])('the labels %j come back as given', (names, separator, header) => {
    const instance = read(header + rows((from, to) => names[from] + separator + names[to]));
    expect(labelsOf(instance)).toEqual(names);
    expect(degreesOf(instance)).toEqual([3, 3, 3, 3]);
  });

  test('a name is one vertex, however its spaces and accents are encoded', () => {
    expect(labelsOf(read('La Paz,Zürich\nZu\u0308rich,Oslo\nOslo,La\u00a0Paz'))).toEqual([
      'La Paz',
      'Zürich',
      'Oslo',
    ]);
  });

  test('numbers ascend with the vertex, and a gap invents none', () => {
    expect(labelsOf(read('10 2\n2 9\n9 10'))).toEqual([2, 9, 10]);
    expect(labelsOf(read('b 10\n10 -1\n-1 9\n9 b'))).toEqual([-1, 9, 10, 'b']);
  });

  test("degrees are the caller's concern, and no first row is lost", () => {
    expect(degreesOf(read('0 1\n1 2\n2 0\n2 3'))).toEqual([2, 2, 3, 1]);
    expect(edgesOf(read('a b\nc d\ne f', 'edges'))).toEqual(['a b', 'c d', 'e f']);
    expect(edgesOf(read(`x 1\n${plain}`, 'edges'))).toContain('1 x');
    expect(edgesOf(read(`3 7\n${plain}`))).toContain('3 7');
  });

  test.each([
    [`${plain}2 2\n`, /^in:7: vertex 2 has a loop/],
    [`\n\n${plain}1 3\n`, /^in:9: edge 1–3 comes twice/],
    [`${plain}4\n`, /^in:7: "4" is not an edge/],
    [`0\n${plain}`, /^in:1: "0" is not an edge/],
    [`${plain}Total: six edges\n`, /^in:7: "Total:" is part of an unknown notation/],
    [`${plain}Total six edges\n`, /^in:7: .*3 columns/],
    ['a,b\nb,c\nc,\n', /^in:3: "c," is not an edge/],
    ['a,b\nb,"c\nc,a\n', /^in:2: .*not quoted properly/],
    ['a,b\nb,#c\n#c,a\n', /^in:2: .*quote it/],
    [`a b\nb ${'c'.repeat(1001)}\n`, /^in:2: .*limit of 1,000 characters/],
    [rows((from, to, index) => `${index + 10} ${from} ${to}`), /--input-format/],
    ['0\u00a01\n1\u00a02\n', /"0<U\+00A0>1" is part of an unknown notation/],
    ['#N/A,1\n0,2\n1,2\n', /^in:1: .*spreadsheet error/],
    [`4 7\n${plain}`, /^in:1: the first row counts 7 edges, and 6 follow/],
    ['source,target\n', /no edges/],
    ['0\n1\n2\n3\n', /no known format/],
    ['<?xml version="1.0"?>\n<graphml>', /XML/],
    ['PK\x03\x04\x14\0', /spreadsheet/],
  ])('case %# is refused', (text, cause) => expect(refusal(text)).toMatch(cause));

  test('naming the format settles what is ambiguous', () => {
    expect(edgesOf(read('0 1 2\n1 2 0\n2 0 1\n', 'edges'))).toEqual(['0 1', '0 2', '1 2']);
    expect(edgesOf(read('0 1 2 3\n1 2 3\n2 3\n3\n', 'adjacency'))).toEqual(K4);
  });

  test('what an edge list cannot hold is refused', () => {
    expect(() => formatInstance(read(':CcJ'), 'edges')).toThrow(/vertex 3 has degree 0/);
    expect(() => formatInstance(instanceFromEdges([['a\nb', 'c']]), 'edges')).toThrow(/use json/);
  });
});

describe('adjacency lists', () => {
  const list = '1: 2 3 4\n2: 1 3 4\n3: 1 2 4\n4: 1 2 3\n';

  test.each([
    list,
    `\n${list}\n\n`,
    list.replaceAll('\n', '\r\n\r\n'),
    list.replace('3:', '\n3:'),
    list.replaceAll(': ', ':'),
    list.replace(/: (\d) (\d) (\d)/g, ': [$1, $2, $3]'),
    `Graph 1, order 4.\n${list.replace(/(.*):(.*)/g, '  $1 :$2;')}`,
    '1: 2 3 4\n2: 3 4\n3: 4\n',
  ])('%j is K4', (text) => expect(edgesOf(read(text))).toEqual(K4_FROM_1));

  test('a file may hold several, and a bad one stops no other', () => {
    const named = 'a: b\nb: a\n';
    const text = `${list}\n${list.replace('4: 1 2 3', '4: 1 2')}\n${list}${list}\n${named}`;
    expect(outline(parseInstances(text, { file: 'in' }))).toEqual([
      [1, K4_FROM_1],
      [6, expect.stringMatching(/^in:8: .*vertex 3 lists 4, but 4 does not list 3/)],
      [11, K4_FROM_1],
      [15, K4_FROM_1],
      [20, ['a b']],
    ]);
  });

  test.each([
    [list.replace('4: 1 2 3\n', ''), /4 does not list 1/],
    [list.replace('3:', '3'), /^in:3: .*is not a row/],
    [list.replace('1:', '1'), /^in:1: .*is not a row/],
    [list.replace('2 3 4', '2 2 3 4'), /comes twice/],
  ])('%j is refused', (text, cause) => expect(refusal(text)).toMatch(cause));
});

describe('JSON', () => {
  const links = PAIRS.map(([source, target]) => ({ source, target, weight: 1 }));
  const nodes = [3, 2, 1, 0].map((id) => ({ id, note: '"]}' }));

  test.each([
    { edges: PAIRS },
    { name: 'K4', n: 4, edges: PAIRS.map((pair) => [...pair, 0.5]), cycle: null },
    PAIRS,
    links,
    { directed: false, multigraph: false, graph: { edges: 6 }, nodes, links },
    { nodes, edges: links },
  ])('case %# is K4, on one line or many', (value) => {
    for (const indent of [0, 2, '\t']) expect(edgesOf(read(JSON.stringify(value, null, indent)))).toEqual(K4);
    expect(edgesOf(read(JSON.stringify(value, null, 1).replace(/^ +/gm, '')))).toEqual(K4);
  });

  test("graphology's keys stay strings, in numeric order", () => {
    const text = JSON.stringify({
      options: { type: 'undirected', multi: false },
      nodes: ['10', '9', '2'].map((key) => ({ key })),
      edges: [{ key: 'geid_0', source: '10', target: '2' }],
    });
    expect(labelsOf(read(text))).toEqual(['2', '9', '10']);
    expect(degreesOf(read(text))).toEqual([1, 0, 1]);
  });

  test("networkx's tuples become names", () => {
    expect(labelsOf(read('{"links": [{"source": [0, 0], "target": [0, 1]}]}'))).toEqual(['[0,0]', '[0,1]']);
  });

  test('a cycle is kept', () => {
    const instance = read(JSON.stringify({ cycle: [0, 2, 1, 3, 0], edges: PAIRS }));
    expect(instance.cycle()).toEqual([0, 2, 1, 3]);
    expect(JSON.parse(formatInstance(instance, 'json'))).toEqual({
      schema: 1,
      edges: PAIRS,
      cycle: [0, 2, 1, 3],
    });
  });

  test('a line cut anywhere is one error', () => {
    const line = JSON.stringify({ nodes, links });
    for (let length = 1; length < line.length; length++) {
      const cut = line.slice(0, length);
      expect(outline(parseInstances(`${cut}\n${line}\n${cut}\n\n${line}`, { file: 'in' }))).toEqual([
        [1, expect.stringMatching(/^in:1: /)],
        [2, K4],
        [3, expect.stringMatching(/^in:3: /)],
        [5, K4],
      ]);
    }
  });

  test('documents may follow one another', () => {
    const text = `${JSON.stringify({ edges: PAIRS }, null, 2)}\n`;
    expect(parseInstances(text + text).map(({ instance }) => edgesOf(instance))).toEqual([K4, K4]);
  });

  test.each([
    ['{"edges": [\n[0, 1],\n[1, 1]]}', /^in:3: vertex 1 has a loop/],
    ['{"edges": [[0, 1], [1, 2], [2, 0], [2, 3]],\n"cycle": [0, 1, 2, 3]}', /^in:2: C0 is not .* 3–0 is not/],
    ['{"edges": [[0, 1]', /truncated/],
    ['{"edges": [[0, 1] [1, 2]]}', /where "," should be/],
    ['{"edges": [[0, 01]]}', /not valid JSON/],
    ['{"edges": [[0, null]]}', /a label must be/],
    ['{"edges": [[0, 9007199254740993]]}', /below 2\^53/],
    ['{"edges": [[0, 1]], "links": []}', /second time/],
    ['{"edges": [[0, 1]], "nodes": [0]}', /"nodes" gives 1 vertices/],
    ['{"edges": [[0, 1]], "n": 4000000000}', /"n" gives 4,000,000,000 vertices/],
    ['{"edges": [[0, 1]], "directed": true}', /directed/],
    ['{"edges": [[0, 1]], "schema": 2}', /newer/],
    ['{"edges": [[0, 1]]} {"edges": []}', /end of the line/],
    ['{"adjacency": []}', /no "edges"/],
    ['{"edges": [[0, one]]}', /not valid JSON/],
    ['[[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 1]]', /not edges, a square matrix or lists of neighbours/],
    ['[{"edges": [[0, 1]]}]', /one to a line/],
    [`{"edges": [${'['.repeat(100_000)}${']'.repeat(100_000)}]}`, /nested over 100 deep/],
  ])('case %# is refused', (text, cause) => expect(refusal(text)).toMatch(cause));
});

describe('instanceFromEdges', () => {
  test('takes any iterable, and a cycle', () => {
    const instance = instanceFromEdges(new Set(PAIRS), [0, 1, 3, 2]);
    expect([edgesOf(instance), instance.cycle()]).toEqual([K4, [0, 1, 3, 2]]);
  });

  test.each([
    [null, /list of pairs/],
    [['ab'], /^edges\[0\]: an edge is a pair/],
    [[[0, Number.NaN]], /a label must be/],
    [[...PAIRS, [1, '1']], /^edges\[6\]: vertex 1 has a loop/],
  ])('refuses %j', (edges, cause) => expect(() => instanceFromEdges(edges)).toThrow(cause));
});
