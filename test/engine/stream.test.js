import { Readable } from 'node:stream';
import { Coordinator, Stream } from '@blue-branch/engine';
import { formatInstance, generateInstance, splitSource } from '@blue-branch/graph';
import { makeQuestion } from '@blue-branch/search';
import { expect, test } from 'vitest';
import { rendererFor } from '../../packages/cli/src/terminal/printer.ts';
import { until } from '../support/cli.js';

/** Streams an endless tree and 200 of this size behind it. Gives the runs begun when the first has had 200 slices. */
async function runsBegun(threads, n, least) {
  const stop = new AbortController();
  const pace = { sliceMs: 1, width: 4 };
  const threadFile = new URL('../../dist/thread.js', import.meta.url);
  const coordinator = new Coordinator({ threads, threadFile, pace, signal: stop.signal });
  const submitted = [];
  const submit = coordinator.submit.bind(coordinator);
  coordinator.submit = async (run) => {
    const id = await submit(run);
    submitted.push(id);
    return id;
  };

  async function* segments() {
    const code = (size) => formatInstance(generateInstance('random', size, 0), 'lcf');
    const text = code(200) + code(n).repeat(200);
    for await (const chunk of splitSource(Readable.from([Buffer.from(text)]), { file: 'graphs' }))
      yield { chunk, index: 0, from: 0, to: chunk.count };
  }
  const order = { question: makeQuestion('tree', {}), style: 'json', pace };
  let out = '';
  const answered = new Stream(coordinator, order, rendererFor('json'), async (printed) => {
    out += printed.text;
  }).answer(segments());

  const frontier = await coordinator.frontier();
  const slicesOf = async (id) => Number((await frontier.view(id))?.counters.tasks ?? 0);
  await until('the first runs', () => submitted.length >= least);
  await until('200 slices', async () => Math.max(...(await Promise.all(submitted.map(slicesOf)))) >= 200);
  const begun = submitted.length;
  stop.abort();
  await answered;
  await coordinator.close();
  expect(JSON.parse(out)).toMatchObject({ index: 0, status: 'cancelled' });
  return begun;
}

test('an unfinished instance, whose timeout runs, shares its only thread with nothing behind it', async () => {
  expect(await runsBegun(1, 40, 1)).toBe(1);
});

test('instances that each outlast a slice are begun only a few ahead of the reader', async () => {
  expect(await runsBegun(2, 200, 3)).toBeLessThan(20);
});
