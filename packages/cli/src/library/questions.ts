/** The questions that the library answers. Each throws an InputError for an instance or option it cannot use. */
import { answer, Coordinator, segmentsOf } from '@blue-branch/engine';
import { type CountSummary, InputHash, summarise } from '@blue-branch/experiments/census';
import { InputError, type Instance, type Label, splitSource } from '@blue-branch/graph';
import {
  type Direction,
  type LabelledEdge,
  type Method,
  makeQuestion,
  OPTION_NAMES,
  OptionError,
  type Property,
  type QuestionName,
  type Result,
  resultFault,
} from '@blue-branch/search';
import { checkedOptions, type RunOptions, SETTINGS, settingOf } from '../settings.ts';
import { bytesOfFile, checkedPath, type ReadOptions, readingOf, toInstance } from './instances.ts';
import { answerListing } from './listing.ts';

interface SearchOptions extends RunOptions, Pick<ReadOptions, 'undirected'> {
  /** Time out after this many branchings and rotations, the same on any machine. It implies `sequential`. */
  maxSteps?: number;
  /** Search as one thread would, so that the step counts repeat exactly. */
  sequential?: boolean;
  /** Put the instance in the result, as `graph`. */
  echo?: boolean;
}

interface StartOptions {
  /** A vertex, or `'all'` for every vertex in both directions. */
  start?: Label;
  /** The C0 edge at the start that `lollipop` keeps, or that `paper` and `tree` colour red. */
  direction?: Direction;
  /** Seeds the search for C0 in a graph that comes without one. */
  seed?: number;
}

interface ProveOptions {
  /** Put a `proof` in the result, where a cycle is not proof enough. */
  prove?: boolean;
}

interface ShardOptions {
  /** `'i/n'`: do share i of n. */
  shard?: string;
}

export interface SolveOptions extends SearchOptions, ProveOptions, StartOptions {
  /** The default is `auto`. */
  method?: Method;
  /** An edge of C0 that the second cycle must have, or several. A C0 that is searched for has them too. */
  keepEdge?: LabelledEdge | readonly LabelledEdge[];
}

/** Which cycles or paths a question is about. */
interface WalkOptions {
  /** Hamiltonian paths in place of cycles. */
  path?: boolean;
  /** With `path`: only those with this end, or with both. */
  from?: Label;
  to?: Label;
  /** Only cycles with this edge, or with all of these. */
  keepEdge?: LabelledEdge | readonly LabelledEdge[];
  /** Only cycles without this edge, or with none of these. */
  avoidEdge?: LabelledEdge | readonly LabelledEdge[];
}

export interface FindOptions extends SearchOptions, ProveOptions, WalkOptions {
  /** The default is `auto`. */
  method?: Exclude<Method, 'paper' | 'lollipop'>;
  /** Seeds the search. */
  seed?: number;
}

export interface CountOptions extends SearchOptions, ShardOptions, WalkOptions {
  /** The default is `auto`. */
  method?: 'auto' | 'branch' | 'table';
  /** Count the cycles through each edge too, as `edges`. */
  perEdge?: boolean;
  /** Stop at this many cycles. */
  limit?: number;
  /** Gets every cycle or path, once each. The search waits for the promise, if it returns one. */
  onCycle?: (cycle: Label[]) => unknown;
}

export interface FilterOptions extends SearchOptions, ProveOptions {
  /** The number of Hamiltonian cycles, or a range such as `'1:'`, `':2'` or `'3:6'`. */
  cycles?: number | string;
  /** The same for Hamiltonian paths. */
  paths?: number | string;
  /** A property that must hold, or several. */
  property?: Property | readonly Property[];
  /** Pass the graph if it fails a condition. */
  invert?: boolean;
}

export interface CountSummaryOptions extends Omit<CountOptions, 'echo' | 'perEdge' | 'onCycle'>, ReadOptions {
  /** `'i/n'`: count every n-th graph, from position i. */
  shard?: string;
  /** Gets the result of each graph that is left undecided. */
  onUndecided?: (result: Result) => unknown;
}

export interface TreeOptions extends SearchOptions, StartOptions, ShardOptions {}

export interface LongCycleOptions
  extends RunOptions,
    Pick<SearchOptions, 'maxSteps' | 'echo'>,
    Pick<StartOptions, 'seed'> {}

/** What `verify` says of a result. */
export type Verification = { valid: true } | { valid: false; reason: string };

/** A second Hamiltonian cycle, or the proof that there is none. If the instance has no C0, a first one too. */
export function solve(instance: Instance | string, options: SolveOptions = {}): Promise<Result> {
  return ask('solve', instance, options);
}

/** Any one Hamiltonian cycle or path, or the proof that there is none. */
export function find(instance: Instance | string, options: FindOptions = {}): Promise<Result> {
  return ask('find', instance, options);
}

/** The number of Hamiltonian cycles or paths of a graph. */
export function count(instance: Instance | string, options: CountOptions = {}): Promise<Result> {
  return ask('count', instance, options, ['onCycle']);
}

/** The histogram and the extremes of the counts of all the graphs in a file, in constant memory. */
export async function countSummary(file: string, given: CountSummaryOptions = {}): Promise<CountSummary> {
  const { onUndecided, format, undirected, ...options } = checkedOptions(given, [
    ...KNOWN_OPTIONS,
    'onUndecided',
    'format',
  ]);
  const question = makeQuestion('count', { ...options, summary: true });
  const hash = new InputHash(question.shard !== undefined);
  const chunks = splitSource(hash.through(bytesOfFile(checkedPath(file))), {
    file,
    ...readingOf({ format, undirected }),
  });
  const input = { segments: segmentsOf(chunks), digest: () => hash.digest() };
  const coordinator = await Coordinator.for(question, settingOf(options));
  try {
    return await summarise(coordinator, question, input, async (undecided) => {
      for (const { result } of undecided) await onUndecided?.(result);
    });
  } finally {
    await coordinator.close();
  }
}

/** Whether a graph meets all the conditions: its status is then `passed`, and if it does not, `rejected`. */
export function filter(instance: Instance | string, options: FilterOptions): Promise<Result> {
  return ask('filter', instance, options);
}

/** The size of the published algorithm's whole search tree. */
export function tree(instance: Instance | string, options: TreeOptions = {}): Promise<Result> {
  return ask('tree', instance, options);
}

/** A long cycle other than C0, in a Hamiltonian graph of minimum degree 3. */
export function longCycle(instance: Instance | string, options: LongCycleOptions = {}): Promise<Result> {
  return ask('long-cycle', instance, options);
}

/** Checks a result's cycle, obstacle or proof, without any search. A result that has none of them is not valid. */
export function verify(instance: Instance | string, result: Partial<Result>): Verification {
  if (result === null || result === undefined) throw new InputError('verify needs a result to check');
  const reason = resultFault(toInstance(instance), result);
  return reason === undefined ? { valid: true } : { valid: false, reason };
}

const KNOWN_OPTIONS = [
  ...OPTION_NAMES,
  ...Object.keys(SETTINGS),
  'signal',
  'onProgress',
  'onNotice',
  'undirected',
];

async function ask(
  task: QuestionName,
  input: Instance | string,
  given: RunOptions & Pick<CountOptions, 'onCycle' | 'undirected'> & { list?: unknown; summary?: unknown },
  alsoKnown: readonly string[] = [],
): Promise<Result> {
  const { onCycle, undirected, ...options } = checkedOptions(given, [...KNOWN_OPTIONS, ...alsoKnown]);
  if (options.list) throw new OptionError('list', 'is onCycle in the library');
  if (options.summary) throw new OptionError('summary', 'is countSummary in the library');
  const instance = toInstance(input, { undirected });
  const question = makeQuestion(task, { ...options, list: onCycle ? true : undefined });
  const coordinator = await Coordinator.for(question, settingOf(options));
  const problem = { instance, question, index: 0 };
  try {
    return await (onCycle ? answerListing(coordinator, problem, onCycle) : answer(coordinator, problem));
  } finally {
    await coordinator.close();
  }
}
