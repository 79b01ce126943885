/** The library's search for hard instances. */
import { kindOf, type Method, makeQuestion, type Result } from '@blue-branch/search';
import { climbs } from '../climbs.ts';
import { checkedOptions, type RunOptions, SETTINGS, settingOf } from '../settings.ts';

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
  const results: Result[] = [];
  for await (const result of climbs(question, options.seeds, settingOf(options))) results.push(result);
  return results;
}
