/** The options that several questions share. */
import {
  edges,
  label,
  OptionError,
  oneOf,
  parseShard,
  wholeNumber,
  yesOrNo,
} from '../../core/option-values.ts';
import type { OptionRule, Question } from '../../core/question.ts';

export const start: OptionRule = {
  value: 'vertex|all',
  help: 'where lollipop, paper and tree start; "all" tries every vertex in both directions',
  parse: label,
};

export const direction: OptionRule = {
  value: 'forward|backward',
  help: 'the C0 edge at the start that lollipop keeps, or that paper and tree colour red',
  parse: oneOf(['forward', 'backward']),
};

export const keepEdge: OptionRule = {
  value: 'u,v',
  help: 'only with this edge (repeatable)',
  repeatable: true,
  parse: edges,
};

export const avoidEdge: OptionRule = { ...keepEdge, help: 'only without this edge (repeatable)' };

/** The options that turn a question about cycles into one about paths. */
export const pathOptions: Readonly<Record<'path' | 'from' | 'to', OptionRule>> = {
  path: { help: 'Hamiltonian paths in place of cycles', parse: yesOrNo },
  from: { value: 'vertex', help: 'with --path: only paths that start here', parse: label },
  to: { value: 'vertex', help: 'with --path: only paths that end here', parse: label },
};

export function checkEnds({ path, from, to }: Question): void {
  if (!path && (from ?? to) !== undefined)
    throw new OptionError(
      from === undefined ? 'to' : 'from',
      'is an end of a path, so it needs the option path',
    );
  if (from !== undefined && String(from) === String(to))
    throw new OptionError('to', 'must be another vertex than the start');
}

export const seed: OptionRule = {
  value: 'number',
  help: 'seeds the search for a first cycle in a graph that comes without one (default: 0)',
  parse: wholeNumber(0),
};

export const maxSteps: OptionRule<number> = {
  value: 'steps',
  help: 'time out after this many steps, the same on any machine; implies sequential',
  parse: wholeNumber(0),
};

export const sequential: OptionRule = {
  help: 'search each instance as one thread would, so that its step counts repeat exactly',
  parse: yesOrNo,
};

export const shard: OptionRule = {
  value: 'i/n',
  help: 'do share i of n, the same on any machine; i runs from 0 to n-1, or from 1 to n',
  notInSpec: true,
  parse: parseShard,
};

export const prove: OptionRule = {
  help: 'put a proof in the result that verify can check, where a cycle is not proof enough',
  parse: yesOrNo,
};

export const echo: OptionRule = { help: 'put the graph in each result', parse: yesOrNo };

export function checkEveryStart(question: Question): void {
  if (question.start !== 'all') return;
  if (question.direction) throw new OptionError('direction', 'cannot narrow start "all"');
  if (question.shard) throw new OptionError('shard', 'cannot divide start "all"');
}
