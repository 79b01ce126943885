import { Random } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { contractTriangles } from '../../packages/search/src/reductions/triangles.ts';
import { xCertificateCycle } from '../../packages/search/src/reductions/x-certificate.ts';
import { chords, everyChordArray, everyCycle, isSecondCycle } from '../support/brute-force.js';
import { keeps, randomChords, renumbered } from '../support/walks.js';

const small = [4, 6, 8, 10].flatMap((n) => [...everyChordArray(n)]);
const hasTriangle = (mate) => mate.some((end, v) => end === (v + 2) % mate.length);
const spelling = (cycle) => (cycle[1] < cycle.at(-1) ? [...cycle] : [0, ...cycle.slice(1).reverse()]).join();

/** The instance with a vertex blown up into a triangle. */
function truncated(mate, vertex) {
  const moved = (v) => v + Math.sign(v - vertex) + 1;
  const grown = new Int32Array(mate.length + 2);
  for (const [v, end] of mate.entries()) grown[moved(v)] = moved(end);
  [grown[vertex], grown[vertex + 2]] = [vertex + 2, vertex];
  return grown;
}

test('an X-certificate is found exactly when one spares the kept edge', () => {
  for (const mate of small) {
    const n = mate.length;
    for (const keep of [undefined, ...mate.keys()]) {
      const exists = mate.some((end, v) => mate[(v + 1) % n] === (end + 1) % n && v !== keep && end !== keep);
      const cycle = xCertificateCycle(mate, keep);
      expect(cycle !== undefined).toBe(exists);
      if (cycle) expect(isSecondCycle(mate, cycle) && (keep === undefined || keeps(cycle, keep))).toBe(true);
    }
  }
});

test('contraction keeps the Hamiltonian cycles one for one, and leaves no triangle or an X-certificate', () => {
  for (const original of small) {
    const { mate, lift } = contractTriangles(original);
    const lifted = everyCycle(mate).map((cycle) => spelling(lift(Int32Array.from(cycle))));
    expect(lifted.sort()).toEqual(everyCycle(original).map(spelling).sort());
    expect(!hasTriangle(mate) || xCertificateCycle(mate) !== undefined).toBe(true);
  }
});

test('the middle vertex survives, and holds its triangle', () => {
  const { mate, survivors, survivorOf } = contractTriangles(renumbered(truncated(chords('[3,-3]^4'), 0), 2));
  expect([...survivors]).toEqual([1, 2, 3, 4, 5, 6, 7, 9]);
  expect([8, 9, 0, 1].map(survivorOf)).toEqual([7, 7, 7, 0]);
  expect(mate).toEqual(chords('[-3,3]^4'));
});

test('triangles within triangles all go, wherever C0 begins', () => {
  const random = new Random(2);
  for (let round = 0; round < 200; round++) {
    let mate = chords('[5,-5]^7');
    for (let added = 0; added < 30; added++)
      mate = truncated(mate, random.below(round % 2 ? 3 : mate.length));
    mate = renumbered(mate, random.below(mate.length));
    const contraction = contractTriangles(mate);
    expect(contraction.mate.length).toBe(14);
    const second = everyCycle(contraction.mate).find((cycle) => isSecondCycle(contraction.mate, cycle));
    expect(isSecondCycle(mate, contraction.lift(Int32Array.from(second)))).toBe(true);
  }
});

test('an instance with no triangle is left as it is', () => {
  const random = new Random(3);
  const mate = Array.from({ length: 20 }, () => randomChords(50, random)).find((each) => !hasTriangle(each));
  expect(contractTriangles(mate).mate).toEqual(mate);
});
