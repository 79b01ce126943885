import { newInts } from '@blue-branch/graph';

/**
 * The second cycle that the first X-certificate gives, if there is one that spares C0 edge `keep`. One scan.
 *
 *     … low   low+1 …
 *          ╲ ╱            The two chords replace C0 edges `low` and `high`,
 *          ╱ ╲            and the arc between them is walked backwards.
 *  … high+1   high …
 */
export function xCertificateCycle(mate: Int32Array, keep = -1): Int32Array | undefined {
  const n = mate.length;
  for (let low = 0; low < n - 1; low++) {
    const high = mate[low];
    if (mate[low + 1] !== (high + 1 === n ? 0 : high + 1)) continue;
    if (low === keep || high === keep) continue;
    const cycle = newInts(n);
    for (let at = 0; at < n; at++) cycle[at] = at > low && at <= high ? low + 1 + high - at : at;
    return cycle;
  }
  return undefined;
}
