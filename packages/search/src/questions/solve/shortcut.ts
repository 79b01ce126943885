/** The first two steps of `auto` on an LCF code. They answer nearly every random instance. */
import { chordsInCycle } from '@blue-branch/graph';
import { refuseFaulty } from '../../core/plan.ts';
import type { Shortcut } from '../../core/question.ts';
import type { CommonResult } from '../../core/result.ts';
import { shortAlternatingCycle } from '../../reductions/short-cycle.ts';
import { xCertificateCycle } from '../../reductions/x-certificate.ts';

type Fields = { difference?: number[] };

/** A short code with a high power can be a large graph, whose steps should not be taken twice. */
const MOST_VERTICES = 1000;

export function solveShortcut(opening: CommonResult): Shortcut<Fields> {
  const labels: number[] = [];
  const work = { nodes: 0, rotations: 0, tasks: 0, ms: 0 };
  const result: CommonResult & Fields = {
    ...opening,
    status: 'found',
    solvedBy: '',
    fallback: false,
    ...work,
  };
  return (cursor) => {
    const mate = cursor.chords();
    if (!mate || mate.length > MOST_VERTICES) return undefined;
    const n = mate.length;
    const certified = xCertificateCycle(mate);
    const cycle = certified ?? shortAlternatingCycle(mate);
    if (!cycle) return undefined;
    const chords = chordsInCycle(mate, cycle);
    if (chords === 0) refuseFaulty('it is not a Hamiltonian cycle other than C0');
    for (let at = 0; at < n; at++) labels[at] = cycle[at];
    if (labels.length > n) labels.length = n;
    result.n = n;
    result.solvedBy = certified ? 'x-certificate' : 'short-cycle';
    // Both steps change C0 along one alternating cycle, and half of its edges are chords.
    result.difference = [2 * chords];
    result.cycle = labels;
    return result;
  };
}
