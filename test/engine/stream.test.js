import { Readable } from 'node:stream';
import { Coordinator, Stream } from '@blue-branch/engine';
import { formatInstance, generateInstance, splitSource } from '@blue-branch/graph';
import { makeQuestion } from '@blue-branch/search';
import { expect, test } from 'vitest';
import { rendererFor } from '../../packages/cli/src/terminal/printer.ts';
import { until } from '../support/cli.js';

test('instances that each outlast a slice are begun only a few ahead of the reader', async () => {
  const stop = new AbortController();
  const pace = { sliceMs: 1, width: 4 };
  const threadFile = new URL('../../dist/thread.js', import.meta.url);
  const coordinator = new Coordinator({ threads: 1, threadFile, pace, signal: stop.signal });
  const submitted = [];
  const submit = coordinator.submit.bind(coordinator);
  coordinator.submit = async (run) => {
    const id = await submit(run);
    submitted.push(id);
    return id;
  };

  async function* segments() {
    const text = formatInstance(generateInstance('random', 200, 0), 'lcf').repeat(200);
    for await (const chunk of splitSource(Readable.from([Buffer.from(text)]), { file: 'graphs' }))
      yield { chunk, index: 0, from: 0, to: chunk.count };
  }
  const order = { question: makeQuestion('tree', {}), style: 'json', pace };
  let out = '';
  const answered = new Stream(coordinator, order, rendererFor('json'), async (printed) => {
    out += printed.text;
  }).answer(segments());

  // The runs share the one thread, so by the time one has had this many slices, all that may begin has begun.
  const frontier = await coordinator.frontier();
  const slicesOf = async (id) => Number((await frontier.view(id))?.counters.tasks ?? 0);
  await until('200 slices', async () => Math.max(...(await Promise.all(submitted.map(slicesOf)))) >= 200);
  const ahead = submitted.length;
  stop.abort();
  await answered;
  await coordinator.close();
  expect(ahead).toBeGreaterThanOrEqual(3);
  expect(ahead).toBeLessThan(20);
  expect(JSON.parse(out)).toMatchObject({ index: 0, status: 'cancelled' });
});
