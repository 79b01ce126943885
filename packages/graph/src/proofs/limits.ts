/** The bounds on a proof, and on the work of checking it. A proof beyond them is neither made nor accepted. */
import { type Checking, insist } from './reading.ts';

/** As JSON. */
export const MOST_PROOF_BYTES = 64 << 20;
/** Of a proof by clauses. */
export const MOST_STEPS = 2_000_000;
export const PROOF_TOO_LARGE = 'it is larger than the limit of 64 MiB or 2,000,000 steps';

/** About two minutes. */
const MOST_EFFORT = 1e10;

export function isTooLarge(proof: unknown): boolean {
  return JSON.stringify(proof).length > MOST_PROOF_BYTES;
}

export function* withinEffort(checking: Checking): Checking {
  let spent = 0;
  for (const effort of checking) {
    spent += effort;
    insist(spent <= MOST_EFFORT, 'checking it takes more work than the limit');
    yield effort;
  }
}
