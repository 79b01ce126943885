/** How lists name a run. Two runs of one batch that have the same size never get the same names. */
import { kindOf, namedMethodOf, QUESTION_NAMES, questionOf } from '@blue-branch/search';
import type { AnyRecord } from './record.ts';
import { familyWords, optionWords } from './repeat-command.ts';

type Run = Partial<AnyRecord>;

/** As in "random --x-free, seed 3" or "graphs.g6, graph 7". */
export function instanceName(run: Run): string {
  const { family, seed, file = 'input', cycleFile, index } = run;
  if (kindOf(questionOf(run) ?? QUESTION_NAMES[0]).invents) return `seed ${seed ?? index}`;
  if (family !== undefined) return `${[family, ...familyWords(run)].join(' ')}, seed ${seed}`;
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
