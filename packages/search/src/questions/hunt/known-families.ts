/** What a hunt has to beat: the steps that its objective takes on the hardest families that are known. */
import {
  type Family,
  type FamilyOptions,
  generateInstance,
  identity,
  sizesOfFamily,
} from '@blue-branch/graph';
import { emptyTally } from '../../core/kernel.ts';
import type { Method } from '../../core/result.ts';
import { MOST_STEPS, type ObjectiveName, objectiveOf } from './objectives.ts';

/** No family of `generate`, but the simplest graphs whose tree grows nearly as fast as any that is known. */
const TWISTED = '[5,-5]^k';

/** The hardest strips that hunts have found, by the names that docs/worst-cases.md gives them. */
const STRIPS = {
  'strip T': '12 / 02 / 2130 / 23 02 12',
  'strip P': '03* 03 13 / 02 / 2130 / 12 03',
  'strip B': '12 13 12 23 12 13 01* 12 / 23 23 23 / 0231 / 01* 23* 01 23*',
  'strip A': '03 / 13 01* / 2013 / 12* 03 12* 23 23 03* 23 03 23* 02* 23 02 12 03*',
};
type Rival = Family | typeof TWISTED | keyof typeof STRIPS;

/** `chain` and `long-walk` are numbered from the lollipop's worst start. */
const RIVALS: Readonly<Record<ObjectiveName, readonly Rival[]>> = {
  lollipop: ['chain', 'long-walk'],
  tree: [TWISTED, 'petersen', 'strip T'],
  solve: ['trap', 'capped-chain', 'petersen'],
};
/** What `solve` finds hardest depends on its method. */
const HARDEST_FOR: Readonly<Partial<Record<Method, Rival>>> = {
  auto: 'strip A',
  paper: 'strip P',
  branch: 'strip B',
  lollipop: 'long-walk',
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
  const hardest = objective === 'solve' && HARDEST_FOR[method ?? 'auto'];
  return [...RIVALS[objective], ...(hardest ? [hardest] : [])].map((name) => {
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

function familyOf(rival: Exclude<Rival, typeof TWISTED>): [Family, FamilyOptions] {
  const word: string | undefined = Reflect.get(STRIPS, rival);
  return word ? ['strip', { word }] : [rival as Family, {}];
}

function sizesOf(rival: Rival, least: number, most: number): number[] {
  if (rival !== TWISTED) return [...sizesOfFamily(...familyOf(rival), least, most)];
  return [...sizesOfFamily('random', {}, least, most)].filter((n) => n >= 12);
}

function chordsOf(rival: Rival, n: number): Int32Array {
  if (rival === TWISTED) return identity(n).map((vertex) => (vertex + (vertex % 2 ? n - 5 : 5)) % n);
  const [family, options] = familyOf(rival);
  const { mate } = generateInstance(family, n, 0, options);
  if (!mate) throw new Error(`family ${rival} has no C0`);
  return mate;
}
