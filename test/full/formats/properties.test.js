import { gzipSync } from 'node:zlib';
import {
  formatInstance,
  hamiltonianFault,
  holdsMany,
  INPUT_FORMATS,
  InputError,
  instanceFromEdges,
  OUTPUT_FORMATS,
  pack,
  packInstance,
  parseCycle,
  parseInstances,
  unpackInstance,
} from '@blue-branch/graph';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { K4_AS } from '../../formats/notations.js';
import { edgesOf, outline, planarCode, read, streamed } from '../../formats/support.js';

const runs = (numRuns) => ({ seed: 5, numRuns });

/** A graph on these labels: a cycle through them all, which is its C0, and random chords. */
const graphsOn = (labelLists) =>
  fc.tuple(labelLists, fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 60 })).map(([labels, pairs]) => {
    const n = labels.length;
    const chords = pairs.map((pair) => pair.map((end) => end % n).sort((a, b) => a - b));
    const all = [...labels.map((_, at) => [at, (at + 1) % n].sort((a, b) => a - b)), ...chords];
    const distinct = new Map(all.filter(([low, high]) => low < high).map((edge) => [String(edge), edge]));
    return instanceFromEdges(
      [...distinct.values()].map((edge) => edge.map((end) => labels[end])),
      labels,
    );
  });

const awkward = fc.constantFrom(
  '__proto__',
  '007',
  '7.0',
  '[0,1]',
  'a b',
  'a--b',
  '"',
  "'",
  '#',
  ',',
  ';',
  ':',
  '{',
  '[',
  '(',
  '-',
  'é',
  'p',
  'c',
);
const label = fc.oneof(fc.integer(), fc.nat(20), awkward, fc.string({ minLength: 1 }));
const labelled = graphsOn(fc.uniqueArray(label, { minLength: 3, maxLength: 12, selector: String }));
const numbered = graphsOn(
  fc.integer({ min: 3, max: 70 }).chain((n) => fc.shuffledSubarray([...Array(n).keys()], { minLength: n })),
);

/** The edges by vertex, whatever the labels. */
const shape = (instance) => formatInstance(instance, 'sparse6');

describe('round trips', () => {
  const formats = OUTPUT_FORMATS.filter((format) => format !== 'lcf');

  test.each(formats)('%s keeps the numbering', (format) => {
    const given = read('0 2\n0 1\n0 3\n1 2\n3 4\n4 5\n3 5\n1 4\n2 5\n');
    const keeps = (instance) => {
      const back = read(formatInstance(instance, format));
      expect(shape(back)).toBe(shape(instance));
      expect(back.labelOf(0)).toBe(format === 'hcp' || format === 'dimacs' ? 1 : 0);
    };
    fc.assert(fc.property(numbered, keeps), { ...runs(100), examples: [[given]] });
  });

  test.each(['edges', 'adjacency', 'json'])('%s keeps the labels', (format) => {
    const keeps = (instance) => {
      expect(edgesOf(read(formatInstance(instance, format)))).toEqual(edgesOf(instance));
    };
    fc.assert(fc.property(labelled, keeps), runs(600));
  });

  test('JSON keeps C0, and the type and order of labels', () => {
    const keeps = (instance) => {
      const back = read(formatInstance(instance, 'json'));
      expect([back.cycle(), shape(back)]).toEqual([instance.cycle(), shape(instance)]);
    };
    fc.assert(fc.property(labelled, keeps), runs(100));
  });

  test.each(formats.filter(holdsMany))('%s holds many', (format) => {
    const holds = (instances) => {
      const texts = instances.map((instance) => formatInstance(instance, format));
      const back = parseInstances(texts.join('')).map(({ instance }) => edgesOf(instance));
      expect(back).toEqual(texts.map((text) => edgesOf(read(text))));
    };
    fc.assert(fc.property(fc.array(fc.oneof(labelled, numbered), { maxLength: 5 }), holds), runs(50));
  });

  test('packing keeps everything, down to the order of rows', () => {
    const keeps = (instance) => {
      const back = unpackInstance(JSON.parse(JSON.stringify(packInstance(instance))));
      const parts = ({ graph, labels, c0 }) => [
        [...graph.offsets],
        [...graph.neighbours],
        labels,
        c0 && [...c0],
      ];
      expect(parts(back)).toEqual(parts(instance));
    };
    const examples = ['[5,-5]^8', 'E\\pW', ':CcJ', '?'].map((text) => [read(text)]);
    fc.assert(fc.property(fc.oneof(labelled, numbered), keeps), { ...runs(100), examples });
    expect(Object.keys(packInstance(read('[5,-5]^8')))).toEqual(['version', 'chords']);
  });
});

/** What every instance promises, checked the slow way. */
function expectSound(instance) {
  const { n, offsets, neighbours } = instance.graph;
  const arcs = new Set();
  for (let vertex = 0; vertex < n; vertex++) {
    for (const other of neighbours.subarray(offsets[vertex], offsets[vertex + 1])) {
      if (other !== vertex) arcs.add(`${vertex} ${other}`).add(`${other} ${vertex}`);
    }
  }
  expect(arcs.size).toBe(neighbours.length);
  expect(neighbours.every((other) => other >= 0 && other < n)).toBe(true);
  if (instance.c0) expect(hamiltonianFault(instance, instance.c0)).toBeUndefined();
}

describe('damage', () => {
  const frucht = read('[-5,-2,-4,2,5,-2,2,5,-2,-5,4,2]');
  const planar = [Buffer.from('>>planar_code<<'), planarCode(frucht), planarCode(frucht, 'LE')];
  const samples = [
    ...OUTPUT_FORMATS.map((format) => formatInstance(frucht, format).repeat(holdsMany(format) ? 3 : 1)),
    Buffer.concat(planar),
    'Title\n"source";"target";w\na;"b ""c""";1\na;d;2\nd;e;3\n',
    '[(0, 1), (1, 2), (2, 0)]',
    JSON.stringify({ nodes: [{ id: 'a' }, { id: 'b' }], links: [{ source: 'a', target: 'b' }] }, null, 1),
    'DIMENSION : 3\nEDGE_DATA_FORMAT : ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 3 -1\n-1\n',
    'TYPE : TOUR\nTOUR_SECTION 1 2 3 -1\n',
    Buffer.from('\ufeff[5, −5]⁸\r\n[5,7,-7;-]^3\r\n', 'utf16le'),
    gzipSync('C~\n:CcKI\n'),
    ...Object.values(K4_AS).flat(),
  ].map((sample) => [...Buffer.from(sample)]);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n\r\t "\',;:#-019[]{}~?\0')));
  const edit = fc.tuple(fc.nat(2000), fc.constantFrom(0, 1, 1, 5, 2000), fc.array(byte, { maxLength: 2 }));
  const damaged = fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([sample, edits]) => {
      const bytes = [...sample];
      for (const [at, removed, added] of edits) bytes.splice(at % (bytes.length + 1), removed, ...added);
      return Buffer.from(bytes);
    });

  test('gives sound instances or one-line errors, in any format', () => {
    const survives = (bytes, format) => {
      for (const { instance } of parseInstances(bytes, { file: 'in', format })) {
        if (instance instanceof InputError) expect(instance.message).toMatch(/^in:[1-9]\d*: \P{Cc}+$/u);
        else expectSound(instance);
      }
    };
    const format = fc.option(fc.constantFrom(...INPUT_FORMATS), { nil: undefined, freq: 2 });
    fc.assert(fc.property(damaged, format, survives), runs(5000));
  });

  test('gives the same entries whole or in pieces', async () => {
    const agrees = async (bytes, format, size) => {
      fc.pre(bytes[0] !== 0x1f && bytes[0] !== 0xff);
      const whole = outline(parseInstances(bytes, { file: 'in', format }));
      expect(outline(await streamed(bytes, size, format))).toEqual(whole);
    };
    await fc.assert(
      fc.asyncProperty(damaged, fc.constantFrom(...INPUT_FORMATS), fc.integer({ min: 1, max: 60 }), agrees),
      runs(1000),
    );
  });

  test('gives labels or an InputError as a C0 file', async () => {
    const survives = (bytes) =>
      parseCycle(bytes, 'c0').then(
        (labels) => labels.length > 0,
        (error) => error instanceof InputError,
      );
    await fc.assert(fc.asyncProperty(damaged, survives), runs(1000));
  });

  test.each([
    'showg',
    'dreadnaut',
    'plantri-ascii',
    'multi-code',
    'matrix',
    'metis',
    'leda',
    'literal',
    'dot',
    'gml',
    'graphml',
  ])('truncated %s is refused, or is still the whole graph', (format) => {
    for (const sample of K4_AS[format]) {
      const bytes = Buffer.from(sample);
      for (let length = 1; length < bytes.length; length++) {
        const shapes = parseInstances(bytes.subarray(0, length), { format }).flatMap(({ instance }) =>
          instance instanceof InputError ? [] : shape(instance),
        );
        expect([':CcKI\n', ...shapes].at(-1), String(bytes.subarray(0, length))).toBe(':CcKI\n');
      }
    }
  });

  test.each(['graph6', 'hcp', 'dimacs', 'json'])('truncated %s is never another graph', (format) => {
    const text = formatInstance(frucht, format);
    for (let length = 1; length < text.length; length++) {
      const [{ instance }] = parseInstances(text.slice(0, length), { format });
      // Nothing in DIMACS shows that the very last number lost a digit.
      if (format === 'dimacs' && length === text.length - 2) continue;
      if (!(instance instanceof InputError)) expect(shape(instance)).toBe(shape(frucht));
    }
  });

  const ints = (...values) => pack(Int32Array.from(values));
  const path = { version: 1, neighbours: ints(1, 0, 2, 1), offsets: ints(0, 1, 3, 4), labels: 0 };

  test.each([
    null,
    { ...path, version: 2 },
    { version: 1 },
    { version: 1, chords: ints() },
    { version: 1, chords: ints(1, 0, 3, 2) },
    { version: 1, chords: ints(2, 3, 0, -1) },
    { version: 1, chords: 'AAA' },
    { ...path, offsets: undefined },
    { ...path, offsets: ints() },
    { ...path, offsets: ints(0, 3, 1, 4) },
    { ...path, neighbours: ints(2, 0, 2, 1) },
    { ...path, neighbours: ints(1, 0, 3, 1) },
    { ...path, neighbours: ints(0, 1, 2, 1) },
    { ...path, neighbours: ints(1, 2, 0), offsets: ints(0, 1, 2, 3) },
    { ...path, labels: 0.5 },
    { ...path, labels: ['a', 'b'] },
    { ...path, labels: ['a', 1, '1'] },
    { ...path, labels: ['a', 'b', null] },
    { ...path, cycle: ints(0, 1, 2) },
  ])('the packed instance %j is refused', (packed) => {
    expect(edgesOf(unpackInstance(path))).toEqual(['0 1', '1 2']);
    expect(() => unpackInstance(packed)).toThrow(InputError);
  });
});
