import { gzipSync } from 'node:zlib';
import { formatInstance, instanceFromEdges, parseCycle, withCycle } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { read } from './support.js';

const parsed = (input) => parseCycle(Buffer.from(input), 'c0');
const tour = (body) => `NAME : k4\nTYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n${body}`;

test.each([
  '1 3 2 4',
  '1\r\n3\r\n2\r\n4\r\n',
  '1,3, 2;4,',
  '1\t3\n2 4',
  '[1, 3, 2, 4]',
  '[\n  1,\n  3,\n  2,\n  4\n]',
  '(1 3 2 4)',
  '1-3-2-4',
  '1 - 3 - 2 - 4',
  '1 -> 3 -> 2 -> 4',
  '1→3→2→4',
  '"1","3","2","4"',
  '# C0\n1 3 2 4 # found earlier',
  'C0: 1 3 2 4',
  'cycle = [1, 3, 2, 4]',
  'Report\nvertex\n1\n3\n2\n4',
  'vertex\n1\n3\n2\n4',
  'A cycle of K4\n\n1 3 2 4',
  '{"schema":1,"status":"found","cycle":[1,3,2,4]}',
  tour('1\n3\n2\n4\n-1\nEOF\n'),
  tour('  1  3  2  4 -1 -1'),
  'TOUR_SECTION 1 3 2 4',
  Buffer.from('\ufeff1 3 2 4', 'utf16le'),
  gzipSync(tour('1 3 2 4 -1')),
])('case %# is the cycle 1 3 2 4', async (input) => expect(await parsed(input)).toEqual([1, 3, 2, 4]));

test.each([
  ['a b 007 -1', ['a', 'b', '007', -1]],
  ['a -> b -> c', ['a', 'b', 'c']],
  ['a\n1\n2\n3', ['a', 1, 2, 3]],
  ['"New York" Rome "a ""b"""', ['New York', 'Rome', 'a "b"']],
  ['New York, Rome,\nOslo', ['New York', 'Rome', 'Oslo']],
  ['New York\nRome\nOslo\nLa Paz\n', ['New York', 'Rome', 'Oslo', 'La Paz']],
  ["['New York', 'Rome', 'Oslo']", ['New York', 'Rome', 'Oslo']],
  ['["a,b", "\\u00e9", "3"]', ['a,b', 'é', '3']],
])('%j holds names', async (text, labels) => expect(await parsed(text)).toEqual(labels));

test.each([
  ['', /^c0:1: the file holds no cycle/],
  [tour('1 3 2'), /^c0:4: the tour has 3 vertices, and DIMENSION is 4/],
  [tour('1 3\nx 4'), /^c0:/],
  [tour('1 3 2 4 -1\n1 2 3 4 -1'), /^c0:6: a second tour/],
  ['DIMENSION : 4\nEDGE_DATA_SECTION\n1 2\n-1', /a graph, not a tour/],
  ['{"status":"timeout"}', /no "cycle"/],
  [gzipSync('1 2 3').subarray(0, 12), /truncated/],
])('case %# is refused', (input, cause) => expect(parsed(input)).rejects.toThrow(cause));

test('a cycle may be closed by repeating its start', () => {
  expect(withCycle(read('C~'), [0, 1, 2, 3, 0]).cycle()).toEqual([0, 1, 2, 3]);
});

test.each([
  ['E\\pW', [0, 2, 3, 5, 4, 1], /^C0 is not a Hamiltonian cycle: 1–0 is not an edge$/],
  ['C~', [0, 1, 2], /it has 3 vertices, and the graph has 4/],
  ['C~', [0, 1, 1, 2], /vertex 1 comes twice/],
  ['C~', [0, 1, 2, 9], /9 is not a vertex$/],
  ['C~', [0, 1, 2, '03'], /"03" is not a vertex/],
  ['C~', [0, 1, 2, null], /entry 4 is not a label/],
  ['C~', [1, 2, 3, 4], /off by one, numbered from 1 where the graph is numbered from 0/],
  ['1 2\n2 3\n3 1', [0, 1, 2, 0], /off by one, numbered from 0 where the graph is numbered from 1/],
  ['C~', '0123', /must be an array/],
])('%j with C0 %j is refused', (graph, cycle, cause) => {
  expect(() => withCycle(read(graph), cycle)).toThrow(cause);
});

test('LCF runs along C0', () => {
  const cycle = ['d', 'a', 'f', 'b', 'e', 'c'];
  const around = cycle.map((label, at) => [label, cycle[(at + 1) % 6]]);
  const chords = ['df', 'ae', 'bc'].map((pair) => [...pair]);
  expect(formatInstance(instanceFromEdges([...chords, ...around], cycle), 'lcf')).toBe('[2,3,-2,2,3,-2]\n');
});
