import { flagOf, kindOf, namedMethodOf, OPTION_NAMES, QUESTION_NAMES, questionOf } from '@blue-branch/search';
import { type AnyRecord, isCutOff, isFinished, stepsTaken } from './record.ts';

/** A clone puts no command on the PATH. This finds the clone's, a project's or a global one. */
const PROGRAM = ['npx', 'blue-branch'];
/** A longer echoed graph is no use to someone who copies the command by hand. */
const LONGEST_QUOTED_GRAPH = 4000;

/**
 * The shell line that runs a record again alone. A plain result does not say where its graph came from:
 * unless it was echoed, the line has the word FILE in its place.
 */
export function repeatCommand(record: AnyRecord): string {
  const { family, file, cycleFile, graph, index } = record;
  const task = questionOf(record) ?? QUESTION_NAMES[0];
  const command = [...PROGRAM, task];
  if (kindOf(task).invents) return record.command ?? shellLine([...command, ...inventionWords(record, task)]);
  const exact = repeatable(record, task);
  const options = [
    ...flag('method', namedMethodOf(record)),
    ...optionWords(exact),
    ...flag('timeout', exact.timeout),
  ];
  const piped = (feed: string): string => `${feed} | ${shellLine([...command, ...options])}`;
  if (family !== undefined) {
    const generate = (...seeds: string[]): string =>
      shellLine([...PROGRAM, 'generate', family, ...flag('n', record.n), ...seeds, ...familyWords(record)]);
    const feeds = record.seeds?.map(([first, last]) =>
      generate(...flag('seed', first), ...flag('count', last - first + 1)),
    ) ?? [generate(...flag('seed', record.seed))];
    return piped(feeds.length > 1 ? `{ ${feeds.join('; ')}; }` : feeds[0]);
  }
  if (file === undefined && graph !== undefined && graph.length <= LONGEST_QUOTED_GRAPH) {
    return piped(shellLine(['printf', '%s\\n', graph]));
  }
  const input = [
    asPath(file ?? 'FILE'),
    ...flag('only', record.options?.summary ? undefined : index),
    ...flag('inputFormat', record.inputFormat),
    ...flag('undirected', record.undirected),
    ...flag('cycle', cycleFile && asPath(cycleFile)),
  ];
  return shellLine([...command, ...input, ...options]);
}

/** Why the command may not give the record's steps or ending. Undefined if it will. */
export function repeatCaveat(record: AnyRecord): string | undefined {
  const task = questionOf(record) ?? QUESTION_NAMES[0];
  const { options, invents } = kindOf(task);
  if (invents) return undefined;
  if (repeatable(record, task).timeout !== undefined)
    return 'It is limited by time, so it may end otherwise on another machine.';
  // A limit on steps keeps a run on one thread, too.
  const wasSpread =
    options.sequential &&
    (record.tasks ?? 0) > 0 &&
    !record.options?.sequential &&
    record.options?.maxSteps === undefined;
  if (!wasSpread) return undefined;
  return isCutOff(record)
    ? 'This run was spread over threads. The command takes as many steps, but not the same ones, and may find an answer.'
    : 'This run was spread over threads, so the steps may differ, and so may a cycle that it finds.';
}

/** The words that ask again for an instance that a run did not finish inventing. */
function inventionWords(record: AnyRecord, task: string): string[] {
  const { options, invents } = kindOf(task);
  const asked = { task, ...record.options };
  const given: Readonly<Record<string, unknown>> = {
    ...asked,
    [invents?.sizeOption(asked) ?? 'n']: record.n,
    method: record.method,
    seed: (asked.seed ?? 0) + record.index,
  };
  const words = Object.entries(options).flatMap(([name, { isArgument }]) =>
    isArgument ? [String(given[name] ?? name.toUpperCase())] : flag(name, given[name]),
  );
  return [...words, ...flag('seeds', 1)];
}

/** The record with the options that make another machine take the same steps, where the question has them. */
function repeatable(record: AnyRecord, task: string): AnyRecord {
  const { options } = kindOf(task);
  if (isCutOff(record) && options.maxSteps && record.nodes !== undefined) {
    const maxSteps = Math.min(stepsTaken(record), record.options?.maxSteps ?? Infinity);
    return { ...record, options: { ...record.options, maxSteps }, timeout: undefined };
  }
  if (!isFinished(record)) return record;
  // A batch's run with no task ended on one thread. Alone it might be spread over several, which would race.
  // The search for small graphs never is, and `sequential` would turn it off.
  const wasAlone =
    record.id !== undefined && record.tasks === 0 && options.sequential && record.solvedBy !== 'small-graph';
  // The timeout counted only search time on a warm thread, so a new process might not finish within it.
  return {
    ...record,
    ...(wasAlone && { options: { ...record.options, sequential: true } }),
    timeout: undefined,
  };
}

/** The run's options other than its method, as command-line words in a fixed order. */
export function optionWords(run: Partial<AnyRecord>): string[] {
  // A plain result does not list its options, but some of them show.
  const given: Readonly<Record<string, unknown>> = run.options ?? {
    start: run.starts && 'all',
    objective: run.objective,
  };
  const rules = run.task ? kindOf(run.task).options : {};
  const words: string[] = [];
  for (const name of OPTION_NAMES) {
    if (given[name] === undefined) continue;
    if (rules[name]?.isArgument) words.unshift(String(given[name]));
    else words.push(...flag(name, given[name]));
  }
  return words;
}

/** The family's options, as command-line words in a fixed order. */
export function familyWords({ familyOptions }: Partial<AnyRecord>): string[] {
  if (!familyOptions) return [];
  return Object.keys(familyOptions)
    .sort()
    .flatMap((name) => flag(name, familyOptions[name]));
}

/** A list repeats the flag, and an edge in it reads "u,v". */
function flag(name: string, value: unknown): string[] {
  if (value === undefined || value === false) return [];
  const word = flagOf(name);
  if (value === true) return [word];
  return (Array.isArray(value) ? value : [value]).flatMap((item) => [word, String(item)]);
}

/** A name that starts with a dash would be read as an option, or as standard input. */
function asPath(file: string): string {
  return file.startsWith('-') ? `./${file}` : file;
}

function shellLine(words: string[]): string {
  return words
    .map((word) => (/^[\w.,:/+@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(' ');
}
