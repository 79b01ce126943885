/** From a stored result to the claim that its proof must bear out. The claim comes from the result and the graph alone. */
import { type Wanted, walkFault } from '../derived.ts';
import { graphOfEnds } from '../formats/parts/edge-buffer.ts';
import { identity, positionsIn } from '../graph.ts';
import { Instance, type Label } from '../instance.ts';
import { firstCycleOf, type StatedAnswer, wantedBy } from '../stated-answer.ts';
import { sameCycle } from '../verify.ts';
import { type Claim, claimFor, claimOf, endsOf } from './claim.ts';
import { isTooLarge, PROOF_TOO_LARGE, withinEffort } from './limits.ts';
import { piecesLeft } from './obstacle.ts';
import { type Checking, fieldsIn, insist, labelledIn, Refusal } from './reading.ts';
import { checkRefutation, type Refutation } from './refutation.ts';
import { checkWitnesses, type Witnesses } from './witnesses.ts';

export const PROOF_VERSION = 1;

export type Evidence = Refutation | Witnesses;

/** What `prove` puts in a result, and `verify` checks. */
export type Proof = Evidence & {
  readonly version: typeof PROOF_VERSION;
  /** The labels of the vertices 0, 1, and so on. Without it they go in the order of their labels. */
  readonly numbering?: readonly Label[];
};

/** Why the answer's `proof` does not show its status. */
export function proofFault(instance: Instance, answer: StatedAnswer): string | undefined {
  return faultIn('proof', function* () {
    const { proof, numbered } = opened(instance, answer);
    if (answer.status === 'passed' || answer.status === 'rejected')
      yield* checkWitnesses(numbered, answer.status === 'passed', proof);
    else yield* checkRefutation(claimIn(instance, numbered, answer), proof);
  });
}

/** Why the answer's `obstacle` does not show that the graph has no Hamiltonian cycle, or for `not-traceable` no such path. */
export function obstacleFault(instance: Instance, answer: StatedAnswer): string | undefined {
  return faultIn('obstacle', function* () {
    const { path, avoid } = wantedIn(instance, answer);
    const vertices = [...new Set(labelledIn(instance, answer.obstacle, 'its vertices'))];
    const { graph } = claimOf(instance.graph, [], avoid);
    if (!path) return yield* checkRefutation({ graph, keep: [] }, { kind: 'obstacle', vertices });
    // A path that loses k vertices falls into k + 1 pieces at most, less one for each of its ends among them.
    const most =
      vertices.length + 1 - vertices.filter((vertex) => vertex === path.from || vertex === path.to).length;
    insist(piecesLeft(graph, vertices).length > most, 'it leaves too few pieces');
  });
}

/** Whether the degree rule alone shows that there is no cycle, or for `not-traceable` no such path. */
export function isPlainlyRefuted(instance: Instance, answer: StatedAnswer): boolean {
  const proof = { kind: 'clauses', steps: '' };
  return !faultIn('reason', () =>
    checkRefutation(claimFor(instance.graph, wantedIn(instance, answer)), proof),
  );
}

/** The claim of an answer whose proof has passed, with the labels of its vertices. */
export function provedClaim(instance: Instance, answer: StatedAnswer): { claim: Claim; numbered: Instance } {
  const { numbered } = opened(instance, answer);
  return { claim: claimIn(instance, numbered, answer), numbered };
}

function faultIn(field: string, check: () => Checking): string | undefined {
  try {
    for (const _ of withinEffort(check()));
    return undefined;
  } catch (error) {
    // JSON that is nested too deeply to be measured overflows the stack.
    if (!(error instanceof Refusal || error instanceof RangeError)) throw error;
    return `${field}: ${error.message}`;
  }
}

/** The proof's fields, and the instance with its vertices numbered as the proof has them. */
function opened(
  instance: Instance,
  answer: StatedAnswer,
): { proof: Readonly<Record<string, unknown>>; numbered: Instance } {
  const proof = fieldsIn(answer.proof, 'it');
  insist(
    proof.version === PROOF_VERSION,
    `its version is not ${PROOF_VERSION}, the one that this release checks`,
  );
  insist(!isTooLarge(proof), PROOF_TOO_LARGE);
  if (proof.numbering === undefined) return { proof, numbered: instance };
  const order = labelledIn(instance, proof.numbering, 'its numbering');
  insist(
    order.length === instance.n && new Set(order).size === instance.n,
    'its numbering must have each vertex once',
  );
  const position = positionsIn(order);
  const ends = endsOf(instance.graph).map((vertex) => position[vertex]);
  const graph = graphOfEnds(instance.n, ends, ends.length / 2);
  return {
    proof,
    numbered: new Instance(graph, instance.labelsOf(order)).remarked({ constraints: instance.constraints }),
  };
}

function claimIn(instance: Instance, numbered: Instance, answer: StatedAnswer): Claim {
  const wanted = wantedIn(numbered, answer);
  const claim = claimFor(numbered.graph, wanted);
  if (answer.status === 'not-hamiltonian' || answer.status === 'not-traceable') return claim;
  insist(answer.status === 'unique', `a result that is "${answer.status}" can have none`);
  const own = identity(instance.n);
  const fault = walkFault(numbered, wanted, own);
  insist(!fault, `its numbering must be C0, but ${fault}`);
  // A batch's records may leave C0 out. The numbering is then the only cycle that is said to be unique.
  const c0 = firstCycleOf(instance, answer);
  insist(
    typeof c0 === 'string' || sameCycle(own, labelledIn(numbered, instance.labelsOf(c0), 'C0')),
    'its numbering is a second cycle',
  );
  return { ...claim, exceptsC0: true };
}

function wantedIn(instance: Instance, answer: StatedAnswer): Wanted {
  const wanted = wantedBy(instance, answer);
  insist(typeof wanted !== 'string', String(wanted));
  insist(!wanted.path || answer.status === 'not-traceable', 'the result gives a path');
  return wanted;
}
