/** Quantiles of censored samples, and shares and straight lines with confidence intervals. */

/** A quantile. If it is censored, too few runs finished to place it, and `value` is only a lower bound. */
export interface Quantile {
  readonly value: number;
  readonly censored: boolean;
}

export interface Quartiles {
  readonly lower: Quantile;
  readonly median: Quantile;
  readonly upper: Quantile;
}

/** Whole numbers, such as steps, of which some are right-censored: the run was cut off, and needed at least that many. */
export class CensoredSample {
  /** Twice each count, plus one if censored: sorting then puts a finished run before one cut off at its count. */
  readonly #codes: number[] = [];
  #finished = 0;
  #quartiles: Quartiles | undefined;

  add(steps: number, censored: boolean): void {
    this.#codes.push(2 * steps + Number(censored));
    if (!censored) this.#finished++;
    this.#quartiles = undefined;
  }

  quartiles(): Quartiles | undefined {
    if (!this.#quartiles && this.#codes.length > 0) {
      const sorted = Float64Array.from(this.#codes).sort();
      const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => this.#quantile(sorted, share));
      this.#quartiles = { lower, median, upper };
    }
    return this.#quartiles;
  }

  /**
   * The Kaplan-Meier estimate, taking the midpoint where the curve rests on `share` exactly. It is trusted only
   * if more than that share of the runs finished. Otherwise, counting every run as if it had finished where it
   * was cut off gives a lower bound.
   */
  #quantile(sorted: Float64Array, share: number): Quantile {
    if (this.#finished > share * sorted.length) {
      const rounding = 1e-3 / sorted.length;
      let surviving = 1;
      let reached: number | undefined;
      for (let at = 0; at < sorted.length; at++) {
        if (sorted[at] % 2 === 1) continue;
        const steps = sorted[at] / 2;
        surviving *= 1 - 1 / (sorted.length - at);
        if (surviving < 1 - share + rounding) reached ??= steps;
        if (surviving < 1 - share - rounding)
          return { value: ((reached ?? steps) + steps) / 2, censored: false };
      }
    }
    const rank = share * sorted.length;
    const [below, above] = [Math.ceil(rank) - 1, Math.floor(rank)].map((at) => Math.floor(sorted[at] / 2));
    return { value: (below + above) / 2, censored: true };
  }
}

/** Wilson's 95% interval for a share, which unlike the usual one has a width at 0 and at 1. */
export function wilsonInterval(part: number, whole: number): [low: number, high: number] {
  const z = 1.95996;
  const middle = part + z ** 2 / 2;
  const margin = z * Math.sqrt((part * (whole - part)) / whole + z ** 2 / 4);
  return [(middle - margin) / (whole + z ** 2), (middle + margin) / (whole + z ** 2)];
}

export interface Line {
  readonly slope: number;
  readonly intercept: number;
  /** Half the width of the slope's 95% confidence interval. */
  readonly margin: number;
  /** The sum of the squared residuals. */
  readonly misfit: number;
}

/** Least squares through three or more points with distinct x. Without `weights`, all points count alike. */
export function fitLine(xs: number[], ys: number[], weights?: number[]): Line {
  const sum = (term: (x: number, y: number) => number): number =>
    xs.reduce((total, x, at) => total + (weights?.[at] ?? 1) * term(x, ys[at]), 0);
  const meanX = sum((x) => x) / sum(() => 1);
  const meanY = sum((_, y) => y) / sum(() => 1);
  const spread = sum((x) => (x - meanX) ** 2);
  const slope = sum((x, y) => (x - meanX) * (y - meanY)) / spread;
  const intercept = meanY - slope * meanX;
  const misfit = sum((x, y) => (y - intercept - slope * x) ** 2);
  const freedom = xs.length - 2;
  return { slope, intercept, misfit, margin: studentT(freedom) * Math.sqrt(misfit / freedom / spread) };
}

/** Whether a line fits `points` points better than its rival does, by more than its own scatter would explain. */
export function fitsBetter(line: Line, rival: Line, points: number): boolean {
  const freedom = points - 2;
  return rival.misfit - line.misfit > (studentT(freedom) ** 2 * line.misfit) / freedom + 1e-12;
}

/** The 97.5% point of Student's t: tabulated for few degrees of freedom, then by Fisher's expansion. */
function studentT(freedom: number): number {
  const tabulated = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469];
  return tabulated[freedom - 1] ?? 1.95996 + (2.37227 + (2.8225 + 2.55585 / freedom) / freedom) / freedom;
}

export function extent(values: number[]): [least: number, most: number] {
  return [
    values.reduce((least, value) => Math.min(least, value)),
    values.reduce((most, value) => Math.max(most, value)),
  ];
}
