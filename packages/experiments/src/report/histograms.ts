/** How many graphs have each number of Hamiltonian cycles, and which graphs are at the two ends. */
import { counted, grouped } from '@blue-branch/graph';
import type { Total } from '@blue-branch/search';
import {
  type CountFigures,
  CountTally,
  countIn,
  type ExtremeGraphs,
  isCountSummary,
} from '../census/count-summary.ts';
import { type AnyRecord, isAboutPaths } from '../record.ts';
import { repeatCommand } from '../repeat-command.ts';
import { countAxis, logAxis } from './axes.ts';
import { type Figure, LOOKS, type Panel } from './canvas.ts';
import { escapeMarkup } from './markup.ts';
import { extent } from './statistics.ts';
import { compareNames, entry, type Place } from './sweeps.ts';

const MOST_BARS = 80;
/** Counts above this are drawn by their logarithms. */
const MOST_LINEAR = 1_000_000;

interface Heading {
  readonly name: string;
  readonly place: Place;
  /** What was counted. */
  readonly noun: 'cycle' | 'path';
}

type Histogram = Heading & CountFigures;

/** One for each summary, and one for the single counts of each series at each size. */
export class Histograms {
  readonly #tallies = new Map<string, Heading & { tally: CountTally }>();
  readonly #summaries: Histogram[] = [];

  add(record: AnyRecord, place: Place, name: string): void {
    const noun: Heading['noun'] = isAboutPaths(record) ? 'path' : 'cycle';
    if (isCountSummary(record)) {
      const cut = record.status === 'cancelled' ? ', cancelled before the end of its input' : '';
      this.#summaries.push({ ...record, name: name + cut, place, noun });
      return;
    }
    const { tally } = entry(this.#tallies, `${noun} ${name}`, () => ({
      name,
      place,
      noun,
      tally: new CountTally(),
    }));
    if (record.status === 'counted') tally.addGraph(countIn(record), record, exampleOf);
    else if (record.status === 'stopped') tally.stopped++;
    else tally.undecided++;
  }

  get summaries(): number {
    return this.#summaries.length;
  }

  all(): Histogram[] {
    const gathered = [...this.#tallies.values()].map(({ tally, ...heading }) => ({
      ...heading,
      ...tally.figures(),
    }));
    return [...this.#summaries, ...gathered].sort((first, second) => compareNames(first.name, second.name));
  }
}

function exampleOf(record: AnyRecord): string {
  return record.graph ?? repeatCommand(record);
}

export const histogramFigure: Figure<{ histograms: Histograms }> = {
  name: 'histogram',
  heading: 'Numbers of cycles',
  caption: `How many graphs have each number of Hamiltonian cycles. The scale is logarithmic, so that a single extreme graph
shows. Graphs that are undecided, or that reached a limit, are not drawn.`,
  panels: ({ histograms }) =>
    histograms
      .all()
      .filter(({ histogram }) => histogram.length > 1)
      .map(histogramPanel),
};

function histogramPanel(figures: Histogram): Panel {
  const isLinear = figures.histogram.every(([cycles]) => Number(cycles) <= MOST_LINEAR);
  const values = figures.histogram
    .filter(([cycles]) => isLinear || cycles !== 0)
    .map(([cycles, graphs]) => [isLinear ? Number(cycles) : logarithm(cycles), graphs]);
  const [least, most] = extent(values.map(([value]) => value));
  const [low, high] = isLinear ? [least, most] : [Math.floor(least), Math.floor(most) + 1];
  const width = isLinear ? Math.ceil((high - low + 1) / MOST_BARS) : (high - low) / (MOST_BARS / 2);
  const graphsIn = new Map<number, number>();
  for (const [value, graphs] of values) {
    const bar = Math.floor((value - low) / width);
    graphsIn.set(bar, (graphsIn.get(bar) ?? 0) + graphs);
  }
  // On the linear scale a whole number stands in the middle of its bar.
  const edge = (bar: number): number => low + bar * width - (isLinear ? 0.5 : 0);
  const y = logAxis('graphs', [1, extent([...graphsIn.values()])[1]], true);
  const x = countAxis(`${isLinear ? '' : 'log₁₀ of the '}Hamiltonian ${figures.noun}s`, [low, high]);
  const { colour } = LOOKS[0];
  const note = isLinear ? `Each bar spans ${width} counts.` : `Graphs with no ${figures.noun} are not drawn.`;
  return {
    title: figures.name,
    x: { ...x, domain: [edge(0), Math.max(high, edge(extent([...graphsIn.keys()])[1] + 1))] },
    y,
    marks: (plot) => [
      plot.rect([...graphsIn], {
        x1: ([bar]) => edge(bar),
        x2: ([bar]) => edge(bar + 1),
        y1: y.domain[0],
        y2: ([, graphs]) => graphs,
        fill: colour,
        inset: 0.25,
      }),
    ],
    legend: [
      {
        look: { colour, symbol: 'square' },
        name: graphsText(figures),
        note: isLinear && width === 1 ? undefined : note,
      },
    ],
  };
}

/** A count may be too large for a number. */
function logarithm(cycles: Total): number {
  const digits = String(cycles);
  return digits.length + Math.log10(Number(`0.${digits}`));
}

function graphsText({ graphs, undecided, stopped, histogram, noun }: Histogram): string {
  const parts = [
    `${grouped(histogram.find(([cycles]) => cycles === 0)?.[1] ?? 0)} with no ${noun}`,
    undecided && `${grouped(undecided)} undecided`,
    stopped && `${grouped(stopped)} at the limit`,
  ];
  return [counted(graphs, 'graph'), ...parts].filter(Boolean).join(', ');
}

/** The report's section on the graphs with the fewest and the most cycles, as HTML. */
export function extremesSection(histograms: Histograms): string[] {
  const item = (name: string, extreme: ExtremeGraphs | null, noun: string): string => {
    if (!extreme || countIn(extreme) === 0) return '';
    const examples = extreme.examples.map((example) => `<code>${escapeMarkup(example)}</code>`);
    return `<li>${name}: ${counted(countIn(extreme), noun)}, in ${counted(extreme.graphs, 'graph')}${examples.join('')}</li>`;
  };
  // A single graph has no extremes, but a summary has no other place in the report.
  const shown = histograms
    .all()
    .filter((one) => 'status' in one || (one.graphs > 1 && one.histogram.length > 0));
  const sections = shown.map(
    (figures) => `<section><h3>${escapeMarkup(figures.name)}</h3>
<p class="note">${graphsText(figures)}. Those counted in full have ${counted(figures.total, figures.noun)}.</p>
<ul>${item('Least above 0', figures.least, figures.noun)}${item('Most', figures.most, figures.noun)}</ul></section>`,
  );
  if (sections.length === 0) return [];
  return [
    '<h2>Extreme graphs</h2>',
    '<p class="note">Up to three graphs at each end, each as a line that can be read back, or as the command that counts it again.</p>',
    ...sections,
  ];
}
