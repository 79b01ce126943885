import { describe, expect, onTestFinished, test } from 'vitest';
import { EXHAUSTED, LEAST_PROMOTED_LIMIT, READ_BYTES } from '../../packages/engine/src/protocol.ts';
import { piecesFor } from '../../packages/engine/src/task-runner.ts';
import { until } from '../support/cli.js';
import { bothFrontiers, FORMAT, into, newRun, result, task, tasks } from './frontiers.js';

const benches = bothFrontiers();
const payloads = (claims) => claims.map(({ payload }) => payload);

/** A fresh frontier with one run in it. */
async function started(name, changes, threads = 4) {
  const bench = await benches[name](threads);
  onTestFinished(bench.close);
  const { frontier } = bench;
  const id = await frontier.submit(newRun(changes));
  const records = async (from, count) => (await frontier.records(id, from, count)).map(({ text }) => text);
  return { bench, frontier, id, view: () => frontier.view(id), records };
}

describe.each(Object.keys(benches))('the frontier in %s', (name) => {
  const start = (changes, threads) => started(name, changes, threads);

  test('gives a task with its run, and counts its deliveries', async () => {
    const { bench, frontier } = await start({
      tasks: [task('π "quoted"\n', { attachment: 'file' })],
      attachments: { file: 'its content', other: 'unused' },
      counters: { nodes: '5' },
      timeoutMs: 60_000,
    });
    const [job] = await bench.take();
    expect(await bench.claim(job)).toMatchObject({
      about: { name: 'a run' },
      payload: 'π "quoted"\n',
      attachment: 'its content',
      context: { kind: 'test', input: 'the input', phaseData: 'first phase' },
      counters: { nodes: '5' },
      deliveries: 1,
      open: 1,
      liveThreads: 4,
      sliceMs: 200,
      width: 64,
      timeoutMs: 60_000,
    });
    expect(await frontier.claim(job, false)).toMatchObject({ context: undefined, deliveries: 2 });
  });

  test('takes an endless timeout for none', async () => {
    const { bench } = await start({ timeoutMs: Infinity });
    const [{ timeoutMs = Infinity }] = await bench.claimAll();
    expect(timeoutMs).toBe(Infinity);
  });

  test('lets the first commit win, and nothing of a second one in', async () => {
    const { bench, view, records } = await start();
    const [job] = await bench.take();
    const commit = (word) => into([task(word)], { counters: { nodes: '3' }, records: [word] });
    const wins = await Promise.all([bench.commit(job, commit('first')), bench.commit(job, commit('second'))]);
    expect(wins).toEqual([true, false]);
    expect(await bench.claim(job)).toBeUndefined();
    expect(await view()).toMatchObject({ counters: { nodes: '3' }, openTasks: 1 });
    expect(await records(0, 9)).toEqual(['first']);
    const claims = await bench.claimAll();
    expect(payloads(claims)).toEqual(['first']);
    expect(claims[0].job.task).not.toContain(job.task);
  });

  test('adds the counters of a task that stays, keeps it open, and gives its place in the queue to another', async () => {
    const { bench, frontier, view } = await start({ tasks: tasks(3) }, 1);
    const [job] = await bench.take();
    const stay = { counters: { ms: '200' }, next: { kind: 'stay' } };
    expect([await frontier.commit(job, stay), await frontier.commit(job, stay)]).toEqual([
      [expect.anything()],
      [],
    ]);
    expect(await view()).toMatchObject({ counters: { ms: '400' }, openTasks: 3 });
    expect(await bench.claim(job)).toMatchObject({ payload: 't0', deliveries: 1 });
    expect(await frontier.commit(job, into([]))).toEqual([]);
    expect(await frontier.commit(job, stay)).toBeUndefined();
    expect((await view()).counters).toEqual({ ms: '400' });
  });

  test.each(['tasks', 'phase'])(
    'gives a held task of new %s to its committer, outside the line',
    async (kind) => {
      const { bench, frontier, view } = await start({}, 1);
      const [job] = await bench.take();
      const children = [...tasks(3), task('resident', { held: true, racer: true, share: 0 })];
      const due = await frontier.commit(job, { counters: {}, next: { kind, tasks: children } });
      expect(payloads(await Promise.all(due.map((each) => bench.claim(each))))).toEqual([
        'resident',
        't0',
        't1',
      ]);
      expect(await frontier.commit(due[0], into([]))).toEqual([]);
      expect(await frontier.commit(due[1], into([]))).toHaveLength(1);
      expect((await view()).openTasks).toBe(2);
    },
  );

  test('takes the format that a new phase names, and keeps it', async () => {
    const { bench, frontier, view } = await start();
    for (const format of [FORMAT + 1, undefined]) {
      const [job] = await bench.take();
      await bench.commit(job, { counters: {}, next: { kind: 'phase', format, tasks: tasks(1) } });
      expect((await view()).format).toBe(FORMAT + 1);
    }
    const [job] = await bench.take();
    expect(await frontier.claim(job, false)).toMatchObject({ format: FORMAT + 1 });
  });

  test('declares exhaustion once, when the last task closes', async () => {
    const { bench, view } = await start({ tasks: tasks(2) });
    const [left, right] = await bench.take();
    await bench.commit(left, into(tasks(2)));
    await bench.commit(right, into([]));
    const [one, other] = await bench.take();
    await bench.commit(one, into([]));
    expect(await view()).toMatchObject({ closed: 0.75, phase: left.phase, openTasks: 1 });
    await bench.commit(other, into([]));
    await bench.commit(other, into([]));
    const claims = await bench.claimAll();
    expect(claims).toMatchObject([{ payload: EXHAUSTED, context: { phaseData: 'first phase' } }]);
    expect(await view()).toMatchObject({ status: 'running', closed: 1 });
  });

  test('finds a run with no tasks exhausted at once', async () => {
    const { bench } = await start({ tasks: [] });
    expect(payloads(await bench.claimAll())).toEqual([EXHAUSTED]);
  });

  test('neither waits for racers nor takes their end for exhaustion', async () => {
    const racer = task('racer', { share: 0, racer: true });
    const { bench } = await start({ tasks: [task('complete'), racer, racer] });
    const [complete, quitter, runner] = await bench.take();
    await bench.commit(quitter, into([]));
    expect(await bench.take()).toEqual([]);
    await bench.commit(complete, into([]));
    expect(payloads(await bench.claimAll())).toEqual([EXHAUSTED]);
    expect(await bench.commit(runner, result('too late'))).toBe(false);
  });

  test.each([1, 2, 5])('shares one thread between %i endless racers and a wide frontier', async (racers) => {
    const racer = task('racer', { share: 0, racer: true });
    const { bench } = await start({ tasks: [...tasks(20), ...Array(racers).fill(racer)] }, 1);
    const order = [];
    while (!order.includes(EXHAUSTED) && order.length < 200) {
      for (const { job, payload } of await bench.claimAll()) {
        order.push(payload);
        await bench.commit(
          job,
          payload === EXHAUSTED ? result('none') : into(payload === 'racer' ? [racer] : []),
        );
      }
    }
    expect(order.indexOf('racer')).toBe(1);
    expect(order.at(-1)).toBe(EXHAUSTED);
  });

  test('drops the old tasks at a new phase, says so, and refuses their late commits', async () => {
    const { bench, frontier, id, view } = await start({ tasks: tasks(20) });
    const notices = [];
    frontier.listen((notice) => notices.push(notice));
    const [winner, loser] = await bench.take();
    await bench.commit(winner, {
      counters: {},
      next: { kind: 'phase', data: 'second phase', tasks: [task('new')] },
    });
    expect(await bench.commit(loser, into([], { counters: { nodes: '1' } }))).toBe(false);
    expect(await bench.commit({ ...loser, phase: (await view()).phase }, into([]))).toBe(false);
    expect(await view()).toMatchObject({ openTasks: 1, closed: 0 });
    expect((await view()).counters).toEqual({});
    await until('the notice', () => notices.length > 0);
    expect(notices).toEqual([{ run: id, phase: winner.phase }]);

    const [second] = await bench.claimAll();
    expect(second).toMatchObject({ payload: 'new', context: { phaseData: 'second phase' } });
    await bench.commit(second.job, { counters: {}, next: { kind: 'phase', tasks: [task('newer')] } });
    expect(await bench.claimAll()).toMatchObject([
      { payload: 'newer', context: { phaseData: 'second phase' } },
    ]);
  });

  test('adds counters exactly, past 2^64', async () => {
    const parts = [2n ** 64n - 1n, 1n, 0n, 999_999_999n, 10n ** 27n - 1n, 2n ** 53n + 1n, 3n ** 200n];
    const { bench, view } = await start({ tasks: tasks(parts.length) });
    let sum = 0n;
    for (const [at, job] of (await bench.take()).entries()) {
      await bench.commit(job, into([], { counters: { cycles: String(parts[at]), none: '0' } }));
      sum += parts[at];
      expect((await view()).counters).toEqual({ cycles: String(sum), none: '0' });
    }
    expect(sum).toBeGreaterThan(3n ** 200n);
  });

  test('keeps the first final status', async () => {
    const { bench, frontier, id, view } = await start({ tasks: tasks(2) });
    const [one, other] = await bench.take();
    await bench.commit(one, result('first'));
    await frontier.end(id, 'cancelled');
    expect(await bench.commit(other, result('second'))).toBe(false);
    expect(await view()).toMatchObject({
      status: 'done',
      openTasks: 0,
      closed: 1,
      endedAt: expect.any(Number),
    });
    expect(await frontier.result(id)).toBe('first');

    const failing = await frontier.submit(newRun());
    const [job] = await bench.take();
    await frontier.end(failing, 'failed', 'a reason, with \ud800 in it');
    await frontier.end(failing, 'timeout');
    expect(await bench.commit(job, result('late'))).toBe(false);
    expect(await frontier.view(failing)).toMatchObject({
      status: 'failed',
      error: 'a reason, with \ud800 in it',
    });
    expect(await frontier.result(failing)).toBeUndefined();
  });

  test('forgets a removed run, and is not upset by calls about it', async () => {
    const { bench, frontier, id, view, records } = await start();
    const [job] = await bench.take();
    await frontier.remove(id);
    await frontier.remove(id);
    await frontier.end(id, 'failed', 'late');
    await frontier.discard(id, 3);
    expect(await bench.commit(job, into(tasks(2)))).toBe(false);
    expect([await view(), await bench.claim(job), await records(0, 1)]).toEqual([undefined, undefined, []]);
  });

  test('waits for promoted runs, and turns each end into a record and sums, but for those of edges', async () => {
    const { bench, frontier, view, records } = await start();
    const [root] = await bench.take();
    await bench.commit(
      root,
      into([], {
        promoted: ['a', 'b'].map((input) => newRun({ input, counters: { nodes: '4', 'edge:0': '2' } })),
      }),
    );
    const [a, b] = await bench.claimAll();
    expect([a.context.input, b.context.input]).toEqual(['a', 'b']);
    await bench.commit(a.job, result('record of a', 'counted'));
    await bench.commit(a.job, result('record of a', 'counted'));
    expect(await view()).toMatchObject({ promoted: 1, openTasks: 0 });
    await frontier.end(b.job.run, 'failed', 'it crashed', 'record of b');
    expect(await records(0, 9)).toEqual(['record of a', 'record of b']);
    expect((await view()).counters).toEqual({ nodes: '8', 'status:counted': '1', 'status:failed': '1' });
    expect(await frontier.view(a.job.run)).toBeUndefined();
    expect(payloads(await bench.claimAll())).toEqual([EXHAUSTED]);
  });

  test('shows promoted runs, and keeps the closed weight of a run that was cut short', async () => {
    const { bench, frontier, id, view } = await start({ tasks: tasks(2) });
    const promoted = [newRun({ about: { seed: 7 }, counters: { nodes: '4' } })];
    await bench.commit((await bench.take())[0], into([], { promoted }));
    expect(await frontier.promotedViews(id)).toMatchObject([
      { about: { seed: 7 }, counters: { nodes: '4' } },
    ]);
    await frontier.end(id, 'timeout');
    expect([(await view()).closed, await frontier.promotedViews(id)]).toEqual([0.5, []]);
  });

  test('cancels promoted runs with their parent', async () => {
    const { bench, frontier, id, view } = await start();
    await bench.commit((await bench.take())[0], into([], { promoted: [newRun()] }));
    const [child] = await bench.take();
    await frontier.end(id, 'cancelled');
    expect(await bench.commit(child, result('late'))).toBe(false);
    expect(await frontier.view(child.run)).toBeUndefined();
    expect(await view()).toMatchObject({ status: 'cancelled', promoted: 0, records: 0 });
  });

  test('holds a run back while it has many promoted runs', async () => {
    const { bench, id } = await start({}, 1);
    const promoted = Array(LEAST_PROMOTED_LIMIT).fill(newRun());
    await bench.commit((await bench.take())[0], into([task('rest')], { promoted }));
    const order = [];
    for (let round = 0; round < 2 * LEAST_PROMOTED_LIMIT; round++) {
      for (const job of await bench.take()) {
        order.push(job.run);
        await bench.commit(job, round < LEAST_PROMOTED_LIMIT ? into([task('more')]) : result('done'));
      }
    }
    expect(order.indexOf(id)).toBeGreaterThan(2 * LEAST_PROMOTED_LIMIT);
  });

  test('keeps the positions of records when earlier ones are discarded', async () => {
    const { bench, frontier, id, view, records } = await start();
    await bench.commit((await bench.take())[0], { ...result('done'), records: ['a', 'b', 'c', 'd'] });
    expect([await records(1, 2), await records(1, 0), await records(4, 2)]).toEqual([['b', 'c'], [], []]);
    for (const before of [2, 2, 1]) await frontier.discard(id, before);
    expect([await records(1, 9), await records(2, 9)]).toEqual([[], ['c', 'd']]);
    await frontier.discard(id, 99);
    expect((await view()).records).toBe(4);
  });

  test('ends a read at the record that makes it large, whatever came before', async () => {
    const { bench, frontier, id, records } = await start();
    const half = 'x'.repeat(READ_BYTES / 2);
    const stored = [...Array(20).fill('small'), half, half, half.repeat(3), half, 'last'];
    await bench.commit((await bench.take())[0], { ...result('done'), records: stored });
    const counts = [];
    for (const from of [0, 22, 23]) counts.push((await records(from, Infinity)).length);
    expect(counts).toEqual([22, 1, 2]);
    const [{ mark }] = await frontier.records(id, 22, 1);
    await frontier.discard(id, 23);
    expect(await frontier.markBefore(id, 23)).toBe(mark);
    expect(await frontier.view(id)).toMatchObject({ records: 25, discarded: 23, outcome: 'found' });
  });

  test('gives no work to a run whose reader is a backlog behind', async () => {
    const { bench, frontier, id } = await start({ backlog: 2 });
    await bench.commit((await bench.take())[0], into([task('next')], { records: ['a', 'b'] }));
    expect(await bench.take()).toEqual([]);
    await frontier.discard(id, 1);
    expect(payloads(await bench.claimAll())).toEqual(['next']);
  });

  test('queues two jobs a thread for each group, so that a newcomer waits behind no more', async () => {
    const { bench, frontier, id } = await start({ tasks: tasks(50) }, 2);
    const newcomer = await frontier.submit(newRun());
    const jobs = await bench.take();
    expect(jobs.map(({ run }) => run)).toEqual([id, id, id, id, newcomer]);
    await bench.commit(jobs[0], into(tasks(10)));
    expect(await bench.claimAll()).toMatchObject([{ payload: 't4', open: 59 }]);
  });

  test('lets the runs of a group take turns', async () => {
    const { bench, frontier } = await start({ tasks: [] }, 1);
    await bench.take();
    for (const input of 'abc') await frontier.submit(newRun({ input, tasks: tasks(5) }), 'shared');
    let order = '';
    while (order.length < 10) {
      for (const { job, context } of await bench.claimAll()) {
        order += context.input;
        await bench.commit(job, into([]));
      }
    }
    expect(order).toBe('aaabcabcab');
  });

  test('splits up to the width, or to twice the threads, and within the byte budget', async () => {
    const piecesOfFirst = async (changes, threads) => {
      const { bench } = await start(changes, threads);
      return piecesFor(await bench.claim((await bench.take())[0]));
    };
    expect(await piecesOfFirst({ tasks: tasks(10) })).toBe(55);
    expect(await piecesOfFirst({ tasks: tasks(10) }, 50)).toBe(91);
    expect(await piecesOfFirst({ tasks: tasks(10), width: 9 })).toBe(1);
    expect(await piecesOfFirst({ tasks: [task('x'.repeat(4 << 20))] })).toBe(8);
  });

  test('counts the bytes of open tasks only', async () => {
    const { bench } = await start({ tasks: [task('x'.repeat(1000)), task('')] });
    const [large, empty] = await bench.claimAll();
    expect(large.bytes).toBe(1000);
    await bench.commit(large.job, into([task('abc'), task('de')]));
    await bench.commit(empty.job, into([]));
    expect(await bench.claimAll()).toMatchObject([{ bytes: 5 }, { bytes: 5 }]);
  });
});

describe('what a finished run leaves in Redis', () => {
  async function finished(keep) {
    const run = await started('Redis', { keep, tasks: tasks(30), attachments: { file: 'content' } });
    const { bench, frontier, id } = run;
    const redis = frontier.connection.client;
    const [one, other] = await bench.take();
    await bench.commit(
      one,
      into(tasks(2), { counters: { nodes: '1' }, records: ['a'], promoted: [newRun()] }),
    );
    await bench.commit(other, result('the result'));
    const keys = async () =>
      (await redis.keys(`${frontier.space}*`))
        .map((key) => key.slice(frontier.space.length).replace(id, 'ID'))
        .filter((key) => key !== 'threads')
        .sort();
    return { ...run, keys, fields: await redis.hkeys(frontier.key(id)), ttl: (key) => redis.ttl(key) };
  }

  test('is its result, until it is removed', async () => {
    const { frontier, id, keys, fields, ttl } = await finished('result');
    expect(await keys()).toEqual(['run:ID', 'run:ID:counters', 'run:ID:records', 'runs']);
    expect(fields.filter((field) => ['result', 'input', 'phaseData'].includes(field))).toEqual(['result']);
    expect(await ttl(frontier.key(id))).toBe(-1);
    await frontier.remove(id);
    expect(await keys()).toEqual([]);
  });

  test('is its input too, if that was asked for', async () => {
    const { frontier, id, fields, ttl } = await finished('input');
    expect(fields).toContain('input');
    expect(await ttl(frontier.key(id, 'attachments'))).toBe(-1);
  });

  test('expires, if it was to keep nothing', async () => {
    const { frontier, id, keys, ttl } = await finished('nothing');
    expect(await keys()).toEqual(['run:ID', 'run:ID:counters', 'run:ID:records']);
    for (const part of ['', 'counters', 'records'])
      expect(await ttl(frontier.key(id, part))).toBeGreaterThan(0);
  });
});
