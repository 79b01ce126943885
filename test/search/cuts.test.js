import { Random } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { lollipopSearch } from '../../packages/search/src/kernels/lollipop/lollipop.ts';
import { splitAtCuts } from '../../packages/search/src/reductions/cuts.ts';
import { chords, everyChordArray, isSecondCycle } from '../support/brute-force.js';
import { finish, keeps, randomChords, renumbered } from '../support/walks.js';

/** Solves each piece with a lollipop, from either end of its kept edge. */
function solve(mate, keep, backward = false) {
  const pieces = [];
  const splitting = splitAtCuts(mate, keep);
  let step = splitting.next();
  while (!step.done) {
    const piece = step.value;
    pieces.push(piece);
    const start = backward ? [(piece.keep + 1) % piece.mate.length, 'backward'] : [piece.keep];
    step = splitting.next(finish(lollipopSearch(piece.mate, ...start)).cycle);
  }
  return { pieces, right: isSecondCycle(mate, step.value) && keeps(step.value, keep) };
}

/** Whether fewer than two chords leave some arc of 2 to n-2 vertices. */
function hasSmallCut(mate) {
  const n = mate.length;
  for (let first = 0; first < n; first++) {
    for (let last = first, leaving = 0; last < Math.min(n, first + n - 2); last++) {
      leaving += mate[last] >= first && mate[last] < last ? -1 : 1;
      if (last > first && leaving < 2) return true;
    }
  }
  return false;
}

/** Puts `guest` in place of the last C0 edge of `host`, or less its last vertex in place of the last vertex. */
function glued(host, guest, cutSize) {
  const dropped = cutSize - 2;
  const offset = host.length - dropped;
  const mate = Int32Array.from([
    ...host.subarray(0, offset),
    ...guest.subarray(0, guest.length - dropped).map((end) => end + offset),
  ]);
  if (dropped) [mate[host.at(-1)], mate[guest.at(-1) + offset]] = [guest.at(-1) + offset, host.at(-1)];
  return mate;
}

test.each([4, 6, 8, 10, 12, 14])(
  'the instances with %i vertices are solved through pieces with no cut',
  (n) => {
    const wrong = [];
    let index = 0;
    for (const mate of everyChordArray(n)) {
      // Every rotation of an instance is listed too, so at the largest size one edge stands for all.
      for (const keep of n < 14 ? mate.keys() : [5]) {
        const { pieces, right } = solve(mate, keep, index++ % 3 === 0);
        if (!right || pieces.some((piece) => hasSmallCut(piece.mate))) wrong.push([mate.join(), keep]);
      }
    }
    expect(wrong).toEqual([]);
  },
);

test('random graphs glued along 2- and 3-edge cuts are solved', () => {
  const random = new Random(4);
  const part = () => randomChords(4 + 2 * random.below(8), random);
  let mostPieces = 0;
  for (let round = 0; round < 600; round++) {
    let mate = part();
    for (let parts = random.below(25); parts > 0; parts--) {
      const host = renumbered(mate, random.below(mate.length), random.below(2) ? 1 : -1);
      mate = glued(host, part(), round % 2 === 0 && random.below(5) === 0 ? 2 : 3);
    }
    const { pieces, right } = solve(mate, random.below(mate.length), round % 3 === 0);
    expect(right).toBe(true);
    expect(pieces.some((piece) => hasSmallCut(piece.mate))).toBe(false);
    mostPieces = Math.max(mostPieces, pieces.length);
  }
  expect(mostPieces).toBeGreaterThan(10);
});

test('an instance with no small cut is its own piece, renumbered', () => {
  const mate = chords('[10,7,4,-4,-7,10,-4,7,-7,4]^2');
  const [piece, ...others] = solve(mate, 6).pieces;
  expect(others).toEqual([]);
  expect(piece.vertices[piece.keep]).toBe(6);
  expect(piece.mate.map((end) => piece.vertices[end])).toEqual(piece.vertices.map((v) => mate[v]));
});
