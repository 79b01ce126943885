/** What `filter` and `--undecided` write reads back as the same graphs, or is refused. */
import { readFileSync } from 'node:fs';
import { ChunkCursor, holdsMany, Joiner, parseInstances } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { run, scratch } from '../support/cli.js';
import { K4_AS } from './notations.js';
import { chunksOf, edgesOf, planarCode, read } from './support.js';

const CODES = { lcf: ['[2]^4\n', 'LCF[2]^4\n'], graph6: ['C~\n', '>>graph6<<Cl'], sparse6: [':CcKI\n'] };
const SAMPLES = [K4_AS, CODES]
  .flatMap(Object.entries)
  .flatMap(([format, texts]) => texts.map((text) => ({ format, text })));

const ONE_OF_EACH = SAMPLES.filter(({ format }, at) => format !== SAMPLES[at - 1]?.format);

/** Every notation of its own format, if a file may hold several, and for one of them a notation of each other format. */
function partnersOf(sample) {
  const own = holdsMany(sample.format) ? SAMPLES.filter(({ format }) => format === sample.format) : [];
  return ONE_OF_EACH.includes(sample) ? [...own, ...ONE_OF_EACH] : own;
}

const graphsIn = (bytes) =>
  parseInstances(bytes).map(({ instance }) => instance.message ?? edgesOf(instance));

/** The file that the inputs' graphs make, but for the first `skipped`. */
async function joined(inputs, skipped = 0) {
  const joiner = new Joiner();
  let [file, index] = ['', 0];
  for (const [at, input] of inputs.entries()) {
    for (const chunk of await chunksOf(input, 4096)) {
      chunk.file = `f${at}`;
      const cursor = new ChunkCursor(chunk);
      for (let own = 0; own < chunk.count; own++) {
        if (index++ >= skipped) file += joiner.join(chunk, cursor.moveTo(own).copy());
      }
    }
  }
  return Buffer.from(file, 'latin1');
}

test('any two files of the notations are joined whole, or refused', async () => {
  const joinable = new Set();
  for (const first of SAMPLES) {
    expect(graphsIn(await joined([first.text]))).toEqual(graphsIn(first.text));
    for (const second of partnersOf(first)) {
      const file = await joined([first.text, second.text]).catch((error) => error);
      if (file instanceof Error) expect(file.message).toContain('one file cannot hold');
      else {
        expect(graphsIn(file), String(file)).toEqual([first, second].flatMap(({ text }) => graphsIn(text)));
        joinable.add(first.format);
      }
    }
  }
  expect([...joinable]).toEqual(ONE_OF_EACH.map(({ format }) => format).filter(holdsMany));
});

test('settings reach the graphs that need them, though those that made them are left out', async () => {
  const dreadnaut = 'n=3 $=1 g 1: 2; 2: 3.\nn=3 g 1: 2 3; 2: 3.\nn=3 $=0 g 0: 1.\nn=3 g 0: 2.\n';
  const wide = (order) => planarCode(read('[5,-5]^150'), order.toUpperCase());
  const binary = Buffer.concat(
    ['be', 'le', 'be'].flatMap((order) => [Buffer.from(`>>planar_code ${order}<<`), wide(order)]),
  );
  for (const input of [dreadnaut, binary]) {
    expect(graphsIn(input).filter(Array.isArray).length).toBeGreaterThan(2);
    for (const skipped of [1, 2])
      expect(graphsIn(await joined([input, input], skipped))).toEqual(
        [...graphsIn(input), ...graphsIn(input)].slice(skipped),
      );
  }
});

test('the command refuses a mix only where both graphs would be written', async () => {
  const k4 = '0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n';
  const path = scratch({ 'a.edges': k4, 'b.edges': k4, 'path.edges': '0 1\n1 2\n' });
  const inFolder = (command) => run(command.split(' '), { cwd: path() });
  const refusal = { status: 2, stderr: expect.stringContaining('both a.edges (edges) and b.edges (edges)') };
  expect(await inFolder('filter --cycles 3 path.edges a.edges')).toMatchObject({ status: 0, stdout: k4 });
  expect(await inFolder('filter --cycles 3 a.edges b.edges')).toMatchObject({ ...refusal, stdout: k4 });
  expect(await inFolder('count --summary --max-steps 1 --undecided hard a.edges b.edges')).toMatchObject(
    refusal,
  );
  expect(readFileSync(path('hard'), 'utf8')).toBe(k4);
});
