/**
 * A model search whose total is known: each phase must add up 2^i over a range of i, so the sum shows every
 * number that was lost or counted twice. The schedule is the adversary.
 */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EXHAUSTED } from '../../packages/engine/src/protocol.ts';
import { bothFrontiers, into, newRun, result, task } from './frontiers.js';

const benches = bothFrontiers();
const SIZE = 70;
const PHASES = 3;
const WHOLE = String(2n ** BigInt(SIZE) - 1n);

const range = (from, to) => task(JSON.stringify([from, to]));
const racer = task('racer', { share: 0, racer: true });
const roots = [range(0, 30), range(30, SIZE), racer];

/** One slice. `cut` decides how far it gets and how it splits, so two deliveries of a task seldom agree. */
function slice({ payload, context, counters }, cut) {
  const phase = Number(context.phaseData);
  if (payload === EXHAUSTED) {
    if (phase + 1 === PHASES) return result(JSON.stringify(counters));
    return { counters: {}, next: { kind: 'phase', data: String(phase + 1), tasks: roots } };
  }
  if (payload === 'racer') return into(cut % 4 === 0 ? [] : [racer]);
  const [from, to] = JSON.parse(payload);
  const reached = Math.min(to, from + (cut % 13));
  const middle = reached + (cut % (to - reached + 1));
  const rest = [
    [reached, middle],
    [middle, to],
  ].filter(([low, high]) => low < high);
  return into(
    rest.map(([low, high]) => range(low, high)),
    {
      counters: { [`sum${phase}`]: String(2n ** BigInt(reached) - 2n ** BigInt(from)) },
      records: Array.from({ length: reached - from }, (_, at) => `${phase}:${from + at}`),
    },
  );
}

const moves = fc.array(
  fc.record({
    move: fc.constantFrom('deliver', 'deliver', 'commit', 'commit', 'duplicate', 'crash', 'resend'),
    pick: fc.nat(1000),
    cut: fc.nat(1000),
  }),
  { minLength: 20, maxLength: 300, size: 'max' },
);

async function play(bench, schedule) {
  const id = await bench.frontier.submit(newRun({ phaseData: '0', tasks: roots }));
  /** Jobs on their way, every job ever delivered, slices not yet committed, and commits already sent. */
  const [queued, delivered, held, sent] = [[], [], [], []];
  const won = new Set();
  const takeOut = (list, pick) => list.splice(pick % Math.max(1, list.length), 1)[0];

  async function begin(job, cut) {
    const claim = job && (await bench.claim(job));
    if (!claim) return;
    delivered.push(job);
    held.push({ job, commit: slice(claim, cut) });
  }
  async function send(work) {
    if (!work) return;
    sent.push(work);
    const due = await bench.frontier.commit(work.job, work.commit);
    if (!due) return;
    expect(won.has(work.job.task)).toBe(false);
    won.add(work.job.task);
    queued.push(...due);
  }

  queued.push(...(await bench.take()));
  for (const { move, pick, cut } of schedule) {
    if (move === 'deliver') await begin(takeOut(queued, pick), cut);
    else if (move === 'duplicate') await begin(delivered.at(-1 - (pick % 4)), cut);
    else if (move === 'commit') await send(takeOut(held, pick));
    else if (move === 'resend') await send(sent[pick % sent.length]);
    else if (held.length > 0) queued.push(takeOut(held, pick).job);
  }

  // The slices still held come in last of all, one a step, most of them phases late.
  queued.push(...held.map(({ job }) => job));
  for (let step = 1; queued.length > 0; step++) {
    const late = held.length;
    await begin(queued.shift(), 7 * step);
    if (held.length > late) await send(held.pop());
    if (step % 10 === 0) await send(held.shift());
  }
  for (const work of held) await send(work);
  return id;
}

test.each([
  ['memory', 300],
  ['Redis', 30],
])('in %s every number is counted once, whatever the schedule', async (name, numRuns) => {
  const phases = Array.from({ length: PHASES }, (_, phase) => phase);
  const sums = Object.fromEntries(phases.map((phase) => [`sum${phase}`, WHOLE]));
  const records = phases.flatMap((phase) => Array.from({ length: SIZE }, (_, at) => `${phase}:${at}`));

  const property = fc.asyncProperty(fc.integer({ min: 1, max: 4 }), moves, async (threads, schedule) => {
    const bench = await benches[name](threads);
    try {
      const { frontier } = bench;
      const id = await play(bench, schedule);
      expect(await frontier.view(id)).toMatchObject({ status: 'done', openTasks: 0, counters: sums });
      expect(JSON.parse(await frontier.result(id))).toEqual(sums);
      const stored = await frontier.records(id, 0, 2 * records.length);
      expect(stored.map(({ text }) => text).sort()).toEqual(records.toSorted());
    } finally {
      await bench.close();
    }
  });
  await fc.assert(property, { seed: 2024, numRuns });
});
