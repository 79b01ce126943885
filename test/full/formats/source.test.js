import { gzipSync } from 'node:zlib';
import {
  formatInstance,
  MAX_INSTANCE_BYTES,
  OUTPUT_FORMATS,
  parseInstances,
  splitSource,
} from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { chunksOf, edgesOf, K4, outline, read, streamed } from '../../formats/support.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED_AS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no last newline': (text) => text.trimEnd(),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'a DOS end of file': (text) => `${text}\x1a`,
  'UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'unmarked UTF-16': utf16,
  gzip: gzipSync,
  'gzip in two members': (text) => Buffer.concat([gzipSync(text.slice(0, 3)), gzipSync(text.slice(3))]),
  'gzip padded with zeros': (text) => Buffer.concat([gzipSync(text), Buffer.alloc(20)]),
  'gzipped UTF-16': (text) => gzipSync(utf16(`\ufeff${text}`)),
};

describe.each(OUTPUT_FORMATS)('%s', (format) => {
  const text = formatInstance(read('[5,-5]^8'), format);

  test('reads the same however it is saved and however it arrives', async () => {
    const expected = outline(parseInstances(text));
    expect(expected[0][1]).toHaveLength(24);
    for (const [name, save] of Object.entries(SAVED_AS)) {
      expect(outline(parseInstances(save(text))), name).toEqual(expected);
      for (const size of [1, 7, 4096])
        expect(outline(await streamed(save(text), size)), name).toEqual(expected);
    }
  });

  test('an input without a graph yields nothing', async () => {
    for (const empty of ['', '\n \n', '# nothing here\n', gzipSync('')]) {
      expect(await chunksOf(empty, 2, format)).toEqual([]);
      expect(await chunksOf(empty, 2)).toEqual([]);
    }
  });
});

test.each(['lcf', 'graph6', 'sparse6', 'json', 'adjacency'])(
  'a long %s stream is cut into chunks',
  async (format) => {
    const one = formatInstance(read('[50]^100'), format);
    const count = Math.ceil(1_200_000 / one.length);
    const linesEach = one.split('\n').length - 1;
    for (const size of [200_000, 1 << 22]) {
      const chunks = await chunksOf(one.repeat(count), size);
      expect(chunks.length).toBeLessThan(12);
      let before = 0;
      for (const chunk of chunks) {
        expect(chunk).toMatchObject({ file: 'in', format, line: 1 + before * linesEach });
        expect(chunk.bytes.buffer.byteLength).toBeLessThan(300_000);
        before += chunk.count;
      }
      expect(before).toBe(count);
    }
  },
);

test.each(OUTPUT_FORMATS)('a %s instance larger than a chunk stays whole', async (format) => {
  const instance = read(format === 'graph6' ? '[5,-5]^1000' : '[1001,-1001]^20000');
  const [entry, ...others] = await streamed(formatInstance(instance, format), 10_000);
  expect(others).toEqual([]);
  expect(formatInstance(entry.instance, 'sparse6')).toBe(formatInstance(instance, 'sparse6'));
});

test.each(['C~\n', ':CcKI\n', '[2]^4\n', '>>graph6<<C~\r\n', '{"edges":[[0,1]]}\n'])(
  'a slow pipe is not asked for more while %j waits',
  async (line) => {
    let sent = 0;
    async function* pipe() {
      for (;;) {
        sent++;
        yield Buffer.from(line);
      }
    }
    const chunks = splitSource(pipe(), { file: '-' });
    for (const expected of [1, 2, 3]) {
      expect((await chunks.next()).value).toMatchObject({ line: expected, count: 1 });
      expect(sent).toBe(expected);
    }
    await chunks.return();
  },
);

test('truncated gzip gives its whole graphs, then an error', async () => {
  const packed = gzipSync('C~\n'.repeat(1000), { level: 0 });
  const entries = await streamed(packed.subarray(0, 15 + 3 * 500 + 1), 1 << 16);
  expect(entries).toHaveLength(501);
  expect(edgesOf(entries[499].instance)).toEqual(K4);
  expect(entries[500].instance.message).toBe('in:501: the gzip data is truncated');
});

test('half of a gzipped edge list is not a graph', async () => {
  const packed = gzipSync(K4.join('\n')).subarray(0, -4);
  const expected = [[1, 'in:1: the gzip data is truncated']];
  expect(outline(await streamed(packed, 5))).toEqual(expected);
  expect(outline(parseInstances(packed, { file: 'in' }))).toEqual(expected);
});

test('damaged gzip is reported', async () => {
  const packed = gzipSync('C~\n');
  packed[packed.length - 6] ^= 1;
  expect((await streamed(packed, 100)).at(-1).instance.message).toMatch(/gzip data is damaged/);
});

test('a source that fails gives an error after its good chunks', async () => {
  async function* source() {
    yield Buffer.from('C~\nC');
    throw new Error('the disk is gone');
  }
  const chunks = [];
  for await (const chunk of splitSource(source(), { file: 'in' })) chunks.push(chunk);
  expect(chunks).toMatchObject([{ count: 1 }, { count: 1, line: 2, error: 'the disk is gone' }]);
});

test('gzip that never stops expanding is cut off at the limit', async () => {
  const megabyte = gzipSync(`#${'x'.repeat(2 ** 14 - 2)}\n`.repeat(64));
  let sent = 0;
  async function* bomb() {
    for (; ; sent++) yield megabyte;
  }
  const chunks = [];
  for await (const chunk of splitSource(bomb(), { file: 'in' })) chunks.push(chunk);
  expect(chunks).toMatchObject([{ error: 'one instance exceeds the limit of 1,073,741,824 bytes' }]);
  // zlib's stream takes in a little more than it has unpacked.
  expect(sent / (MAX_INSTANCE_BYTES / 2 ** 20)).toBeCloseTo(1, 1);
});

test("a caller's mistakes are thrown", () => {
  expect(() => parseInstances('C~', { format: 'g7' })).toThrow(/"g7" is not a format/);
  expect(() => parseInstances(7)).toThrow(/string or a Uint8Array/);
  expect(() => formatInstance(read('C~'), 'planar-code')).toThrow(/cannot be written/);
});

test.each([
  [undefined, 256 << 10],
  [960 << 10, 1 << 20],
])('a source that is read by %s bytes is cut into chunks of nearly %i', async (readBytes, most) => {
  const sizes = [];
  async function* source() {
    yield Buffer.from('IheA@GUAo\n'.repeat(300_000));
  }
  for await (const { count } of splitSource(source(), { file: 'in' }, readBytes)) sizes.push(10 * count);
  expect(sizes.pop()).toBe(3_000_000 % sizes[0]);
  expect(new Set(sizes)).toEqual(new Set([most - (most % 10)]));
});

test.each([
  ['copies them', (bytes) => Uint8Array.from(bytes)],
  ['refuses them', () => undefined],
])('chunks outlast later pieces with a store that %s', async (_, store) => {
  const lines = Array.from({ length: 2000 }, (_, at) => `[${at},-${at}]^8`);
  const text = Buffer.from(`${lines.join('\n')}\n`);
  async function* source() {
    for (let at = 0; at < text.length; at += 1500) yield text.subarray(at, at + 1500);
  }
  const chunks = [];
  for await (const chunk of splitSource(source(), { format: 'lcf' }, 1500, store)) chunks.push(chunk);
  expect(chunks.length).toBeGreaterThan(10);
  expect(chunks.flatMap(({ bytes }) => Buffer.from(bytes).toString().trim().split('\n'))).toEqual(lines);
});
