/** Results as lines: JSON for programs, or short text for a person. */
import { type Rendered, type Renderer, setAside } from '@blue-branch/engine';
import { SUMMARY_STYLE, summaryRenderer } from '@blue-branch/experiments/census';
import {
  chordsAlong,
  countedPlainly,
  InputError,
  isCubic,
  type Label,
  lcfOfChords,
} from '@blue-branch/graph';
import {
  headlineOf,
  kindOf,
  type Problem,
  questionOf,
  RESULT_SCHEMA,
  type Result,
  STEP_FIELDS,
  STEP_KINDS,
  type Start,
  type Status,
} from '@blue-branch/search';

export const EXIT = { answered: 0, unanswered: 1, badInput: 2, redis: 3 } as const;

export const EXIT_FOR: Readonly<Record<Status, number>> = {
  found: EXIT.answered,
  unique: EXIT.answered,
  counted: EXIT.answered,
  'not-hamiltonian': EXIT.answered,
  'not-traceable': EXIT.answered,
  stopped: EXIT.answered,
  shard: EXIT.answered,
  passed: EXIT.answered,
  rejected: EXIT.answered,
  incomplete: EXIT.unanswered,
  timeout: EXIT.unanswered,
  cancelled: EXIT.unanswered,
  failed: EXIT.unanswered,
  invalid: EXIT.badInput,
};

export const LIST_FORMATS = ['labels', 'lcf'] as const;

/** The name of a renderer, which travels with each chunk of a stream. */
export function styleOf(json: boolean, list?: (typeof LIST_FORMATS)[number]): string {
  return `${json ? 'json' : 'text'} ${list ?? ''}`.trim();
}

/** The style that copies the instances which pass from the input. Its text has a byte in each character. */
export const COPY_STYLE = 'copy';

const COPIER: Renderer = {
  totalsOnly: true,
  isCopier: true,
  result(rendered, result, cursor) {
    if (result.status === 'passed') rendered.text += cursor?.copy() ?? '';
    else if (result.status !== 'rejected') setAside(rendered, result, cursor);
  },
};

export function rendererFor(style: string): Renderer {
  if (style === COPY_STYLE) return COPIER;
  if (style === SUMMARY_STYLE) return summaryRenderer();
  const [form, list] = style.split(' ');
  return {
    result(rendered: Rendered, result: Result): void {
      if (form === 'json') rendered.text += `${JSON.stringify(result)}\n`;
      else if (result.status === 'invalid') rendered.remarks += complaint(result.error ?? '');
      else if (!list) rendered.text += describe(result);
      // A listing's standard output holds cycles alone, for the next command in the pipe.
      else if (result.status !== 'counted') rendered.remarks += describe(result);
    },
    cycles(rendered: Rendered, { instance, question, index }: Problem, cycles: readonly Int32Array[]): void {
      if (list === 'lcf' && !isCubic(instance.graph)) {
        throw new InputError('LCF holds only cubic graphs; list this one with --format labels');
      }
      for (const cycle of cycles) {
        const graph = list === 'lcf' ? lcfOfChords(chordsAlong(instance.graph, cycle)) : undefined;
        const line =
          form === 'json'
            ? JSON.stringify({
                schema: RESULT_SCHEMA,
                index,
                graph,
                [question.path ? 'path' : 'cycle']: instance.labelsOf(cycle),
              })
            : (graph ?? labelsText(instance.labelsOf(cycle)));
        rendered.text += `${line}\n`;
      }
    },
  };
}

/** One line for standard error. Control characters in a user's text must not reach a terminal. */
export function complaint(message: string): string {
  return `blue-branch: ${printable(message)}\n`;
}

export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}]/gu, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** What standard error is told of an instance that has no answer. */
export function undecidedText(result: Result): string {
  return result.status === 'invalid' ? (result.error ?? '') : describe(result).split('\n')[0];
}

function describe(result: Result): string {
  const { index, n, ms, starts, graph, firstCycle, cycle, path } = result;
  const work = [
    ...STEP_FIELDS.map((field) => result[field] && countedPlainly(result[field], STEP_KINDS[field].noun)),
    ms !== undefined && `${ms < 100 ? ms.toFixed(1) : Math.round(ms)} ms`,
  ].filter(Boolean);
  let text = `#${index}${n === undefined ? '' : ` n=${n}`}: ${printable(headlineOf(result, (label) => labelsText([label])))}`;
  text += work.length > 0 ? ` (${work.join(', ')})\n` : '\n';
  if (starts) {
    const from = ({ vertex, direction }: Start): string => `from ${labelsText([vertex])} ${direction}`;
    text += `  steps: least ${starts.least} ${from(starts.leastStart)}, most ${starts.most} ${from(starts.mostStart)}\n`;
  }
  const task = questionOf(result);
  for (const row of (task && kindOf(task).details?.(result)) ?? []) text += `  ${labelsText(row)}\n`;
  if (graph) text += `  graph: ${printable(graph)}\n`;
  for (const [name, remark] of Object.entries((task && kindOf(task).remarks?.(result)) ?? {})) {
    if (remark) text += `  ${name}: ${printable(remark)}\n`;
  }
  if (result.proof) text += `  proof: by ${result.proof.kind}; --json writes it, for verify\n`;
  if (result.unproved) text += `  no proof: ${printable(result.unproved)}\n`;
  if (firstCycle) text += `  first cycle: ${labelsText(firstCycle)}\n`;
  if (cycle) text += `  cycle: ${labelsText(cycle)}\n`;
  if (path) text += `  path: ${labelsText(path)}\n`;
  return text;
}

/** A name that would not read back as one word is quoted. */
function labelsText(labels: readonly Label[]): string {
  const quoted = (label: string): string =>
    /^[^\s\p{C}"',;]+$/u.test(label) ? label : printable(JSON.stringify(label));
  return wholeNumbersText(labels) ?? labels.map((label) => quoted(String(label))).join(' ');
}

const [ZERO, SPACE] = Buffer.from('0 ');

/**
 * Undefined unless each label is a whole number below 2^31. `join` would make a string of each, which for a long cycle
 * takes longer than finding it.
 */
function wholeNumbersText(labels: readonly Label[]): string | undefined {
  const bytes = Buffer.allocUnsafe(11 * labels.length);
  // The text is written from its end, since division gives a number's last digit first.
  let start = bytes.length;
  for (let at = labels.length - 1; at >= 0; at--) {
    let rest = Number(labels[at]) & 0x7fffffff;
    if (rest !== labels[at]) return undefined;
    do {
      const tens = (rest / 10) | 0;
      bytes[--start] = ZERO + rest - 10 * tens;
      rest = tens;
    } while (rest > 0);
    bytes[--start] = SPACE;
  }
  return bytes.toString('latin1', start + 1);
}
