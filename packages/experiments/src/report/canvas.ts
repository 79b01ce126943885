/** What a figure is, and how its panels become SVG, through Observable Plot without a browser. */
import type * as PlotLibrary from '@observablehq/plot';
import type { Axis } from './axes.ts';
import { escapeMarkup, wrapText } from './markup.ts';
import type { Sweep } from './sweeps.ts';

export type Plot = typeof PlotLibrary;

/** A series differs from the next in shape and dash as well as in colour, so that it survives greyscale. */
export interface Look {
  readonly colour: string;
  readonly symbol?: PlotLibrary.SymbolName;
  readonly hollow?: boolean;
  /** Pixels by which the series moves right, so that series at the same n do not hide one another. */
  readonly dx?: number;
  /** A dash pattern, or "none" for a solid line. Without it there is no line. */
  readonly dash?: string;
}

export const LOOKS: readonly Look[] = [
  { colour: '#0b5394', symbol: 'circle', dash: 'none' },
  { colour: '#c8500a', symbol: 'square', dash: '7 3' },
  { colour: '#007a5a', symbol: 'triangle', dash: '2 2' },
  { colour: '#222222', symbol: 'diamond', dash: '9 3 2 3' },
  { colour: '#a8488a', symbol: 'cross', dash: '4 4' },
  { colour: '#8a6d00', symbol: 'star', dash: '13 3' },
];

/** The look of one of so many series in a panel. */
export function nudgedLook(at: number, series: number): Look {
  return { ...LOOKS[at], dx: 3 * (at - (series - 1) / 2) };
}

export interface LegendEntry {
  readonly look: Look;
  readonly name: string;
  readonly note?: string;
}

/** One chart, which becomes an SVG of its own with the title above it and the legend below. */
export interface Panel {
  readonly title: string;
  /** A drawing has no axes, and places its marks in pixels. */
  readonly x?: Axis;
  readonly y?: Axis;
  marks(plot: Plot): PlotLibrary.Markish[];
  readonly legend: LegendEntry[];
}

/** A section of the report. To add one, write it in a file of its own and list it in figures.ts. */
/** A figure that is drawn from this part of a summary. */
export interface Figure<Data = never> {
  /** The word in its files' names, as in report-growth.svg and report-growth-2.svg. */
  readonly name: string;
  readonly heading: string;
  /** What is shown and how it was computed, as HTML. */
  readonly caption: string;
  /** Empty if the records give the figure nothing to show. */
  panels(summary: Data): Panel[];
}

export interface DrawnPanel {
  /** The figure's name, with a number from the second panel on. */
  readonly name: string;
  readonly title: string;
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

export interface DrawnFigure {
  readonly figure: Figure;
  readonly panels: DrawnPanel[];
  /** The number of panels past the limit, which are not drawn. */
  readonly omitted: number;
}

/** In a journal's column of 85 mm, this width puts the text at about 8 points. It also suits a phone. */
export const WIDTH = 380;
export const CHART_HEIGHT = 260;
const FONT_SIZE = 12;
const LINE_HEIGHT = 15;
const LEGEND_TEXT_LEFT = 46;
const MOST_PANELS = 12;

/** The names of all the panels that a figure may have. */
export function panelNames({ name }: Figure): string[] {
  return Array.from({ length: MOST_PANELS }, (_, at) => (at === 0 ? name : `${name}-${at + 1}`));
}

export async function drawFigure<Data>(figure: Figure<Data>, summary: Data): Promise<DrawnFigure> {
  const all = figure.panels(summary);
  const panels: DrawnPanel[] = [];
  for (const [at, name] of panelNames(figure).slice(0, all.length).entries()) {
    panels.push({ name, ...(await drawPanel(all[at])) });
  }
  return { figure, panels, omitted: all.length - panels.length };
}

async function drawPanel({ title, x, y, marks, legend }: Panel): Promise<Omit<DrawnPanel, 'name'>> {
  // Loading these takes longer than most commands run, so only a figure pays for it.
  const [plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const parts: string[] = [];
  let top = 4;
  const place = (options: PlotLibrary.PlotOptions): void => {
    const chart = plot.plot({ document, width: WIDTH, ...options });
    chart.querySelector('style')?.remove();
    parts.push(`<g transform="translate(0,${top})" text-anchor="middle">${chart.innerHTML}</g>`);
  };
  /** `em` is the width of the style's letters, by which the lines are broken. */
  const write = (text: string, left: number, em: number, style = ''): void => {
    for (const line of wrapText(text, (WIDTH - left - 4) / em, 4)) {
      top += LINE_HEIGHT;
      parts.push(`<text x="${left}" y="${top - 4}"${style}>${escapeMarkup(line)}</text>`);
    }
  };

  write(title, 6, 1.15 * FONT_SIZE, ' font-weight="bold"');
  place({ height: CHART_HEIGHT, ...(x && y ? framed(plot, x, y, marks(plot)) : inPixels(marks(plot))) });
  top += CHART_HEIGHT;
  for (const { look, name, note } of legend) {
    top += 2;
    place(inPixels(legendKey(plot, look)));
    write(name, LEGEND_TEXT_LEFT, FONT_SIZE);
    if (note) write(note, LEGEND_TEXT_LEFT, FONT_SIZE - 1, ` font-size="${FONT_SIZE - 1}" fill="#444"`);
  }
  top += 6;
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${top}" viewBox="0 0 ${WIDTH} ${top}" role="img"`,
    ` font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" color="#111" fill="#111">`,
    `<title>${escapeMarkup(title)}</title><rect width="${WIDTH}" height="${top}" fill="#fff"/>\n${parts.join('\n')}</svg>\n`,
  ].join('');
  return { title, svg, width: WIDTH, height: top };
}

function framed(plot: Plot, x: Axis, y: Axis, marks: PlotLibrary.Markish[]): PlotLibrary.PlotOptions {
  // On a log scale Plot blanks some of the labels that `tickFormat` gives, but it leaves `text` alone.
  const ticksOf = ({ label, ticks, text }: Axis) =>
    ({ label, ticks, text, labelAnchor: 'center', labelArrow: 'none' }) as const;
  return {
    marginTop: 8,
    marginRight: 18,
    marginBottom: 42,
    marginLeft: 62,
    x: { type: x.type, domain: x.domain, inset: 14 },
    y: { type: y.type, domain: y.domain, inset: 10 },
    marks: [
      plot.gridY({ ticks: y.ticks }),
      plot.axisX({ ...ticksOf(x), labelOffset: 36 }),
      plot.axisY({ ...ticksOf(y), labelOffset: 58 }),
      plot.frame({ stroke: '#777' }),
      ...marks,
    ],
  };
}

function inPixels(marks: PlotLibrary.Markish[]): PlotLibrary.PlotOptions {
  return { x: { type: 'identity' }, y: { type: 'identity' }, axis: null, marks };
}

/**
 * Shares items out among panels, at most one item for each look. Items of one group must be neighbours.
 * A group starts a new panel rather than be split.
 */
export function intoPanels<Item>(items: Item[], groupOf: (item: Item) => string): Item[][] {
  const sizes = new Map<string, number>();
  for (const item of items) sizes.set(groupOf(item), (sizes.get(groupOf(item)) ?? 0) + 1);
  const panels: Item[][] = [];
  for (const [at, item] of items.entries()) {
    const startsGroup = at === 0 || groupOf(items[at - 1]) !== groupOf(item);
    const needed = startsGroup ? (sizes.get(groupOf(item)) ?? 1) : 1;
    const panel = panels.at(-1);
    if (panel && panel.length + needed <= LOOKS.length) panel.push(item);
    else panels.push([item]);
  }
  return panels;
}

/** The same for lines against several variables, each of which needs panels of its own. */
export function sweepPanels<Line extends Pick<Sweep<unknown>, 'source' | 'variable'>>(
  lines: Line[],
): Line[][] {
  return [...new Set(lines.map(({ variable }) => variable))].flatMap((wanted) =>
    intoPanels(
      lines.filter(({ variable }) => variable === wanted),
      ({ source }) => source,
    ),
  );
}

/** A panel's title, and a legend name for each series. A family or file that they all share goes in the title. */
export function namesOf(
  subject: string,
  series: readonly Pick<Sweep<unknown>, 'source' | 'question'>[],
): { title: string; names: string[] } {
  const shared = series.every(({ source }) => source === series[0].source);
  return {
    title: shared ? `${subject}: ${series[0].source}` : subject,
    names: series.map(({ source, question }) => (shared ? question : `${source}: ${question}`)),
  };
}

export type Point = readonly [x: number, y: number];

export function lineMark(plot: Plot, points: Point[], { colour, dash, dx }: Look): PlotLibrary.Markish {
  return dash
    ? plot.line(points, { dx, stroke: colour, strokeDasharray: dash, strokeLinecap: 'butt' })
    : null;
}

export function symbolMark(
  plot: Plot,
  points: Point[],
  { colour, symbol, hollow, dx }: Look,
): PlotLibrary.Markish {
  const r = points.length > 20 ? 2 : 3;
  return (
    symbol &&
    plot.dot(points, { symbol, r, dx, stroke: colour, strokeWidth: 1.2, fill: hollow ? '#fff' : colour })
  );
}

function legendKey(plot: Plot, look: Look): PlotLibrary.Markish[] {
  const at = (x: number): Point => [x, LINE_HEIGHT / 2];
  return [lineMark(plot, [at(6), at(40)], look), symbolMark(plot, [at(23)], look)];
}
