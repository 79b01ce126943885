/** From the form that asks a question about some graphs, to the spec of a batch that answers it. */
import { InputError } from '@blue-branch/graph';
import {
  kindOf,
  makeQuestion,
  type OptionRule,
  parseOption,
  positiveNumber,
  QUESTION_NAMES,
} from '@blue-branch/search';
import { type Submission, textIn, uploadsIn, withinLimits } from './uploads.ts';

const PASTED_FILE = 'pasted.txt';
const LONGEST_NAME = 200;

/** The questions that can be asked about a given graph. */
export const ASKABLE = QUESTION_NAMES.filter((task) => !kindOf(task).invents);

/** The options that a spec's run may give to a question. */
export function specOptions(task: string): [name: string, rule: OptionRule][] {
  return Object.entries(kindOf(task).options).filter(([, { notInSpec }]) => !notInSpec);
}

export async function askedSpec(form: FormData): Promise<Submission> {
  const graphs = await uploadsIn(form, 'files');
  const pasted = textIn(form, 'graphs');
  if (pasted.trim() && graphs.size > 0) throw new InputError('paste graphs or choose files, but not both');
  if (pasted.trim()) graphs.set(PASTED_FILE, Buffer.from(pasted));
  if (graphs.size === 0) throw new InputError('paste a graph, or choose a file');
  const cycles = await uploadsIn(form, 'cycle');
  const [cycle] = cycles.keys();
  if (graphs.has(cycle)) throw new InputError(`${cycle} cannot be both the graphs and their first cycle`);

  const task = textIn(form, 'task');
  const options = optionsIn(form, task);
  makeQuestion(task, options);
  const timeout = textIn(form, 'timeout').trim();
  const reading = {
    cycle,
    format: textIn(form, 'format') || undefined,
    undirected: form.has('undirected') || undefined,
  };
  const lines = [
    `name: ${yaml(`${task} ${[...graphs.keys()].join(', ')}`.slice(0, LONGEST_NAME))}`,
    ...(timeout ? [`timeout: ${parseOption('timeout', timeout, positiveNumber)}`] : []),
    'cycles: true',
    'instances:',
    ...[...graphs.keys()].map((file) => `  - ${yaml({ file, ...reading })}`),
    'runs:',
    `  - ${yaml({ task, ...options })}`,
  ];
  return { spec: `${lines.join('\n')}\n`, uploads: withinLimits(new Map([...graphs, ...cycles])) };
}

/** Each question has fields of its own, such as "count.limit". An empty one leaves its option out. */
function optionsIn(form: FormData, task: string): Record<string, unknown> {
  const given = specOptions(task).flatMap(([name, { value, repeatable }]) => {
    const text = textIn(form, `${task}.${name}`).trim();
    if (!text) return [];
    // A comma divides the items, unless each has one of its own, as an edge does.
    const divider = value?.includes(',') ? /(?<!,)\s+/ : /[\s,]+/;
    return [[name, value === undefined ? true : repeatable ? text.split(divider) : text]];
  });
  return Object.fromEntries(given);
}

/** JSON is YAML. Only the keys lose their quotes, to look as they do in the manual. */
function yaml(value: unknown): string {
  if (typeof value !== 'object' || Array.isArray(value)) return JSON.stringify(value);
  const given = Object.entries(value ?? {}).filter(([, item]) => item !== undefined);
  return `{ ${given.map(([key, item]) => `${key}: ${yaml(item)}`).join(', ')} }`;
}
