import { parseInstances } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { degreesOf, edgesOf, K4_FROM_1, outline, planarCode, read, refusal, streamed } from './support.js';

const pairs = K4_FROM_1.join('\n');
const hcp = (body, head = 'TYPE : HCP\nDIMENSION : 4') => `NAME : k4\n${head}\nEDGE_DATA_SECTION\n${body}`;
const dimacs = (head, rows = K4_FROM_1) => `${head}\n${rows.map((row) => `e ${row}\n`).join('')}`;
const bothWays = [...K4_FROM_1, ...K4_FROM_1.map((edge) => [...edge].reverse().join(''))];

describe('TSPLIB', () => {
  test.each([
    hcp(`${pairs}\n-1\nEOF\n`),
    hcp(`${pairs}\n-1`),
    hcp(`${pairs}\nEOF`),
    hcp(`${pairs}\n-1 -1\n`),
    hcp(`${K4_FROM_1.join('  ')} -1`),
    hcp(`${bothWays.join('\n')}\n-1`),
    hcp(`${pairs}\n-1\nFIXED_EDGES :\n1 2\n-1\nEOF`),
    hcp(`${pairs}\n-1`, 'TYPE : HCP \nDIMENSION : 4 '),
    hcp(`${pairs}\n-1`, 'TYPE:HCP\nDIMENSION:4'),
    hcp(`${pairs}\n-1`, 'DIMENSION 4'),
    hcp(`${pairs}\n-1\nEOF`).toLowerCase().replaceAll('\n', '\r\n\r\n').replaceAll(' ', '\t'),
    hcp('1 2 3 4 -1\n2 3 4 -1\n3 4 -1\n-1', 'DIMENSION : 4\nEDGE_DATA_FORMAT : ADJ_LIST'),
    hcp('1 2 3\n4 -1 2 1 3 4 -1\n3 4 -1\nEOF', 'DIMENSION : 4\nEDGE_DATA_FORMAT : ADJ_LIST'),
  ])('%j is K4', (text) => expect(edgesOf(read(text))).toEqual(K4_FROM_1));

  test('DIMENSION declares the vertices', () => {
    expect(degreesOf(read(hcp(`${pairs}\n-1`, 'DIMENSION : 5')))).toEqual([3, 3, 3, 3, 0]);
  });

  test.each([
    ['DIMENSION : 4000000000', /^in:1: 4,000,000,000 vertices exceed the limit of 20,000,000/],
    [hcp('1 2\n-1', 'DIMENSION : 20000000'), /limit of 1,000,000 vertices of degree 0/],
    [hcp(pairs), /^in:10: .*truncated/],
    [hcp('1 2\n1\n-1'), /^in:6: the edge lacks a vertex/],
    [hcp('0 1\n-1'), /^in:5: vertex 0 is outside 1 to 4/],
    [hcp('1 2\n1 x\n-1'), /^in:6: the file has "x" where a number should be/],
    [hcp('1 2\nx 3\n-1'), /^in:6: "x 3" interrupts/],
    [hcp('1 2\n3 3\n-1'), /^in:6: vertex 3 has a loop/],
    [hcp('1 2\n1 2\n-1'), /^in:6: edge 1–2 comes twice/],
    [hcp('1 2 3 4 -1\n2 3 4 -1\n-1'), /outside any section/],
    [hcp('1 2 3', 'DIMENSION : 4\nEDGE_DATA_FORMAT : ADJ_LIST'), /lacks its closing -1/],
    [hcp(`${pairs}\n-1\nEOF\n`).repeat(2), /one graph/],
    [hcp('-1', 'TYPE : HCP'), /DIMENSION must come before/],
    ['NAME : k4\nCOMMENT : cut sho', /no EDGE_DATA_SECTION/],
    ['TYPE : TSP\nDIMENSION : 4', /only HCP/],
    ['TYPE : TOUR\nTOUR_SECTION\n1 2 3 4 -1', /--cycle/],
  ])('%j is refused', (text, cause) => expect(refusal(text)).toMatch(cause));
});

describe('DIMACS', () => {
  test.each([
    dimacs('p edge 4 6'),
    dimacs('p 4 6'),
    dimacs('c a comment\nc\np col 4 6\nn 1 7'),
    dimacs(`${'c a long preface\n'.repeat(500)}p edge 4 6`),
    dimacs('p edge 4 6', bothWays),
    dimacs('p edge 4 12', bothWays),
    dimacs('p edge 4 6').toUpperCase().replaceAll('\n', ' \r\n'),
    dimacs(
      'p edge 4 6',
      K4_FROM_1.map((edge) => `${edge} 2.5`),
    ),
    `p tw 4 6\n${pairs}`,
  ])('case %# is K4', (text) => expect(edgesOf(read(text))).toEqual(K4_FROM_1));

  test.each([
    [dimacs('p edge 4 7'), /^in:1: .*declares 7 edges, and the file lists 6; is it truncated/],
    [dimacs('p edge 4 5'), /declares 5 edges, and the file lists 6$/],
    [dimacs('p edge 3 6'), /^in:4: vertex 4 is outside 1 to 3/],
    [dimacs('p edge 4 6', ['1 2', '1']), /^in:3: the edge lacks a vertex/],
    [dimacs('p edge 4 6', ['1 2 3 4']), /follows the edge/],
    [dimacs('c no problem line'), /before the line "p edge N M"/],
    [dimacs('p edge 4 6').repeat(2), /one graph/],
    ['p cnf 4 6\n1 2 0', /formula/],
    ['p edge 4000000000 6', /limit of 20,000,000/],
    ['p edge 4 6000000000', /limit of 50,000,000/],
  ])('%j is refused', (text, cause) => expect(refusal(text)).toMatch(cause));
});

describe('planar_code', () => {
  const header = (order = '') => Buffer.from(`>>planar_code${order}<<`);
  const tetrahedron = Buffer.from([4, 2, 3, 4, 0, 1, 4, 3, 0, 1, 2, 4, 0, 1, 3, 2, 0]);

  test('graphs are counted as lines, and headers may recur', async () => {
    const input = Buffer.concat([header(), tetrahedron, tetrahedron, header(' le'), tetrahedron]);
    const expected = [1, 2, 3].map((line) => [line, K4_FROM_1]);
    expect(outline(parseInstances(input))).toEqual(expected);
    expect(outline(await streamed(input, 1))).toEqual(expected);
  });

  test.each([4, 10, 62, 256, 258, 512, 514, 1000])('%i vertices in words of either byte order', async (n) => {
    const instance = read(`[${n / 2}]^${n}`);
    const input = Buffer.concat([
      header(),
      planarCode(instance, 'LE'),
      planarCode(instance, 'BE'),
      tetrahedron,
    ]);
    const shifted = instance.edges().map((edge) => edge.map((label) => label + 1));
    const expected = edgesOf({ edges: () => shifted });
    expect(outline(await streamed(input, 97))).toEqual([
      [1, expected],
      [2, expected],
      [3, K4_FROM_1],
    ]);
  });

  test('without a header, a whole first graph or the name of the format is needed', () => {
    expect(edgesOf(read(tetrahedron))).toEqual(K4_FROM_1);
    const wide = planarCode(read('C~'), 'LE');
    expect(refusal(Buffer.concat([wide.subarray(0, 3), Buffer.from([0, 0, 0])]))).toMatch(
      /--input-format planar-code/,
    );
    expect(edgesOf(read(wide, 'planar-code'))).toEqual(K4_FROM_1);
  });

  test.each([
    [[4, 2, 3, 4, 0, 1], /truncated at vertex 2/],
    [[2, 3, 0, 1, 0], /vertex 1 lists 3, outside 1 to 2/],
    [[2, 2, 0, 0], /vertex 1 lists 2, but 2 does not list 1/],
    [[2, 2, 2, 0, 1, 1, 0], /edge 1–2 comes twice/],
  ])('%j is refused', (bytes, cause) => {
    expect(refusal(Buffer.concat([header(), Buffer.from(bytes)]))).toMatch(cause);
  });
});
