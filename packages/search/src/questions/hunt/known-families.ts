/** What a hunt has to beat: the steps that its objective takes on the hardest families that are known. */
import { type Family, generateInstance, identity, sizesOfFamily } from '@blue-branch/graph';
import { emptyTally } from '../../core/kernel.ts';
import type { Method } from '../../core/result.ts';
import { MOST_STEPS, type ObjectiveName, objectiveOf } from './objectives.ts';

/** No family of `generate`, but the simplest graphs whose tree grows nearly as fast as any that is known. */
const TWISTED = '[5,-5]^k';
type Rival = Family | typeof TWISTED;

/** `chain` and `long-walk` are numbered from the lollipop's worst start. */
const RIVALS: Readonly<Record<ObjectiveName, readonly Rival[]>> = {
  lollipop: ['chain', 'long-walk'],
  tree: [TWISTED, 'petersen'],
  solve: ['trap', 'capped-chain', 'petersen'],
};
const MOST_SIZES = 16;

export interface KnownFamily {
  readonly name: string;
  readonly points: readonly (readonly [n: number, steps: number])[];
}

/** Measures each family at some of its sizes from `least` to `most`, and stops where a hunt's gauge would. */
export function knownFamilies(
  objective: ObjectiveName,
  method: Method | undefined,
  [least, most]: readonly [number, number],
): KnownFamily[] {
  const { gauge, largestSize } = objectiveOf(objective, method);
  return RIVALS[objective].map((name) => {
    const sizes = least > largestSize ? [] : sizesOf(name, least, Math.min(most, largestSize));
    const stride = Math.ceil(sizes.length / MOST_SIZES);
    const points: [number, number][] = [];
    for (let at = (sizes.length - 1) % stride; at < sizes.length; at += stride) {
      const steps = gauge(chordsOf(name, sizes[at]), emptyTally())();
      if (steps >= MOST_STEPS) break;
      points.push([sizes[at], steps]);
    }
    return { name, points };
  });
}

function sizesOf(rival: Rival, least: number, most: number): number[] {
  if (rival !== TWISTED) return [...sizesOfFamily(rival, {}, least, most)];
  return [...sizesOfFamily('random', {}, least, most)].filter((n) => n >= 12);
}

function chordsOf(rival: Rival, n: number): Int32Array {
  if (rival === TWISTED) return identity(n).map((vertex) => (vertex + (vertex % 2 ? n - 5 : 5)) % n);
  const { mate } = generateInstance(rival, n);
  if (!mate) throw new Error(`family ${rival} has no C0`);
  return mate;
}
