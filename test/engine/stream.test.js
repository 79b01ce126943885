import { setTimeout as sleep } from 'node:timers/promises';
import { Coordinator, Stream } from '@blue-branch/engine';
import { formatInstance, generateInstance, splitSource } from '@blue-branch/graph';
import { makeQuestion } from '@blue-branch/search';
import { expect, test } from 'vitest';
import { printerFor } from '../../packages/cli/src/terminal/printer.ts';
import { until } from '../support/cli.js';

test('instances that each outlast a slice are begun only a few ahead of the reader', async () => {
  const stop = new AbortController();
  const pace = { sliceMs: 1, width: 4 };
  const threadFile = new URL('../../dist/thread.js', import.meta.url);
  const coordinator = new Coordinator({ threads: 1, threadFile, pace, signal: stop.signal });
  let submitted = 0;
  const submit = coordinator.submit.bind(coordinator);
  coordinator.submit = (run) => submit(run).finally(() => submitted++);

  async function* stretches() {
    const text = formatInstance(generateInstance('random', 200, 0), 'lcf').repeat(200);
    for await (const chunk of splitSource([Buffer.from(text)], { file: 'graphs' }))
      yield { chunk, index: 0, from: 0, to: chunk.count };
  }
  const order = { question: makeQuestion('count', {}), style: 'json', pace };
  let out = '';
  const answered = new Stream(coordinator, order, printerFor('json'), async (printed) => {
    out += printed.out;
  }).answer(stretches());

  await until('work ahead', () => submitted >= 3);
  await sleep(500);
  const ahead = submitted;
  stop.abort();
  await answered;
  await coordinator.close();
  expect(ahead).toBeLessThan(20);
  expect(JSON.parse(out)).toMatchObject({ index: 0, status: 'cancelled' });
});
