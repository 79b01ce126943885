/** The library's search for hard instances. */
import { answer, Coordinator } from '@blue-branch/engine';
import { blanksOf, kindOf, type Method, makeQuestion, type Result } from '@blue-branch/search';
import { checkedOptions, type RunOptions, SETTINGS, settingOf } from '../settings.ts';
import { parseInstance } from './instances.ts';

export interface HuntOptions extends RunOptions {
  /** Hunt instances with so many vertices. Give this or `strands`. */
  n?: number;
  /** Hunt strips of so many strands, for a growth rate. */
  strands?: 3 | 4;
  /** With `strands`: the size up to which words are compared. */
  size?: number;
  /** For the objective `solve`. The default is `auto`. */
  method?: Method;
  /** The candidates that each seed tries. */
  evaluations?: number;
  /** The first seed, and the number of seeds. The defaults are 0 and 8. */
  seed?: number;
  seeds?: number;
}

const KNOWN_OPTIONS = [
  ...Object.keys({ ...kindOf('hunt').options, ...SETTINGS }).filter((name) => name !== 'objective'),
  ...['seeds', 'signal', 'onProgress', 'onNotice'],
];

/** The hardest instance that each seed's climb finds, in the order of the seeds. */
export async function hunt(
  objective: NonNullable<Result['objective']>,
  given: HuntOptions,
): Promise<Result[]> {
  const options = checkedOptions(given, KNOWN_OPTIONS);
  const question = makeQuestion('hunt', { ...options, objective });
  const { code, count } = blanksOf(question, options.seeds);
  const instance = parseInstance(code);
  const coordinator = await Coordinator.for(question, settingOf(options));
  const results: Result[] = [];
  let next = 0;
  async function climbInTurn(): Promise<void> {
    for (let index = next++; index < count; index = next++) {
      results[index] = await answer(coordinator, { instance, question, index });
    }
  }
  try {
    const { threads } = await coordinator.census();
    await Promise.all(Array.from({ length: Math.max(1, threads) }, climbInTurn));
    return results;
  } finally {
    // After a failure, no further seed may begin.
    next = count;
    await coordinator.close();
  }
}
