/** The figures of steps and of time against n or an option. */
import type { Markish } from '@observablehq/plot';
import { variableAxis } from './axes.ts';
import {
  type Figure,
  intoPanels,
  type LegendEntry,
  LOOKS,
  lineMark,
  namesOf,
  nudgedLook,
  type Panel,
  type Plot,
  type Point,
  sweepPanels,
  symbolMark,
} from './canvas.ts';
import { describeFit, type GrowthFit, growthFits } from './growth.ts';
import { CENSORED_ENTRY, type Medians, mediansPanel, quartileMarks, valueAxis, valuesOf } from './medians.ts';
import { BOUND_HEADROOM, BOUND_LINE, BOUND_NAME, BOUND_POINT, PAPER_BASE } from './paper-bound.ts';
import { extent } from './statistics.ts';
import { pointsOf, type Series, type Summary, timeName } from './summary.ts';

const STEPS_LABEL = 'median steps, with quartiles';

export const growthFigure: Figure<Summary> = {
  name: 'growth',
  heading: 'Steps',
  caption: `Steps are branchings, rotations and table states; for a run over all starts, those of the worst start, and
for a hunt, those of its find. Symbols are medians, bars join the quartiles, and series are set slightly apart sideways. Runs that were cut off are
right-censored: quantiles are Kaplan–Meier estimates, and one that too few runs finished to place is a lower bound.
A line is a least-squares fit to the uncensored medians of the larger half of the sizes, and of at least four where
there are four. It is drawn only where the medians tell constant, linear, polynomial and exponential growth apart.
Its interval is Student’s t on the residuals, so it says nothing of larger sizes.`,
  panels(summary) {
    const { bySize, byOption } = linesOf(summary, 'steps');
    const fits = growthFits(summary).filter(({ series }) => bySize.has(series));
    return [
      ...sweepPanels(byOption).map((group) => mediansPanel(group, 'Steps', STEPS_LABEL)),
      ...intoPanels(fits, ({ series }) => series.source).map(growthPanel),
    ];
  },
};

export const timeFigure: Figure<Summary> = {
  name: 'time',
  heading: 'Time',
  caption: `The time of a run, summed over its threads, without reading or generating the graph. CPU time leaves out the
time that a thread waited for a core, and search time leaves out verifying the answer. Medians, quartiles and censoring are as for steps, but the
lines only join the medians. A thread’s first runs also pay for compiling the code.`,
  panels(summary) {
    const { bySize, byOption } = linesOf(summary, 'micros');
    const measure = timeName(summary.series());
    return sweepPanels([...byOption, ...bySize.values()]).map((group) => {
      const [, most] = extent(valuesOf(group.flatMap(({ points }) => points)));
      const [unit, microsEach] = most > 1e7 ? ['s', 1e6] : ['ms', 1e3];
      return mediansPanel(group, 'Time', `median ${measure} (${unit})`, microsEach);
    });
  },
};

/** The lines that are not all zeros. A series that is drawn against an option needs three sizes to be drawn against n too. */
function linesOf(
  summary: Summary,
  measure: 'steps' | 'micros',
): { bySize: Map<Series, Medians>; byOption: Medians[] } {
  const saysAnything = ({ points }: Medians): boolean => points.some(({ upper }) => upper.value > 0);
  const sweeps = summary.sweeps().filter(({ variable }) => variable !== 'n');
  const swept = new Set(sweeps.flatMap(({ points }) => points.map(([, cell]) => cell)));
  const bySize = new Map<Series, Medians>();
  for (const series of summary.series()) {
    const { source, question } = series;
    const line = { source, question, variable: 'n', points: series.points(measure) };
    const isSwept = series.cells().some(([, cell]) => swept.has(cell));
    if (saysAnything(line) && (!isSwept || line.points.length >= 3)) bySize.set(series, line);
  }
  const byOption = sweeps.map((sweep) => ({ ...sweep, points: pointsOf(sweep.points, measure) }));
  return { bySize, byOption: byOption.filter(saysAnything) };
}

function growthPanel(fits: GrowthFit[]): Panel {
  const points = fits.flatMap((fit) => fit.points);
  const values = valuesOf(points);
  const [, most] = extent([1, ...values]);
  const boundedSizes = fits
    .filter(({ series }) => series.task === 'tree' || series.method === 'paper')
    .flatMap((fit) => fit.points.map(({ n }) => n));
  const bounds = boundedSizes.map((n) => PAPER_BASE ** n).filter((bound) => bound <= BOUND_HEADROOM * most);
  const y = valueAxis(STEPS_LABEL, [...values, ...bounds]);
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
  return {
    title,
    x: variableAxis(
      'n',
      points.map(({ n }) => n),
    ),
    y,
    marks,
    legend,
  };
}

/** Points along a curve, spaced by ratio so that it is smooth on either kind of axis. */
function sample([from, to]: [number, number], curve: (n: number) => number): Point[] {
  const pieces = 100;
  return Array.from({ length: pieces + 1 }, (_, at) => {
    const n = from * (to / from) ** (at / pieces);
    return [n, curve(n)];
  });
}
