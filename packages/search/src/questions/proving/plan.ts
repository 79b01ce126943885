/** What `prove` adds to a plan, once that has its answer. */
import {
  type Claim,
  claimFor,
  type Evidence,
  type Instance,
  identity,
  isTooLarge,
  type Label,
  PROOF_TOO_LARGE,
  PROOF_VERSION,
  type Proof,
  positionsIn,
  Refusal,
  type Refutation,
  type Wanted,
} from '@blue-branch/graph';
import type { Memory } from '../../core/memory.ts';
import { complete, type Plan } from '../../core/plan.ts';
import type { Problem } from '../../core/question.ts';
import type { CommonResult, Method } from '../../core/result.ts';
import { routineSearch } from '../../core/routine.ts';
import { renumbered } from '../../reductions/renumber.ts';
import { refute } from './refute.ts';

export type ProofFields = Pick<CommonResult, 'proof' | 'unproved'>;

/** For the answer that nothing is as wanted. */
export function* proofOfNone(
  { instance, question }: Problem,
  wanted: Wanted,
  memory: Memory,
): Plan<ProofFields> {
  if (!question.prove) return {};
  return proofFields(
    instance,
    yield* refutationOf(claimFor(instance.graph, wanted), memory, question.method),
  );
}

/** For the answer that C0 is the only cycle with the kept edges. The proof numbers the vertices along C0. */
export function* proofOfUnique(
  { instance, question }: Problem,
  c0: Int32Array,
  kept: Claim['keep'],
  memory: Memory,
): Plan<ProofFields> {
  if (!question.prove) return {};
  const position = positionsIn(c0);
  const keep = kept.map(([from, to]) => [position[from], position[to]] as const);
  const claim = { graph: renumbered(instance.graph, c0), keep, exceptsC0: true };
  return proofFields(instance, yield* refutationOf(claim, memory, question.method), instance.labelsOf(c0));
}

/** The refutation, or why there is none. */
export function* refutationOf(claim: Claim, memory: Memory, method?: Method): Plan<Refutation | string> {
  const search = routineSearch(function* (own) {
    try {
      return { verdict: 'exhausted', data: { made: yield* refute(claim, own, method) } };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { verdict: 'exhausted', data: { made: error.message } };
    }
  }, memory);
  const { data } = complete(yield { goal: 'total', search, graph: claim.graph, whole: true });
  return data?.made as Refutation | string;
}

/** Names have no order of their own, so a proof about named vertices says how it numbers them. */
export function proofFields(
  instance: Instance,
  evidence: Evidence | string,
  numbering: Label[] | undefined = typeof instance.labels === 'number'
    ? undefined
    : instance.labelsOf(identity(instance.n)),
): ProofFields {
  if (typeof evidence === 'string') return { unproved: evidence };
  const proof: Proof = { version: PROOF_VERSION, ...evidence, ...(numbering && { numbering }) };
  return isTooLarge(proof) ? { unproved: PROOF_TOO_LARGE } : { proof };
}
