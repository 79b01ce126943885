/** How the median steps of a series grow with n. A model is named only if the medians rule the others out. */
import { grouped } from '@blue-branch/graph';
import { decimal } from './markup.ts';
import { extent, fitLine, fitsBetter, type Line } from './statistics.ts';
import type { Series, SizePoint, Summary } from './summary.ts';

const FEWEST_SIZES = 3;
/** Small sizes bend the curve, so a fit takes the larger half of the sizes, but this many if there are so many. */
const PREFERRED_SIZES = 4;
/** Below this many vertices or steps, even a search tree that is exponential gives medians such as 1, 2, 3. */
const SMALL = 20;
/** Over a narrow range an exponential looks like a power of n, whose degree is then at least this. */
const STEEP_DEGREE = 4;
/** The shape of a curve says little until the curve has risen by this factor. */
const TELLING_RISE = 4;
/** A degree that is surely this close to 0 or to 1 counts as constant or linear. */
const DEGREE_TOLERANCE = 0.1;

/** The ends of the 95% confidence interval of a base or a degree. */
interface Interval {
  readonly low: number;
  readonly high: number;
}

type Curve = { stepsAt(n: number): number } & (
  | { readonly model: 'constant'; readonly steps: number; readonly exact: boolean }
  | { readonly model: 'linear'; readonly slope: number; readonly intercept: number; readonly exact: boolean }
  | ({ readonly model: 'polynomial'; readonly degree: number } & Interval)
  /** With `rivalDegree`, the sizes are too close together to rule out that power of n. */
  | ({ readonly model: 'exponential'; readonly base: number; readonly rivalDegree?: number } & Interval)
);

/** `sizes` are those that were fitted, ascending. */
type Model = (Curve & { readonly sizes: number[] }) | { readonly model: 'none'; readonly reason: string };

export type GrowthFit = Model & { readonly series: Series; readonly points: SizePoint[] };

/** The quartiles at each size and the fitted growth, for each series that counts steps. */
export function growthFits(summary: Summary): GrowthFit[] {
  return summary.series().flatMap((series) => {
    const points = series.points('steps');
    return points.length > 0 ? [{ series, points, ...fitModel(points) }] : [];
  });
}

function fitModel(points: SizePoint[]): Model {
  const known = points.filter(({ median }) => !median.censored);
  if (known.length < FEWEST_SIZES) {
    const which = points.length < FEWEST_SIZES ? '' : ' where most runs finished';
    return { model: 'none', reason: `no fit: it needs ${FEWEST_SIZES} sizes${which}` };
  }
  const last = known[known.length - 1];
  const isFlat = largerHalf(known).every(({ median }) => median.value === last.median.value);
  const usable = isFlat ? known : known.filter(({ median }) => median.value > 0);
  const curve = isFlat ? constant(last.median.value, true) : risingCurve(usable);
  // A size that was left out of the fit refutes it, if its runs were cut off well above the curve.
  const refutes = ({ n, median }: SizePoint): boolean =>
    median.censored && n > last.n && median.value > 2 * (curve?.stepsAt(n) ?? 0);
  if (!curve || last.n < SMALL || points.some(refutes)) {
    return { model: 'none', reason: 'these sizes do not decide the growth' };
  }
  return { ...curve, sizes: largerHalf(usable).map(({ n }) => n) };
}

/** All the sizes choose the model, and the larger half gives its figures. Undefined if they do not decide. */
function risingCurve(points: SizePoint[]): Curve | undefined {
  if (points.length < FEWEST_SIZES) return undefined;
  const [all, larger] = [points, largerHalf(points)].map(linesThrough);
  const [first, last] = [points[0], points[points.length - 1]];
  const beats = (line: Line, ...rivals: Line[]): boolean =>
    rivals.every((rival) => fitsBetter(line, rival, points.length));
  const hasDegree = (degree: number): boolean =>
    Math.abs(larger.power.slope - degree) + larger.power.margin <= DEGREE_TOLERANCE;

  if (hasDegree(0) && larger.straight.misfit > 1e-18) {
    return constant(Math.exp(larger.power.intercept + larger.power.slope * Math.log(last.n)), false);
  }
  if (last.median.value < SMALL) return undefined;
  if (larger.straight.misfit <= 1e-18) return linear(larger.straight, true);
  if (all.power.slope >= STEEP_DEGREE) {
    if (beats(all.power, all.exponential))
      return last.n >= 4 * first.n ? polynomial(larger.power) : undefined;
    return exponential(larger.exponential, beats(all.exponential, all.power) ? undefined : all.power.slope);
  }
  if (last.median.value < TELLING_RISE * first.median.value) return undefined;
  if (beats(all.exponential, all.power, all.straight)) return exponential(larger.exponential);
  if (hasDegree(1) || beats(all.straight, all.power, all.exponential)) return linear(larger.straight, false);
  const isPower = beats(all.power, all.exponential) && larger.power.slope > larger.power.margin;
  return isPower ? polynomial(larger.power) : undefined;
}

function largerHalf(points: SizePoint[]): SizePoint[] {
  return points.slice(-Math.max(PREFERRED_SIZES, Math.ceil(points.length / 2)));
}

/** Each model as a line. All three measure their errors relative to the medians, so their misfits compare. */
function linesThrough(points: SizePoint[]): Record<'straight' | 'power' | 'exponential', Line> {
  const sizes = points.map(({ n }) => n);
  const medians = points.map(({ median }) => median.value);
  const weights = medians.map((median) => median ** -2);
  return {
    straight: fitLine(sizes, medians, weights),
    power: fitLine(sizes.map(Math.log), medians.map(Math.log)),
    exponential: fitLine(sizes, medians.map(Math.log)),
  };
}

function constant(steps: number, exact: boolean): Curve {
  return { model: 'constant', steps, exact, stepsAt: () => steps };
}

function linear({ slope, intercept }: Line, exact: boolean): Curve {
  return { model: 'linear', slope, intercept, exact, stepsAt: (n) => slope * n + intercept };
}

function polynomial({ slope, margin, intercept }: Line): Curve {
  const stepsAt = (n: number): number => Math.exp(intercept) * n ** slope;
  return { model: 'polynomial', degree: slope, low: slope - margin, high: slope + margin, stepsAt };
}

function exponential({ slope, margin, intercept }: Line, rivalDegree?: number): Curve {
  const [low, base, high] = [slope - margin, slope, slope + margin].map(Math.exp);
  return {
    model: 'exponential',
    base,
    low,
    high,
    rivalDegree,
    stepsAt: (n) => Math.exp(intercept + slope * n),
  };
}

/** The fit in words, such as "base 1.181 (95% CI 1.180 to 1.183), n = 36 to 64". */
export function describeFit(fit: Model): string {
  if (fit.model === 'none') return fit.reason;
  // No-break spaces keep the range on one line of a legend.
  const range = `n = ${extent(fit.sizes).map(grouped).join(' to ')}`.replaceAll(' ', '\u00a0');
  if (fit.model === 'constant') {
    return `constant at ${fit.exact ? '' : 'about '}${decimal(fit.steps, fit.exact ? 15 : 2)}, ${range}`;
  }
  if (fit.model === 'linear') {
    const formula = fit.exact
      ? formulaOf(fit.slope, fit.intercept)
      : `about ${decimal(fit.slope, 2)} steps a vertex`;
    return `linear: ${formula}, ${range}`;
  }
  const estimate = (value: number, digits: number): string =>
    `${value.toFixed(digits)} (95% CI ${fit.low.toFixed(digits)} to ${fit.high.toFixed(digits)}), ${range}`;
  if (fit.model === 'polynomial') return `polynomial, degree ${estimate(fit.degree, 2).replace('-', '−')}`;
  const rival = fit.rivalDegree && `; these sizes do not rule out degree ${fit.rivalDegree.toFixed(1)}`;
  return `base ${estimate(fit.base, fit.high - fit.low < 0.002 ? 4 : 3)}${rival ?? ''}`;
}

/** As in "n/4 + 53" or "7n/6 − 5". A slope that is no simple fraction is written as a decimal. */
function formulaOf(slope: number, intercept: number): string {
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-7;
  const divisor = Array.from({ length: 48 }, (_, at) => at + 1).find((under) => isWhole(under * slope)) ?? 1;
  const factor = decimal(slope * divisor, 6);
  const term = `${factor === '1' ? '' : factor}n${divisor > 1 ? `/${divisor}` : ''}`;
  if (Math.abs(intercept) < 1e-4) return term;
  return `${term} ${intercept < 0 ? '−' : '+'} ${decimal(Math.abs(intercept), isWhole(intercept) ? 9 : 4)}`;
}
