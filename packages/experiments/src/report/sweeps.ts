/** Arranges values into the lines of a plot: against n, or against a family's option if a study varied that more. */
import type { AnyRecord } from '../record.ts';
import { familyWords } from '../repeat-command.ts';

export const compareNames = (first: string, second: string): number =>
  first.localeCompare(second, 'en', { numeric: true });

/** One question, asked of the graphs of one size from one family or file. */
export interface Place extends Pick<AnyRecord, 'familyOptions'> {
  /** The family or the file. */
  readonly origin: string;
  readonly question: string;
  /** It is 0 if it is not known. */
  readonly n: number;
}

/** The values at places that differ only in one variable. */
export interface Sweep<Value> {
  /** The graphs, by all that they have in common, as in "gnm --n 200". */
  readonly source: string;
  readonly question: string;
  /** `n`, or the name of an option. */
  readonly variable: string;
  /** In order of the variable. */
  readonly points: [x: number, value: Value][];
}

export function sourceName({ origin, familyOptions }: Pick<Place, 'origin' | 'familyOptions'>): string {
  return [origin, ...familyWords({ familyOptions })].join(' ');
}

/** For each question on each family or file, the variable is the one that gives the fewest lines, and n in a tie. */
export function sweepsOf<Value>(values: Iterable<readonly [Place, Value]>): Sweep<Value>[] {
  const studies = new Map<string, (readonly [Place, Value])[]>();
  for (const value of values)
    entry(studies, `${value[0].origin}\n${value[0].question}`, () => []).push(value);
  return [...studies.values()]
    .flatMap((study) => {
      const options = Object.keys(study[0][0].familyOptions ?? {}).filter((name) =>
        study.every(([{ familyOptions }]) => typeof familyOptions?.[name] === 'number'),
      );
      return ['n', ...options.sort()]
        .map((variable) => sweepsAlong(variable, study))
        .reduce((fewest, sweeps) => (sweeps.length < fewest.length ? sweeps : fewest));
    })
    .sort(
      (first, second) =>
        compareNames(first.source, second.source) || compareNames(first.question, second.question),
    );
}

function sweepsAlong<Value>(variable: string, study: (readonly [Place, Value])[]): Sweep<Value>[] {
  const sweeps = new Map<string, Sweep<Value>>();
  for (const [{ origin, question, n, familyOptions }, value] of study) {
    const { [variable]: x, ...fixed }: NonNullable<Place['familyOptions']> = { ...familyOptions, n };
    const source = sourceName({ origin, familyOptions: fixed });
    entry(sweeps, source, () => ({ source, question, variable, points: [] })).points.push([Number(x), value]);
  }
  for (const { points } of sweeps.values()) points.sort(([first], [second]) => first - second);
  return [...sweeps.values()];
}

/** The map's value for a key, which is made if it is missing. */
export function entry<Key, Value>(map: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}
