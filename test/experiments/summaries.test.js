/** Summaries add up to the true figures, or are refused. */
import { readFileSync, writeFileSync } from 'node:fs';
import { mergeShards } from '@blue-branch/experiments';
import { expect, test } from 'vitest';
import { countSummary } from '../../dist/index.js';
import { storedCopy } from '../releases/support.js';
import { results, run, scratch } from '../support/cli.js';
import { collect } from '../support/records.js';
import { graph6, randomGraphs } from '../support/small-graphs.js';

const LINES = [...new Set(randomGraphs(120, 2).map(graph6))];

/** The summary of these lines, and those of them that it left undecided. */
async function counted(lines, options) {
  const left = [];
  const onUndecided = ({ index }) => left.push(lines[index]);
  const file = scratch({ graphs: lines.join('') })('graphs');
  return {
    summary: await countSummary(file, { threads: 1, method: 'branch', ...options, onUndecided }),
    left,
  };
}

/** Merges files that each hold a summary, or else some text. */
async function merged(...parts) {
  const path = scratch();
  const files = parts.map((part, at) => {
    writeFileSync(path(`f${at}`), typeof part === 'string' ? part : JSON.stringify(part.summary));
    return path(`f${at}`);
  });
  return (await collect(mergeShards(files)))[0];
}

test('a summary with undecided graphs names no extremes, until a second run settles them', async () => {
  const options = { cwd: scratch({ graphs: LINES.join('') })() };
  const count = ['count', '--summary', '--json'];
  const first = await run([...count, 'graphs', '--max-steps', 5, '--undecided', 'hard'], options);
  expect(first.results).toMatchObject([{ status: 'incomplete', least: null, most: null }]);
  const second = await run([...count, 'hard'], options);
  const whole = await results([...count, 'graphs'], options);
  expect([await merged(first.stdout, second.stdout)]).toEqual(whole);
});

test('later runs settle earlier ones, however they were divided and in any order', async () => {
  const { summary: whole } = await counted(LINES);
  const few = { maxSteps: 3 };
  const halves = [await counted(LINES.slice(0, 50), few), await counted(LINES.slice(50), few)];
  const shards = [
    await counted(LINES, { ...few, shard: '0/2' }),
    await counted(LINES, { ...few, shard: '1/2' }),
  ];
  for (const firsts of [halves, shards]) {
    const left = firsts.flatMap((first) => first.left);
    const [futile, second] = [await counted(left, few), await counted(left, { maxSteps: 12 })];
    expect([futile.left.length, second.left.length > 0]).toEqual([left.length, true]);
    expect(await merged(...firsts, second)).toMatchObject({
      graphs: LINES.length,
      undecided: second.left.length,
    });
    await expect(merged(...firsts, second, second)).rejects.toThrow('repeats');
    for (const later of [
      [await counted(left)],
      [await counted(firsts[0].left), await counted(firsts[1].left)],
      [await counted(left, { shard: '0/2' }), await counted(left, { shard: '1/2' })],
      [second, await counted(second.left)],
      [futile, futile, await counted(left)],
    ]) {
      expect(await merged(...firsts, ...later)).toEqual(whole);
      expect(await merged(...later.toReversed(), ...firsts)).toEqual(whole);
    }
  }
});

test('the same graphs are refused a second time, and others with the same figures are not', async () => {
  const [one, other] = [await counted(['C~\n'], { limit: 1 }), await counted(['D~{\n'], { limit: 1 })];
  expect(await merged(one, other)).toMatchObject({ graphs: 2, stopped: 2 });
  await expect(merged(one, one)).rejects.toThrow(/f1 repeats the summary in .*f0/);
  await expect(merged(one, other, { summary: await merged(one, other) })).rejects.toThrow(
    'is the sum of the others',
  );
  await expect(merged(await counted(LINES, { maxSteps: 3 }), await counted(LINES))).rejects.toThrow(
    'repeats',
  );
  expect(await merged(await counted([]), await counted([]), await counted(['C~\n']))).toMatchObject({
    graphs: 1,
  });
});

test.each([
  ['', 'f1 holds no result'],
  ['{"schema":1,"ind', 'f1 ends in a half-written line'],
])('the file %j, which a killed job left, is refused', async (text, cause) => {
  await expect(merged(await counted(LINES), text)).rejects.toThrow(cause);
});

test('a summary of release 1.1.0 gives no false extreme, and is refused where graphs may come twice', async () => {
  const stored = JSON.parse(readFileSync(storedCopy('1.1.0')('summary-0.json'), 'utf8'));
  const first = { summary: { ...stored, status: 'incomplete', graphs: 163, undecided: 1 } };
  expect(await merged(first)).toMatchObject({ most: null, decided: { most: stored.most } });
  await expect(merged(first, await counted(['C~\n']))).rejects.toThrow('may be a second run');
  const bare = { summary: { ...stored, least: null, most: null } };
  await expect(merged(bare, bare)).rejects.toThrow('repeats');
});
