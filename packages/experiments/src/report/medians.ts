/** Medians with their quartiles, as the figures of steps, times and counts all draw them. */
import type { Markish, SymbolImplementation } from '@observablehq/plot';
import { type Axis, logAxis, variableAxis } from './axes.ts';
import {
  type LegendEntry,
  LOOKS,
  type Look,
  lineMark,
  namesOf,
  nudgedLook,
  type Panel,
  type Plot,
  type Point,
  symbolMark,
} from './canvas.ts';
import { extent } from './statistics.ts';
import type { SizePoint } from './summary.ts';
import type { Sweep } from './sweeps.ts';

/** A sweep whose points have the value of its variable as their `n`. */
export interface Medians extends Omit<Sweep<unknown>, 'points'> {
  readonly points: SizePoint[];
}

export const CENSORED_ENTRY: LegendEntry = {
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

/** Lines that join the medians, on a log scale. Values are whole numbers, and `perUnit` of them make the axis's unit. */
export function mediansPanel(group: Medians[], subject: string, label: string, perUnit = 1): Panel {
  const points = group.flatMap((line) => line.points);
  const { variable } = group[0];
  const y = valueAxis(label, valuesOf(points), perUnit);
  const height = (value: number): number => Math.max(value / perUnit, y.domain[0]);
  const { title, names } = namesOf(`${subject} against ${variable}`, group);
  const legend: LegendEntry[] = names.map((name, at) => ({ look: LOOKS[at], name }));
  if (points.some((point) => point.anyCensored)) legend.push(CENSORED_ENTRY);
  return {
    title,
    x: variableAxis(
      variable,
      points.map(({ n }) => n),
    ),
    y,
    marks: (plot) =>
      group.map(({ points: own }, at) => {
        const line = own.map(({ n, median }): Point => [n, height(median.value)]);
        return quartileMarks(plot, own, line, nudgedLook(at, group.length), height);
      }),
    legend,
  };
}

/** A log scale for whole numbers, with a place for zero if one needs it. */
export function valueAxis(label: string, values: number[], perUnit = 1): Axis {
  const range = extent(values.map((value) => Math.max(value, 1) / perUnit));
  return logAxis(
    label,
    range,
    values.some((value) => value < 1),
  );
}

export function valuesOf(points: SizePoint[]): number[] {
  return points.flatMap(({ lower, median, upper }) => [lower.value, median.value, upper.value]);
}

/** One series: its line, and a median with a bar at each size. `height` turns a value into a place on the axis. */
export function quartileMarks(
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
