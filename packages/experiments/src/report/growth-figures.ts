/** The figures of steps and of time against n. */
import type { Markish, SymbolImplementation } from '@observablehq/plot';
import { logAxis, sizeAxis } from './axes.ts';
import {
  type Figure,
  intoPanels,
  type LegendEntry,
  LOOKS,
  type Look,
  lineMark,
  namesOf,
  type Panel,
  type Plot,
  type Point,
  symbolMark,
} from './canvas.ts';
import { describeFit, type GrowthFit, growthFits } from './growth.ts';
import { BOUND_HEADROOM, BOUND_LINE, BOUND_NAME, BOUND_POINT, PAPER_BASE } from './paper-bound.ts';
import { extent } from './statistics.ts';
import { type Series, type SizePoint, timeName } from './summary.ts';

const CENSORED_ENTRY: LegendEntry = {
  look: { colour: '#555555', symbol: 'circle', hollow: true },
  name: 'hollow: some runs were cut off',
  note: 'arrow: only a lower bound',
};
const BAR_END: SymbolImplementation = {
  draw(path: CanvasPath) {
    path.moveTo(-4, 0);
    path.lineTo(4, 0);
  },
};

export const growthFigure: Figure = {
  name: 'growth',
  heading: 'Steps',
  caption: `Steps are branchings, rotations and table states; for a run over all starts, those of the worst start, and
for a hunt, those of its find. Symbols are medians, bars join the quartiles, and series are set slightly apart sideways. Runs that were cut off are
right-censored: quantiles are Kaplan–Meier estimates, and one that too few runs finished to place is a lower bound.
A line is a least-squares fit to the uncensored medians of the larger half of the sizes, and of at least four where
there are four. It is drawn only where the medians tell constant, linear, polynomial and exponential growth apart.
Its interval is Student’s t on the residuals, so it says nothing of larger sizes.`,
  panels: (summary) => intoPanels(growthFits(summary), ({ series }) => series.source).map(growthPanel),
};

export const timeFigure: Figure = {
  name: 'time',
  heading: 'Time',
  caption: `The time of a run, summed over its threads, without reading or generating the graph. CPU time leaves out the
time that a thread waited for a core, and search time leaves out verifying the answer. Medians, quartiles and censoring are as for steps, but the
lines only join the medians. A thread’s first runs also pay for compiling the code.`,
  panels(summary) {
    const timed = summary.series().filter((series) => series.points('micros').length > 0);
    return intoPanels(timed, ({ source }) => source).map(timePanel);
  },
};

function growthPanel(fits: GrowthFit[]): Panel {
  const points = fits.flatMap((fit) => fit.points);
  const values = valuesOf(points);
  const [least, most] = extent(values.map((value) => Math.max(value, 1)));
  const boundedSizes = fits
    .filter(({ series }) => series.task === 'tree' || series.method === 'paper')
    .flatMap((fit) => fit.points.map(({ n }) => n));
  const bounds = boundedSizes.map((n) => PAPER_BASE ** n).filter((bound) => bound <= BOUND_HEADROOM * most);
  const withZero = values.some((value) => value < 1);
  const y = logAxis('median steps, with quartiles', extent([least, most, ...bounds]), withZero);
  const [floor, ceiling] = y.domain;
  const height = (steps: number): number => Math.max(steps, floor);
  const curve = (sizes: number[], stepsAt: (n: number) => number): Point[] =>
    sample(extent(sizes), (n) => height(stepsAt(n))).filter(([, steps]) => steps <= ceiling);

  const { title, names } = namesOf(
    'Steps against n',
    fits.map(({ series }) => series),
  );
  const legend: LegendEntry[] = fits.map((fit, at) => ({
    look: fit.model === 'none' ? { ...LOOKS[at], dash: undefined } : LOOKS[at],
    name: names[at],
    note: describeFit(fit),
  }));
  const bound = bounds.length > 0 ? curve(boundedSizes, (n) => PAPER_BASE ** n) : [];
  const boundLook = new Set(boundedSizes).size > 1 ? BOUND_LINE : BOUND_POINT;
  if (boundedSizes.length > 0) {
    const note = bound.length === 0 ? 'off the chart' : undefined;
    legend.push({ look: boundLook, name: BOUND_NAME, note });
  }
  if (points.some((point) => point.anyCensored)) legend.push(CENSORED_ENTRY);
  const marks = (plot: Plot): Markish[] => [
    lineMark(plot, bound, boundLook),
    symbolMark(plot, bound.slice(0, 1), boundLook),
    fits.map((fit, at) => {
      const line = fit.model === 'none' ? [] : curve(fit.sizes, fit.stepsAt);
      return quartileMarks(plot, fit.points, line, nudgedLook(at, fits.length), height);
    }),
  ];
  return { title, x: sizeAxis(points.map(({ n }) => n)), y, marks, legend };
}

function timePanel(group: Series[]): Panel {
  const pointsOf = group.map((series) => series.points('micros'));
  const points = pointsOf.flat();
  const micros = extent(valuesOf(points));
  const [unit, microsEach] = micros[1] > 1e7 ? ['s', 1e6] : ['ms', 1e3];
  const height = (value: number): number => Math.max(value, 1) / microsEach;
  const { title, names } = namesOf('Time against n', group);
  const legend: LegendEntry[] = names.map((name, at) => ({ look: LOOKS[at], name }));
  if (points.some((point) => point.anyCensored)) legend.push(CENSORED_ENTRY);
  return {
    title,
    x: sizeAxis(points.map(({ n }) => n)),
    y: logAxis(`median ${timeName(group)} (${unit})`, extent(micros.map(height))),
    marks: (plot) =>
      pointsOf.map((own, at) => {
        const line = own.map(({ n, median }): Point => [n, height(median.value)]);
        return quartileMarks(plot, own, line, nudgedLook(at, group.length), height);
      }),
    legend,
  };
}

function valuesOf(points: SizePoint[]): number[] {
  return points.flatMap(({ lower, median, upper }) => [lower.value, median.value, upper.value]);
}

function nudgedLook(at: number, series: number): Look {
  return { ...LOOKS[at], dx: 3 * (at - (series - 1) / 2) };
}

/** One series: its line, and a median with a bar at each size. `height` turns a value into a place on the axis. */
function quartileMarks(
  plot: Plot,
  points: SizePoint[],
  line: Point[],
  look: Look,
  height: (value: number) => number,
): Markish[] {
  const at = (n: number, value: number): Point => [n, height(value)];
  const medians = (hollow: boolean): Point[] =>
    points.filter((point) => point.anyCensored === hollow).map(({ n, median }) => at(n, median.value));
  const lowerBounds = points.filter(({ upper }) => upper.censored).map(({ n, upper }) => at(n, upper.value));
  const barEnds = points
    .filter(({ lower, upper }) => lower.value < upper.value)
    .flatMap(({ n, lower, upper }) => [at(n, lower.value), at(n, upper.value)]);
  const stroke = { stroke: look.colour, strokeWidth: 1.2, dx: look.dx };
  return [
    plot.ruleX(points, {
      x: ({ n }) => n,
      y1: ({ lower }) => height(lower.value),
      y2: ({ upper }) => height(upper.value),
      ...stroke,
    }),
    plot.dot(barEnds, { symbol: BAR_END, ...stroke }),
    plot.vector(lowerBounds, { length: 13, anchor: 'start', ...stroke }),
    lineMark(plot, line, look),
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
