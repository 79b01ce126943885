import { formatInstance, knownCycle, lcfOfChords, parseInstances } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { chords, everyChordArray, everyCycle } from '../support/brute-force.js';
import { table } from '../support/vectors.js';
import { degreesOf, edgesOf, K4, outline, read, refusal } from './support.js';

describe('graph6 and sparse6', () => {
  test.each([
    ':CcKI\n',
    ':CcKI~',
    'C~\r\n',
    '>>graph6<<C~\n\n',
    '>>sparse6<<:CcKI',
    '>>graph6<<\nC~',
    ' C~ \n',
    'C~\r',
  ])('%j is K4', (text) => expect(edgesOf(read(text))).toEqual(K4));

  test('padding is not an edge', () => {
    expect(edgesOf(read(':CcJ'))).toEqual(['0 1', '0 2', '1 2']);
    expect(degreesOf(read(':CcJ'))).toEqual([2, 2, 2, 0]);
    expect(formatInstance(read(':CcJ'), 'sparse6')).toBe(':CcJ\n');
  });

  test('the size comes from the header, not from the edges', () => {
    expect(degreesOf(read(':Da@_Q'))).toEqual([3, 3, 3, 3, 0]);
  });

  test('a backslash is data', () => {
    expect(degreesOf(read('E\\pW'))).toEqual([3, 3, 3, 3, 3, 3]);
    expect(formatInstance(read('E\\pW'), 'graph6')).toBe('E\\pW\n');
  });

  test('64 vertices take the long size', () => {
    const text = formatInstance(read('[32]^64'), 'graph6');
    expect(text.startsWith('~?@?')).toBe(true);
    expect(edgesOf(read(text))).toEqual(edgesOf(read('[32]^64')));
  });

  test.each([28, 36, 38, 60])('graph6 on %i vertices is not taken for LCF, DIMACS or JSON', (n) => {
    const instance = read(`[${n / 2}]^${n}`);
    expect(edgesOf(read(formatInstance(instance, 'graph6')))).toEqual(edgesOf(instance));
  });

  test.each([
    ['C>', /^in:1: byte 62 \(">"\) at column 2 is outside graph6/],
    [':Cc1I', /byte 49 \("1"\) at column 4 is outside sparse6/],
    ['C', /truncated/],
    [':', /truncated/],
    ['~?@', /truncated/],
    ['C~~', /too long/],
    ['B~', /padding/],
    [':~?@?_', /truncated within an edge/],
    [':CcKI~?', /goes past its 4 vertices/],
    [':AF', /vertex 0 has a loop/],
    [':Ab', /edge 0–1 comes twice/],
    ['&C]|w', /directed/],
    [':~~~~~~~~', /limit of 20,000,000/],
    [':~~?@????', /limit of 1,000,000 vertices of degree 0/],
  ])('%j is refused', (text, cause) => expect(refusal(text)).toMatch(cause));

  test('a bad line is one error, wherever it stands, and formats may be mixed', () => {
    expect(outline(parseInstances('not a graph\nC~\n\n# note\nC\n:CcKI\n[2]^4\nC~', { file: 'in' }))).toEqual(
      [
        [1, expect.stringMatching(/^in:1: byte 32/)],
        [2, K4],
        [5, expect.stringMatching(/^in:5: .*truncated/)],
        [6, K4],
        [7, K4],
        [8, K4],
      ],
    );
  });

  test('a format that is named is not second-guessed', () => {
    expect(refusal('C~', 'lcf')).toMatch(/not an LCF code/);
    expect(refusal('[2]^4', 'graph6')).toMatch(/outside graph6/);
  });
});

describe('LCF', () => {
  test('every code with two shifts is read as its repetition is, or refused as that is', () => {
    const outcome = (code) => {
      const [{ instance }] = parseInstances(code, { format: 'lcf' });
      return instance instanceof Error ? instance.message : [...instance.mate];
    };
    const shifts = Array.from({ length: 19 }, (_, at) => at - 9);
    const periods = shifts.flatMap((one) => shifts.map((other) => `${one},${other}`));
    const powers = periods.map((period) => outcome(`[${period}]^4`));
    expect(powers).toEqual(periods.map((period) => outcome(`[${Array(4).fill(period)}]`)));
    expect(powers).toContainEqual([3, 6, 5, 0, 7, 2, 1, 4]);
    expect(powers).toContainEqual(expect.stringContaining('vertex 0 goes to 2, but 2 goes to 4'));
  });

  test.each([
    '[5, −5]^8',
    '[5,-5]8',
    '[5,-5]⁸',
    'LCF [5,-5]^{8}',
    '[5,-5]**8',
    'lcf: [+5, –5] ^ 8  # Möbius–Kantor',
    '$[5,-5]^{8}$',
    '"[5,-5]^8"',
    '[5 -5]^8',
    '[5,\u00a0-5]^(8)',
    '[5,11]^8',
    '[5;-]^8',
    '[5,-5,\r\n 5,-5\r\n]^4',
    '[\n  5,\n  -5\n]^8',
  ])('%j is the Möbius–Kantor graph', (text) => {
    const instance = read(text);
    expect(instance.cycle()).toEqual([...Array(16).keys()]);
    const mate = chords(formatInstance(instance, 'lcf'));
    expect(mate).toEqual(chords('[5,-5]^8'));
    expect(everyCycle(mate)).toHaveLength(6);
  });

  test.each([
    ['[1]^4', /shift 1 gives vertex 0 a second copy of an edge/],
    ['[2]^6', /vertex 0 goes to 2, but 2 goes to 4/],
    ['[0]^4', /loop/],
    ['[4]^4', /loop/],
    ['[3]^5', /5 vertices/],
    ['[]', /0 vertices/],
    ['[2]^0', /0 vertices/],
    ['[5,-5', /closing bracket/],
    ['[5,,-5]^8', /where a shift should be/],
    ['[5-5]^8', /where a shift should be/],
    ['[5.0,-5]^8', /where a shift should be/],
    ['[5,-5]^', /not in a power/],
    ['[5,-5]^-8', /not in a power/],
    ['[5,-5]^8 [2]^4', /not in a power/],
    ['[99999999999999999999]^4', /longer than any graph/],
    ['[5,-5]^999999999999', /limit of 20,000,000/],
    [`[5,-5]^${'9'.repeat(400)}`, /limit of 20,000,000/],
    [`[5,-5]^${'0'.repeat(2000)}8`, /not in a power/],
  ])('case %# is refused', (text, cause) => expect(refusal(text)).toMatch(cause));

  test('an open bracket does not swallow the next code', () => {
    expect(outline(parseInstances('[5,-5,\n[2]^4\nC~\n'))).toEqual([
      [1, expect.stringMatching(/closing bracket/)],
      [2, K4],
      [3, K4],
    ]);
  });

  test('named codes give the chords that a plain reading gives', () => {
    for (const { lcf } of table('named.tsv')) {
      expect(chords(formatInstance(read(lcf), 'lcf'))).toEqual(chords(lcf));
    }
  });

  test('shifts are written in full, in (-n/2, n/2]', () => {
    expect(lcfOfChords(chords('[-3]^6'))).toBe('[3,3,3,3,3,3]');
    for (const mate of everyChordArray(10)) {
      const code = lcfOfChords(mate);
      expect(JSON.parse(code).every((shift) => shift > -5 && shift <= 5)).toBe(true);
      expect(chords(code)).toEqual(mate);
    }
    const long = chords('[1001,-1001]^10000');
    expect(chords(lcfOfChords(long))).toEqual(long);
  });

  test('writing needs a cubic graph and a cycle', () => {
    expect(knownCycle(read('E\\pW'))).toBeUndefined();
    expect(() => formatInstance(read('E\\pW'), 'lcf')).toThrow(/none was given/);
    expect(() => formatInstance(read('D~{'), 'lcf')).toThrow(/vertex 0 has degree 4/);
  });
});
