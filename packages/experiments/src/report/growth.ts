/** How the median steps of a series grow with n. */
import { fitLine, type Line, type Quartiles } from './statistics.ts';
import type { Series, Summary } from './summary.ts';

const FEWEST_SIZES = 3;
/** Small sizes bend the curve, so a fit takes the larger half of the sizes, but this many if there are so many. */
const PREFERRED_SIZES = 4;

export interface GrowthPoint extends Quartiles {
  readonly n: number;
  /** Whether any run of this size was cut off. */
  readonly anyCensored: boolean;
}

interface Fitted {
  /** The 95% confidence interval of the base or the degree. */
  readonly low: number;
  readonly high: number;
  /** The natural logarithm of the constant factor. */
  readonly intercept: number;
  /** The sizes that were fitted, ascending. */
  readonly sizes: number[];
}

type Model =
  | ({ readonly model: 'exponential'; readonly base: number } & Fitted)
  | ({ readonly model: 'polynomial'; readonly degree: number } & Fitted)
  | { readonly model: 'none'; readonly reason: string };

export type GrowthFit = Model & { readonly series: Series; readonly points: GrowthPoint[] };

/** The quartiles at each size and the fitted growth, for each series that counts steps. */
export function growthFits(summary: Summary): GrowthFit[] {
  return summary.series().flatMap((series) => {
    const points = series.cells().flatMap(([n, { steps, statuses }]) => {
      const quartiles = n > 0 && steps.quartiles();
      return quartiles
        ? [{ n, ...quartiles, anyCensored: Boolean(statuses.timeout ?? statuses.cancelled) }]
        : [];
    });
    return points.length > 0 ? [{ series, points, ...fitModel(points) }] : [];
  });
}

function fitModel(points: GrowthPoint[]): Model {
  const known = points.filter(({ median }) => !median.censored);
  const usable = known.filter(({ median }) => median.value > 0);
  if (usable.length < FEWEST_SIZES) {
    const wanting = known.length < FEWEST_SIZES ? 'where most runs finished' : 'with a median above 0';
    const sizes = points.length < FEWEST_SIZES ? 'sizes' : `sizes ${wanting}`;
    return { model: 'none', reason: `needs ${FEWEST_SIZES} ${sizes}` };
  }
  const larger = usable.slice(-Math.max(PREFERRED_SIZES, Math.ceil(usable.length / 2)));
  const sizes = larger.map(({ n }) => n);
  if (isPolynomial(usable)) {
    const { slope, margin, intercept } = powerLine(larger);
    return {
      model: 'polynomial',
      degree: slope,
      low: slope - margin,
      high: slope + margin,
      intercept,
      sizes,
    };
  }
  const { slope, margin, intercept } = exponentialLine(larger);
  const [low, base, high] = [slope - margin, slope, slope + margin].map(Math.exp);
  return { model: 'exponential', base, low, high, intercept, sizes };
}

/**
 * A power of n must fit clearly better. Over a narrow range a steep power mimics an exponential, so there it
 * must also have a low degree. Noisy counts that hardly grow fit neither, and are no evidence of an exponential.
 */
function isPolynomial(points: GrowthPoint[]): boolean {
  const power = powerLine(points);
  const exponential = exponentialLine(points);
  const lowDegree = power.slope < 4;
  const wideRange = points[points.length - 1].n >= 4 * points[0].n;
  if (2 * power.misfit < exponential.misfit) return lowDegree || wideRange;
  return lowDegree && Math.exp(exponential.slope) < 1.01;
}

const logMedians = (points: GrowthPoint[]): number[] => points.map(({ median }) => Math.log(median.value));

function exponentialLine(points: GrowthPoint[]): Line {
  return fitLine(
    points.map(({ n }) => n),
    logMedians(points),
  );
}

function powerLine(points: GrowthPoint[]): Line {
  return fitLine(
    points.map(({ n }) => Math.log(n)),
    logMedians(points),
  );
}

/** The fitted curve at n. */
export function fittedSteps(fit: Exclude<Model, { model: 'none' }>, n: number): number {
  return Math.exp(
    fit.intercept + (fit.model === 'exponential' ? n * Math.log(fit.base) : fit.degree * Math.log(n)),
  );
}

/** The fit in words, such as "base 1.181 (95% CI 1.180 to 1.183), n = 36 to 64". */
export function describeFit(fit: Model): string {
  if (fit.model === 'none') return `no fit: ${fit.reason}`;
  const fixed = (value: number): string =>
    value.toFixed(fit.model === 'exponential' ? 3 : 2).replace('-', '−');
  const estimate =
    fit.model === 'exponential' ? `base ${fixed(fit.base)}` : `polynomial, degree ${fixed(fit.degree)}`;
  const [from, to] = [fit.sizes[0], fit.sizes[fit.sizes.length - 1]].map((n) => n.toLocaleString('en'));
  return `${estimate} (95% CI ${fixed(fit.low)} to ${fixed(fit.high)}), n = ${from} to ${to}`;
}
