/**
 * A search thread in which `find` is a race of stand-ins. Each of two residents needs many slices, and the second then
 * proves that there is no cycle. It logs each start, and each resident's end, to the file that RACE_LOG names.
 * The proof waits until RACE_COPIES copies have started, so no test depends on how soon their threads do.
 */
import { appendFileSync, readFileSync } from 'node:fs';
import { searchHandler } from '@blue-branch/engine';
import { serveSlices } from '@blue-branch/engine/thread';
import { kindOf } from '@blue-branch/search';
import { complete } from '../../packages/search/src/core/plan.ts';
import { raceSearch } from '../../packages/search/src/core/race.ts';

const log = (line) => appendFileSync(process.env.RACE_LOG, `${line}\n`);
const copiesStarted = () => readFileSync(process.env.RACE_LOG, 'utf8').split('copy').length - 1;
const pause = new Int32Array(new SharedArrayBuffer(4));

/** Every step takes at least a millisecond. `suspend` gets the steps that it has taken. */
function standIn(name, { steps = Infinity, verdict, suspend }) {
  function start(tally) {
    let taken = 0;
    return {
      run(budget) {
        const spent = Math.min(budget, steps - taken);
        if (taken === 0 && spent > 0) log(`${name} starts`);
        Atomics.wait(pause, 0, 0, spent);
        taken += spent;
        tally.nodes += spent;
        tally.effort += 100_000 * spent;
        if (verdict === 'exhausted' && copiesStarted() < Number(process.env.RACE_COPIES)) taken = 1;
        if (taken < steps) return 'paused';
        log(`${name} ends`);
        return verdict;
      },
      suspend: (pieces) => suspend(taken, pieces),
    };
  }
  return { start, resume: (_, tally) => start(tally) };
}

const pieces = (count) =>
  Array.from({ length: count }, () => ({ state: {}, share: 1 / count, racer: false }));
const resident = (name, steps, verdict) =>
  standIn(name, { steps, verdict, suspend: (taken) => (taken > 0 ? undefined : pieces(1)) });

kindOf('find').shortcut = undefined;
kindOf('find').plan = function* ({ instance: { graph } }) {
  const branch = standIn('branch', { suspend: (_, count) => pieces(count) });
  const search = raceSearch([
    { name: 'branch', search: () => branch, role: 'splits', firstTurn: 1 },
    { name: 'one', search: () => resident('one', 200, 'gave-up'), role: 'resident', firstTurn: 1 },
    {
      name: 'two',
      search: () => resident('two', 600, 'exhausted'),
      copy: (number) => resident(`copy ${number}`),
      role: 'resident',
      firstTurn: 1,
    },
  ]);
  const { finder } = complete(yield { goal: 'first', search, graph });
  return { status: 'not-hamiltonian', fields: { solvedBy: finder } };
};

serveSlices({ search: () => searchHandler });
