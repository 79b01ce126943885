import type { Markish, SymbolImplementation } from '@observablehq/plot';
import {
  drawFigure,
  type LegendEntry,
  LOOKS,
  type Look,
  lineMark,
  logAxis,
  type Panel,
  type Plot,
  type Point,
  powerLabel,
  sizeAxis,
  symbolMark,
} from './canvas.ts';
import { describeFit, fittedSteps, type GrowthFit, growthFits } from './growth.ts';
import { extent } from './statistics.ts';
import type { Summary } from './summary.ts';

/** Deligkas, Mertzios, Spirakis and Zamaraev claim this base for their own search tree, and for nothing else. */
const PAPER_BASE = 1.23103;
const BOUND_LINE: Look = { colour: '#999999', dash: 'none' };
/** At a single size there is no line to draw. */
const BOUND_POINT: Look = { colour: '#999999', symbol: 'wye' };
const CENSORED_LOOK: Look = { colour: '#555555', symbol: 'circle', hollow: true };
const BAR_END: SymbolImplementation = {
  draw(path: CanvasPath) {
    path.moveTo(-5, 0);
    path.lineTo(5, 0);
  },
};
/** How far above the data the axis may reach in order to show the bound. */
const BOUND_HEADROOM = 1000;

/** Median steps against n, with quartiles and fits, as a standalone SVG. Undefined if no run counted steps. */
export function growthFigure(summary: Summary): Promise<string | undefined> {
  return drawFigure('Growth of steps with n', growthFits(summary), (fit) => fit.series.source, growthPanel);
}

function growthPanel(plot: Plot, fits: GrowthFit[]): Panel {
  const points = fits.flatMap((fit) => fit.points);
  const values = points.flatMap(({ lower, median, upper }) => [lower.value, median.value, upper.value]);
  const [least, most] = extent(values.map((value) => Math.max(value, 1)));
  const boundedSizes = fits
    .filter(({ series }) => series.task === 'tree' || series.method === 'paper')
    .flatMap((fit) => fit.points.map(({ n }) => n));
  const bounds = boundedSizes.map((n) => PAPER_BASE ** n).filter((bound) => bound <= BOUND_HEADROOM * most);
  const y = logAxis('median steps, with quartiles', extent([least, most, ...bounds]));
  const ceiling = y.domain[1];
  // A log scale has no zero, so zero gets a tick of its own below 1.
  const zero = 1 / Math.max(2.5, ceiling ** 0.1);
  if (values.some((value) => value < 1)) {
    y.domain[0] = zero;
    y.ticks.unshift(zero);
    y.tickFormat = (tick: number) => (tick === zero ? '0' : powerLabel(tick));
  }
  const floor = y.domain[0];
  const inFrame = ([, steps]: Point): boolean => steps >= floor && steps <= ceiling;
  const nudged = (at: number): Look => ({ ...LOOKS[at], dx: 4 * (at - (fits.length - 1) / 2) });
  const marks = fits.flatMap((fit, at) => seriesMarks(plot, fit, nudged(at), floor, inFrame));
  const legend: LegendEntry[] = fits.map((fit, at) => ({
    look: fit.model === 'none' ? { ...LOOKS[at], dash: undefined } : LOOKS[at],
    name: fit.series.name,
    note: describeFit(fit),
  }));
  if (boundedSizes.length > 0) {
    const [from, to] = extent(boundedSizes);
    const bound = sample([from, to], (n) => PAPER_BASE ** n).filter(inFrame);
    const look = from < to ? BOUND_LINE : BOUND_POINT;
    const offChart = bound.length === 0 ? ' (off the chart)' : '';
    marks.unshift(lineMark(plot, bound, look), symbolMark(plot, bound.slice(0, 1), look));
    legend.push({ look, name: `${PAPER_BASE}ⁿ, the paper’s bound for its own tree${offChart}` });
  }
  if (points.some((point) => point.anyCensored)) {
    legend.push({
      look: CENSORED_LOOK,
      name: 'hollow: some runs were cut off (censored)',
      note: 'arrow: only a lower bound; a censored median is not fitted',
    });
  }
  return { x: sizeAxis(points.map(({ n }) => n)), y, marks, legend };
}

function seriesMarks(
  plot: Plot,
  fit: GrowthFit,
  look: Look,
  floor: number,
  inFrame: (point: Point) => boolean,
): Markish[] {
  const { points } = fit;
  const at = (n: number, steps: number): Point => [n, Math.max(steps, floor)];
  const medians = (hollow: boolean): Point[] =>
    points.filter((point) => point.anyCensored === hollow).map(({ n, median }) => at(n, median.value));
  const lowerBounds = points.filter(({ upper }) => upper.censored).map(({ n, upper }) => at(n, upper.value));
  const barEnds = points
    .filter(({ lower, upper }) => lower.value < upper.value)
    .flatMap(({ n, lower, upper }) => [at(n, lower.value), at(n, upper.value)]);
  const curve = fit.model === 'none' ? [] : sample(extent(fit.sizes), (n) => fittedSteps(fit, n));
  const stroke = { stroke: look.colour, strokeWidth: 1.2, dx: look.dx };
  return [
    plot.ruleX(points, {
      x: ({ n }) => n,
      y1: ({ lower }) => Math.max(lower.value, floor),
      y2: ({ upper }) => Math.max(upper.value, floor),
      ...stroke,
    }),
    plot.dot(barEnds, { symbol: BAR_END, ...stroke }),
    plot.vector(lowerBounds, { length: 14, anchor: 'start', ...stroke }),
    lineMark(plot, curve.filter(inFrame), look),
    symbolMark(plot, medians(false), look),
    symbolMark(plot, medians(true), { ...look, hollow: true }),
  ];
}

/** Points along a curve, spaced by ratio so that it is smooth on either kind of axis. */
function sample([from, to]: [number, number], curve: (n: number) => number): Point[] {
  const pieces = 100;
  return Array.from({ length: pieces + 1 }, (_, at) => {
    const n = from * (to / from) ** (at / pieces);
    return [n, curve(n)];
  });
}
