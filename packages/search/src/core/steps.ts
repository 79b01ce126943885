/** The kinds of step that searches take. Tallies, counters, results and their checks all follow from this list. */

/** Each has the noun for one step. A kind that is not `always` shown is left out of a result that has none of it. */
export const STEP_KINDS = {
  /** Branchings: nodes of a search tree with two children, each counted when it is first reached. */
  nodes: { noun: 'node', always: true },
  /** Lollipop and Pósa rotations. */
  rotations: { noun: 'rotation', always: true },
  /** The steps of tables. Absent from a result that has none. */
  states: { noun: 'state', always: false },
  /** The literals that the learner has propagated. Absent from a result that has none. */
  propagations: { noun: 'propagation', always: false },
} as const;

export type Steps = { -readonly [Field in keyof typeof STEP_KINDS]: number };

export const STEP_FIELDS = Object.keys(STEP_KINDS) as (keyof Steps)[];

/** So many steps of each kind. */
export function stepsBy(count: (field: keyof Steps) => number): Steps {
  const steps = {} as Steps;
  for (const field of STEP_FIELDS) steps[field] = count(field);
  return steps;
}

export const NO_STEPS: Readonly<Steps> = stepsBy(() => 0);

/** Budgets and limits count all kinds alike. */
export function stepsOf(steps: Readonly<Partial<Steps>>): number {
  let sum = 0;
  for (const field of STEP_FIELDS) sum += steps[field] ?? 0;
  return sum;
}

export function addSteps(sum: Steps, part: Readonly<Partial<Steps>>): void {
  for (const field of STEP_FIELDS) sum[field] += part[field] ?? 0;
}
