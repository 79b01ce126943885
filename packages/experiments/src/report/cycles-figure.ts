/** The number of Hamiltonian cycles against n or an option. */
import type { CountFigures } from '../census/count-summary.ts';
import { type Figure, sweepPanels } from './canvas.ts';
import { mediansPanel } from './medians.ts';
import type { Quantile } from './statistics.ts';
import type { SizePoint, Summary } from './summary.ts';
import { sweepsOf } from './sweeps.ts';

/** An axis must end at a power of ten that is still a number. */
const MOST_PLOTTED = 1e300;

export const cyclesFigure: Figure<Summary> = {
  name: 'cycles',
  heading: 'Counts',
  caption: `Symbols are the median counts, and bars join the quartiles. Graphs that are undecided count as 0, and those that reached
a limit as the largest count that is known, so either may make a figure a lower bound.`,
  panels: ({ histograms }) =>
    (['cycle', 'path'] as const).flatMap((noun) => {
      const own = histograms
        .all()
        .filter((one) => one.noun === noun && one.place.n > 0 && one.histogram.length > 0);
      const lines = sweepsOf(own.map((one) => [one.place, one]))
        .map((sweep) => ({
          ...sweep,
          points: sweep.points
            .map(([x, figures]) => pointOf(x, figures))
            .filter(({ upper }) => upper.value < MOST_PLOTTED),
        }))
        .filter(({ points }) => points.length > 1 && points.some(({ upper }) => upper.value > 0));
      return sweepPanels(lines).map((group) =>
        mediansPanel(group, `Hamiltonian ${noun}s`, `median ${noun}s, with quartiles`),
      );
    }),
};

function pointOf(n: number, { graphs, undecided, stopped = 0, histogram }: CountFigures): SizePoint {
  /** The count of the graph with this rank, from 0. */
  function ranked(rank: number): number {
    let passed = undecided;
    if (rank < passed) return 0;
    for (const [cycles, having] of histogram) {
      passed += having;
      if (rank < passed) return Number(cycles);
    }
    return Number(histogram[histogram.length - 1][0]);
  }
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((share): Quantile => {
    const [below, above] = [Math.ceil(share * graphs) - 1, Math.floor(share * graphs)];
    return {
      value: (ranked(below) + ranked(above)) / 2,
      censored: undecided > 0 || above >= graphs - stopped,
    };
  });
  return { n, lower, median, upper, anyCensored: undecided + stopped > 0 };
}
