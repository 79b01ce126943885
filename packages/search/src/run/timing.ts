/** When a slice ends, and how many steps a kernel takes between two looks at the clock. */

export interface Clock {
  /** Milliseconds since the slice began, set-up included. */
  elapsed(): number;
  /** Whether the slice is wanted back at once. */
  interrupted(): boolean;
}

/** Times on a slice's clock. It ends at `due`, or at `latest` if it is in the middle of something that is likely to end. */
export interface SliceTimes {
  readonly due: number;
  readonly latest: number;
}

/** How far past its set-up a slice may be stretched, while others wait behind it. */
const MOST_STRETCH_MS = 500;

/**
 * Setting a kernel up takes time linear in the graph. So a slice is stretched to ten times its set-up, within a bound.
 * If every slice must repeat that set-up, the bound always leaves half of the slice for searching. A problem's very
 * first slice gets no such allowance, since nothing can interrupt it.
 */
export function sliceTimes(
  ms: number,
  setUpMs: number,
  isRepeated: boolean,
  mostStretchMs = Infinity,
): SliceTimes {
  const stretch = Math.max(Math.min(mostStretchMs, MOST_STRETCH_MS), isRepeated ? setUpMs : 0);
  const latest = Math.max(ms, setUpMs + stretch);
  return { due: Math.max(ms, Math.min(10 * setUpMs, latest)), latest };
}

const FINISHING_MS = 600;
const EFFORT_PER_MS = 100_000;

/**
 * A resident that cannot stay in this thread would have to start again. So it runs on if it expects to overrun the slice
 * only briefly, and otherwise leaves at once. Forecasts run low, so it gets twice the overrun that it may ask for.
 */
export function canFinish(remainingEffort: number, now: number, { due }: SliceTimes): boolean {
  return remainingEffort / EFFORT_PER_MS <= due + FINISHING_MS && now <= due + 2 * FINISHING_MS;
}

/** A *quantum* is the steps between two looks at the clock. It is sized to take about this long. */
const QUANTUM_MS = 1;
export const FIRST_QUANTUM = 128;
/** Any step may cost O(n), however cheap the last ones were. So a quantum, times n, stays within this. */
const MOST_QUANTUM_VERTICES = 1 << 25;

export function boundedQuantum(steps: number, n: number): number {
  return Math.min(steps, Math.ceil(MOST_QUANTUM_VERTICES / n));
}

export function nextQuantum(steps: number, tookMs: number): number {
  return tookMs < QUANTUM_MS ? 2 * steps : Math.ceil(steps / 2);
}
