/** The figures about methods: a cactus plot, and how often `paper` needs its fallback. */
import { grouped } from '@blue-branch/graph';
import { QUESTION_NAMES } from '@blue-branch/search';
import { countAxis, logAxis, variableAxis } from './axes.ts';
import {
  type Figure,
  intoPanels,
  LOOKS,
  lineMark,
  namesOf,
  type Panel,
  type Point,
  symbolMark,
} from './canvas.ts';
import { extent } from './statistics.ts';
import { type Series, type Summary, timeName } from './summary.ts';
import { compareNames } from './sweeps.ts';

export const cactusFigure: Figure<Summary> = {
  name: 'cactus',
  heading: 'Methods',
  caption: `The runs of each method, from quickest to slowest, over all families and files: lower and further right is
better. A run that did not finish is never counted as solved. Times are summed over threads, and shown to within 1%.`,
  panels: (summary) => QUESTION_NAMES.flatMap((task) => cactusPanels(summary, task)),
};

export const fallbackFigure: Figure<Summary> = {
  name: 'fallback',
  heading: 'Fallback rate',
  caption: `The share of runs in which the published algorithm ended without a second cycle, so that the complete search
took over. Runs that were cut off before this was known are left out.`,
  panels(summary) {
    const needy = summary
      .series()
      .filter((series) => fallbackRates(series).some(([, percent]) => percent > 0));
    return intoPanels(needy, ({ source }) => source).map(fallbackPanel);
  },
};

/** For each method of one question, the time within which each number of runs was solved. */
function cactusPanels(summary: Summary, task: string): Panel[] {
  const methods = [...summary.methodTimes]
    .filter(([, times]) => times.task === task)
    .map(([name, times]) => ({ name, runs: times.runs, curve: times.curve() }))
    .sort((first, second) => compareNames(first.name, second.name));
  const times = methods.flatMap(({ curve }) => curve.map(({ ms }) => ms));
  if (times.length === 0) return [];
  const measure = timeName(summary.series().filter((series) => series.task === task));
  return intoPanels(methods, ({ name }) => name).map((group) => ({
    title: `Runs solved within a time: ${task}`,
    x: countAxis('runs solved', [0, extent(methods.map(({ runs }) => runs))[1]]),
    y: logAxis(`${measure} per run (ms)`, extent(times)),
    marks: (plot) =>
      group.flatMap(({ curve }, at) => {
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
  }));
}

/** The percentage of runs at each size in which the published algorithm found nothing. */
function fallbackRates(series: Series): Point[] {
  return series
    .cells()
    .filter(([n, cell]) => n > 0 && cell.decided > 0)
    .map(([n, cell]) => [n, (100 * cell.fallbacks) / cell.decided]);
}

function fallbackPanel(group: Series[]): Panel {
  const rates = group.map(fallbackRates);
  const highest = extent(rates.flat().map(([, percent]) => percent))[1];
  const { title, names } = namesOf('Fallback rate of the published algorithm', group);
  return {
    title,
    x: variableAxis(
      'n',
      rates.flat().map(([n]) => n),
    ),
    y: {
      label: 'runs that needed the fallback (%)',
      domain: [0, Math.min(100, 1.2 * highest)],
      ticks: 5,
      text: String,
    },
    marks: (plot) =>
      rates.map((points, at) => [lineMark(plot, points, LOOKS[at]), symbolMark(plot, points, LOOKS[at])]),
    legend: group.map((series, at) => {
      const total = (field: 'fallbacks' | 'decided'): number =>
        series.cells().reduce((sum, [, cell]) => sum + cell[field], 0);
      const note = `${outOf(total('fallbacks'), total('decided'))} runs needed the fallback`;
      return { look: LOOKS[at], name: names[at], note };
    }),
  };
}

function outOf(part: number, whole: number): string {
  return `${grouped(part)} of ${grouped(whole)}`;
}
