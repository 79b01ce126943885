import { InputError, pack, Random, unpackInts } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { emptyTally, IN, OUT } from '../../packages/search/src/core/kernel.ts';
import { lollipopSearch } from '../../packages/search/src/kernels/lollipop/lollipop.ts';
import { ArrayPath } from '../../packages/search/src/kernels/reversible-path/array-path.ts';
import { SplayPath } from '../../packages/search/src/kernels/reversible-path/splay-path.ts';
import { chords, everyChordArray, isSecondCycle } from '../support/brute-force.js';
import { table } from '../support/vectors.js';
import { finish, keeps, randomChords, renumbered, stateAfter } from '../support/walks.js';

describe.each([ArrayPath, SplayPath])('%o', (Path) => {
  test('follows a plain list through random edits', () => {
    const random = new Random(1);
    const path = new Path(300);
    for (let round = 0; round < 5; round++) {
      const unused = [...random.shuffle(Int32Array.from({ length: 300 }, (_, v) => v))];
      const list = [];
      path.clear();
      for (let edit = 0; edit < 600; edit++) {
        if (list.length < 2 + 60 * round || (unused.length > 0 && random.below(3) === 0)) {
          list.push(unused.pop());
          path.append(list.at(-1));
        } else if (random.below(8) === 0) {
          list.reverse();
          path.reverse();
        } else {
          const at = random.below(list.length - 1);
          list.push(...list.splice(at + 1).reverse());
          expect(path.reverseAfter(list[at])).toBe(list.at(-1));
        }
        expect(path.toArray().join()).toBe(list.join());
      }
    }
  });
});

describe('the lollipop', () => {
  test.each([...table('lollipop.tsv'), ...table('named.tsv')])(
    'rotates $rotations times at n = $n',
    (row) => {
      const mate = chords(row.lcf);
      const { cycle, rotations } = finish(lollipopSearch(mate));
      expect(rotations).toBe(row.rotations);
      expect(isSecondCycle(mate, cycle) && keeps(cycle, 0)).toBe(true);
    },
  );

  test.each(table('totals.tsv'))('has the known totals over all instances with $n vertices', (row) => {
    const counts = Array.from(everyChordArray(row.n), (mate) => finish(lollipopSearch(mate)).rotations);
    expect(counts.reduce((sum, count) => sum + count)).toBe(row.rotations);
    expect(counts.reduce((most, count) => Math.max(most, count))).toBe(row.most_rotations);
  });

  test.each([40, 600])('walks from any start as from vertex 0 of the renumbered instance, n = %i', (n) => {
    const mate = randomChords(n, new Random(n));
    for (const start of [0, 1, 17, n - 1]) {
      for (const step of [1, -1]) {
        const walk = finish(lollipopSearch(mate, start, step === 1 ? 'forward' : 'backward'));
        const plain = finish(lollipopSearch(renumbered(mate, start, step)));
        expect(walk.rotations).toBe(plain.rotations);
        expect(walk.cycle).toEqual(plain.cycle.map((v) => (start + step * v + n) % n));
        expect(isSecondCycle(mate, walk.cycle)).toBe(true);
      }
    }
  });

  test.each([40, 2000])('is the same however it is sliced, n = %i', (n) => {
    const search = lollipopSearch(randomChords(n, new Random(5)), 3, 'backward');
    const whole = finish(search);
    expect(whole.rotations).toBeGreaterThan(7);
    for (const slice of [1, 7]) expect(finish(search, { slice })).toEqual(whole);
  });

  test('shows its path as edge states', () => {
    const kernel = lollipopSearch(chords('[3,-3]^4')).start(emptyTally());
    const states = () => [kernel.edgeState(7, 0), kernel.edgeState(7, 4), kernel.edgeState(5, 4)];
    expect(states()).toEqual([OUT, OUT, IN]);
    expect(kernel.run(1)).toBe('paused');
    expect(states()).toEqual([OUT, IN, OUT]);
  });

  test('refuses a damaged state', () => {
    const mate = chords('[5,-5]^8');
    const state = stateAfter(lollipopSearch(mate), 3);
    const path = unpackInts(state.path);
    const damaged = [
      {},
      { ...state, pivot: 16 },
      { ...state, pivot: path[14] },
      { ...state, pivot: path[15] },
      { ...state, path: pack(path.subarray(1)) },
      { ...state, path: pack(path.with(5, path[6])) },
      { ...state, path: pack(path.with(5, -1)) },
      { ...state, path: pack(path.with(5, path[6]).with(6, path[5])) },
      stateAfter(lollipopSearch(mate, 0, 'backward'), 3),
    ];
    for (const bad of damaged)
      expect(() => lollipopSearch(mate).resume(bad, emptyTally())).toThrow(InputError);
  });
});
