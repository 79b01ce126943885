/** How the median steps of a series grow with n. */
import { extent, fitLine, type Line, type Quartiles } from './statistics.ts';
import type { Series, Summary } from './summary.ts';

const FEWEST_SIZES = 3;
/** Small sizes bend the curve, so a fit takes the larger half of the sizes, but this many if there are so many. */
const PREFERRED_SIZES = 4;
const LOW_DEGREE = 4;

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
  /** With `rivalDegree`, the sizes are too close together to rule out that power of n. */
  | ({ readonly model: 'exponential'; readonly base: number; readonly rivalDegree?: number } & Fitted)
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
  const power = powerLine(usable);
  const exponential = exponentialLine(usable);
  if (isPolynomial(power, exponential, usable[usable.length - 1].n / usable[0].n)) {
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
  const rivalled = power.slope < (power.misfit < exponential.misfit ? LOW_DEGREE : LOW_DEGREE / 2);
  return {
    model: 'exponential',
    base,
    low,
    high,
    intercept,
    sizes,
    rivalDegree: rivalled ? power.slope : undefined,
  };
}

/**
 * A power of n must fit clearly better. Over a narrow range a steep power mimics an exponential, so there it
 * must also have a low degree. Noisy counts that hardly grow fit neither, and are no evidence of an exponential.
 */
function isPolynomial(power: Line, exponential: Line, sizeRatio: number): boolean {
  const lowDegree = power.slope < LOW_DEGREE;
  if (2 * power.misfit < exponential.misfit) return lowDegree || sizeRatio >= 4;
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
  const [from, to] = extent(fit.sizes).map((n) => n.toLocaleString('en'));
  const estimate = (value: number, digits: number): string => {
    const [middle, low, high] = [value, fit.low, fit.high].map((figure) =>
      figure.toFixed(digits).replace('-', '−'),
    );
    return `${middle} (95% CI ${low} to ${high}), n = ${from} to ${to}`;
  };
  if (fit.model === 'polynomial') return `polynomial, degree ${estimate(fit.degree, 2)}`;
  const rival =
    fit.rivalDegree === undefined
      ? ''
      : `; these sizes do not rule out a polynomial of degree ${fit.rivalDegree.toFixed(1)}`;
  return `base ${estimate(fit.base, fit.high - fit.low < 0.002 ? 4 : 3)}${rival}`;
}
