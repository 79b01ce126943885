/** How lists name a run. Two runs of one batch that have the same size never get the same names. */
import { grouped } from '@blue-branch/graph';
import { kindOf, namedMethodOf, QUESTION_NAMES, questionOf } from '@blue-branch/search';
import type { Batch } from './batch/run-list.ts';
import type { AnyRecord } from './record.ts';
import { familyWords, optionWords } from './repeat-command.ts';

type Run = Partial<AnyRecord>;

const MOST_NAMED = 4;

/** What a whole batch is about, as in "tree, solve lollipop on random, n = 40 to 80". */
export function subjectOf({ blocks, asked }: Batch): string {
  const few = (names: string[]): string => {
    const distinct = [...new Set(names)];
    const rest = distinct.length - MOST_NAMED;
    return distinct.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${grouped(rest)} more` : '');
  };
  const questions = few(
    asked.map(({ question }) =>
      [question.task, Reflect.get(question, 'objective'), question.method !== 'auto' && question.method]
        .filter(Boolean)
        .join(' '),
    ),
  );
  const sources = few(blocks.map((block) => ('family' in block ? block.family : (block.file ?? 'input'))));
  const sizes = blocks
    .flatMap((block) => ('family' in block ? [block.n] : []))
    .sort((one, other) => one - other);
  const range = [...new Set([...sizes.slice(0, 1), ...sizes.slice(-1)])].map(grouped).join(' to ');
  const isInvented = asked.some(({ question }) => kindOf(question.task).invents);
  return `${questions}${isInvented ? '' : ` on ${sources}`}${range && `, n = ${range}`}`;
}

/** As in "random --x-free, seed 3" or "graphs.g6, graph 7". */
export function instanceName(run: Run): string {
  const { family, seed, file = 'input', cycleFile, index } = run;
  if (kindOf(questionOf(run) ?? QUESTION_NAMES[0]).invents) return `seed ${seed ?? index}`;
  const seeds = run.seeds
    ? `seeds ${run.seeds.map((range) => [...new Set(range)].join(' to ')).join(', ')}`
    : `seed ${seed}`;
  if (family !== undefined) return `${[family, ...familyWords(run)].join(' ')}, ${seeds}`;
  return `${file}${cycleFile ? ` --cycle ${cycleFile}` : ''}, graph ${index}`;
}

/** The task and its method, as in "solve lollipop". */
export function questionName(run: Run): string {
  return `${questionOf(run) ?? ''} ${namedMethodOf(run) ?? ''}`.trim();
}

/** The other options and the limit, as in "--start all --timeout 60". Empty if there are none. */
export function optionsName(run: Run): string {
  return [...optionWords(run), ...(run.timeout ? ['--timeout', run.timeout] : [])].join(' ');
}
