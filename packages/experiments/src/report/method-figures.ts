/** The figures about `solve`: a cactus plot of its methods, and how often `paper` needs its fallback. */
import {
  countAxis,
  drawFigure,
  LOOKS,
  lineMark,
  logAxis,
  type Point,
  sizeAxis,
  symbolMark,
} from './canvas.ts';
import { extent } from './statistics.ts';
import { compareNames, type Summary } from './summary.ts';

/** For each method, the time within which each number of runs was solved. */
export async function cactusFigure(summary: Summary): Promise<string | undefined> {
  const methods = [...summary.solveTimes]
    .map(([name, times]) => ({ name, runs: times.runs, curve: times.curve() }))
    .sort((first, second) => compareNames(first.name, second.name));
  const times = methods.flatMap(({ curve }) => curve.map(({ ms }) => ms));
  if (times.length === 0) return undefined;
  const x = countAxis('runs solved', [0, extent(methods.map(({ runs }) => runs))[1]]);
  const y = logAxis('search time per run (ms)', extent(times));
  return drawFigure(
    'Runs solved within a time, by method',
    methods,
    ({ name }) => name,
    (plot, group) => ({
      x,
      y,
      marks: group.flatMap(({ curve }, at) => {
        const stairs = curve.flatMap(({ ms, solved }, step): Point[] => [
          [(curve[step - 1]?.solved ?? 0) + 1, ms],
          [solved, ms],
        ]);
        const stride = Math.ceil(stairs.length / 8);
        const marked = stairs.filter((_, step) => (stairs.length - 1 - step) % stride === 0);
        return [lineMark(plot, stairs, LOOKS[at]), symbolMark(plot, marked, LOOKS[at])];
      }),
      legend: group.map(({ name, runs, curve }, at) => ({
        look: LOOKS[at],
        name: `${name}: ${outOf(curve.at(-1)?.solved ?? 0, runs)} solved`,
      })),
    }),
  );
}

/** For each series of `paper`, the share of runs at each size in which the published algorithm found nothing. */
export function fallbackFigure(summary: Summary): Promise<string | undefined> {
  const rates = summary.series().flatMap((series) => {
    const cells = series.cells().filter(([n, cell]) => n > 0 && cell.decided > 0);
    const total = (field: 'fallbacks' | 'decided'): number =>
      cells.reduce((sum, [, cell]) => sum + cell[field], 0);
    const points = cells.map(([n, cell]): Point => [n, (100 * cell.fallbacks) / cell.decided]);
    const note = `${outOf(total('fallbacks'), total('decided'))} runs needed the fallback`;
    return points.length > 0 ? [{ series, points, note }] : [];
  });
  return drawFigure(
    'Fallback rate of the published algorithm',
    rates,
    ({ series }) => series.source,
    (plot, group) => {
      const all = group.flatMap(({ points }) => points);
      const highest = extent(all.map(([, percent]) => percent))[1];
      return {
        x: sizeAxis(all.map(([n]) => n)),
        y: {
          label: 'runs that needed the fallback (%)',
          domain: [0, highest || 1],
          nice: true,
          ticks: 6,
        },
        marks: group.flatMap(({ points }, at) => [
          lineMark(plot, points, LOOKS[at]),
          symbolMark(plot, points, LOOKS[at]),
        ]),
        legend: group.map(({ series, note }, at) => ({ look: LOOKS[at], name: series.name, note })),
      };
    },
  );
}

function outOf(part: number, whole: number): string {
  return `${part.toLocaleString('en')} of ${whole.toLocaleString('en')}`;
}
