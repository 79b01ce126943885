/** A proof by clauses: what the learner adds and forgets, written down as the checker reads it. */
import {
  type Claim,
  checkRefutation,
  insist,
  MOST_PROOF_BYTES,
  MOST_STEPS,
  PROOF_TOO_LARGE,
  type Refutation,
  scramble,
  withinEffort,
} from '@blue-branch/graph';
import type { Memory } from '../../core/memory.ts';
import type { Routine } from '../../core/routine.ts';
import { learnSearch, type ProofLog } from '../../kernels/learn/learn.ts';

/** What a line costs beside its text, in bytes. */
const LINE_BYTES = 64;
/** Checking costs about as much as learning. So only a long proof is tried here, to see that it is within the limits. */
const LONG = MOST_PROOF_BYTES / 8;

export function* byClauses(claim: Claim, memory: Memory): Routine<Refutation> {
  const { graph, keep, exceptsC0 } = claim;
  const log = new Recorder(graph.n, memory);
  const ending = yield learnSearch(graph, { goal: exceptsC0 ? 'second' : 'first', keep, memory, log });
  if (ending.verdict === 'found') throw new Error('the search for a proof found a cycle');
  insist(ending.verdict === 'exhausted', 'the clauses need more memory');
  const proof = { kind: 'clauses', steps: log.lines.join('\n') } as const;
  if (proof.steps.length > LONG) yield* withinEffort(checkRefutation(claim, proof));
  return proof;
}

class Recorder implements ProofLog {
  readonly lines: string[] = [];
  readonly #n: number;
  readonly #memory: Memory;
  /** The numbers of the clauses that are not forgotten, by their hashes. */
  readonly #numbers = new Map<number, number>();
  #learned = 0;
  #bytes = 0;

  constructor(n: number, memory: Memory) {
    this.#n = n;
    this.#memory = memory;
  }

  /** The same edges leave the other vertices, so the shorter list is written. */
  cut(vertices: ArrayLike<number>): void {
    const inside = new Set(Array.from(vertices));
    this.#write(
      'c',
      2 * inside.size <= this.#n
        ? [...inside]
        : [...Array(this.#n).keys()].filter((vertex) => !inside.has(vertex)),
    );
  }

  learn(literals: ArrayLike<number>): void {
    this.#numbers.set(hashOf(literals), ++this.#learned);
    this.#write(
      'l',
      Array.from(literals, (literal) => (literal & 1 ? ~(literal >> 1) : (literal >> 1) + 1)),
    );
  }

  forget(literals: ArrayLike<number>): void {
    const hash = hashOf(literals);
    const number = this.#numbers.get(hash);
    if (number) this.#write('f', [number]);
    this.#numbers.delete(hash);
  }

  #write(letter: string, numbers: readonly number[]): void {
    const line = [letter, ...numbers].join(' ');
    this.#bytes += line.length + 2;
    insist(this.lines.push(line) <= MOST_STEPS && this.#bytes <= MOST_PROOF_BYTES, PROOF_TOO_LARGE);
    insist(this.#memory.take(line.length + LINE_BYTES), 'the clauses need more memory');
  }
}

/** About 52 bits, whatever the order of the literals. */
function hashOf(literals: ArrayLike<number>): number {
  let [low, high] = [0, 0];
  for (let at = 0; at < literals.length; at++) {
    low = (low + scramble(literals[at] + 1)) | 0;
    high = (high + scramble(~literals[at])) | 0;
  }
  return (high >> 12) * 2 ** 32 + low;
}
