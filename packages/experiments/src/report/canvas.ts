/** What the figures share: Observable Plot without a browser, the look of a series, axes, and legends. */
import type * as PlotLibrary from '@observablehq/plot';
import { escapeMarkup, wrapText } from './markup.ts';
import { extent } from './statistics.ts';

export type Plot = typeof PlotLibrary;
type Scale = PlotLibrary.ScaleOptions;

/** A series differs from the next in shape and dash as well as in colour, so that it survives greyscale. */
export interface Look {
  readonly colour: string;
  readonly symbol?: PlotLibrary.SymbolName;
  readonly hollow?: boolean;
  /** Pixels by which it moves right, so that series at the same n do not hide one another. */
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

export interface LegendEntry {
  readonly look: Look;
  readonly name: string;
  readonly note?: string;
}

/** A chart of at most one series for each look, with its legend below it. */
export interface Panel {
  readonly x: Scale;
  readonly y: Scale;
  readonly marks: PlotLibrary.Markish[];
  readonly legend: LegendEntry[];
}

const WIDTH = 560;
const CHART_HEIGHT = 350;
const FONT_SIZE = 13;
const LINE_HEIGHT = 17;
const LEGEND_TEXT_LEFT = 62;
const MOST_PANELS = 12;

/** Draws items as panels, one below another, in a standalone SVG. Undefined if there are no items. */
export async function drawFigure<Item>(
  title: string,
  items: Item[],
  groupOf: (item: Item) => string,
  makePanel: (plot: Plot, items: Item[]) => Panel,
): Promise<string | undefined> {
  if (items.length === 0) return undefined;
  // Loading these takes longer than most commands run, so only a figure pays for it.
  const [plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const parts: string[] = [];
  let top = 0;
  const place = (options: PlotLibrary.PlotOptions): void => {
    const chart = plot.plot({ document, width: WIDTH, ...options });
    chart.querySelector('style')?.remove();
    parts.push(`<g transform="translate(0,${top})" text-anchor="middle">${chart.innerHTML}</g>`);
  };
  const write = (text: string, fill: string): void => {
    for (const line of wrapText(text, (WIDTH - LEGEND_TEXT_LEFT - 6) / FONT_SIZE, 4)) {
      top += LINE_HEIGHT;
      parts.push(`<text x="${LEGEND_TEXT_LEFT}" y="${top - 4}" fill="${fill}">${escapeMarkup(line)}</text>`);
    }
  };
  const groups = intoPanels(items, groupOf);
  for (const group of groups.slice(0, MOST_PANELS)) {
    const { x, y, marks, legend } = makePanel(plot, group);
    const axis = { labelAnchor: 'center', labelArrow: 'none' } as const;
    place({
      height: CHART_HEIGHT,
      marginTop: 14,
      marginRight: 28,
      marginBottom: 48,
      marginLeft: LEGEND_TEXT_LEFT,
      x: { ...axis, inset: 16, labelOffset: 40, ...x },
      y: { ...axis, inset: 12, labelOffset: 56, grid: true, ...y },
      marks: [plot.frame({ stroke: '#777' }), ...marks],
    });
    top += CHART_HEIGHT;
    for (const { look, name, note } of legend) {
      top += 4;
      place({ x: { type: 'identity' }, y: { type: 'identity' }, axis: null, marks: legendKey(plot, look) });
      write(name, '#111');
      if (note) write(note, '#555');
    }
    top += 14;
  }
  const omitted = groups.slice(MOST_PANELS).flat().length;
  if (omitted > 0) write(`${omitted} more series are not drawn.`, '#111');
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${top}" viewBox="0 0 ${WIDTH} ${top}" role="img"`,
    ` font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" color="#111" fill="#111">`,
    `<title>${title}</title><rect width="${WIDTH}" height="${top}" fill="#fff"/>\n${parts.join('\n')}</svg>\n`,
  ].join('');
}

/** Fills panels in order, and starts a new one rather than split a group that would fit in it. */
function intoPanels<Item>(items: Item[], groupOf: (item: Item) => string): Item[][] {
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
  return [lineMark(plot, [at(10), at(54)], look), symbolMark(plot, [at(32)], look)];
}

/** An axis of whole numbers, with no tick between two of them. */
export function countAxis(label: string, [least, most]: [number, number]): Scale {
  const tickFormat = (value: number): string => value.toLocaleString('en');
  return { label, domain: [least, most], ticks: Math.min(most - least, most < 10_000 ? 7 : 4), tickFormat };
}

/** The axis of n: logarithmic when the sizes span so much that the small ones would merge. */
export function sizeAxis(sizes: number[]): Scale {
  const [least, most] = extent(sizes);
  const axis = countAxis('vertices, n', [least, most]);
  if (most < 30 * least) {
    const distinct = [...new Set(sizes)].sort((first, second) => first - second);
    const roomy = distinct.every((n, at) => at === 0 || n - distinct[at - 1] >= (most - least) / 8);
    return roomy ? { ...axis, ticks: distinct } : axis;
  }
  const multiples = most <= 1000 * least ? [1, 3] : [1];
  const ticks = powersOfTen(least, most).flatMap((power) => multiples.map((multiple) => multiple * power));
  return {
    ...axis,
    label: 'vertices, n (log scale)',
    type: 'log',
    ticks: ticks.filter((n) => n >= least && n <= most),
  };
}

/** A logarithmic axis that runs between powers of ten. */
export function logAxis(
  label: string,
  [least, most]: [number, number],
): Scale & { domain: number[]; ticks: number[] } {
  const powers = powersOfTen(least, most);
  const stride = Math.ceil(powers.length / 10);
  const ticks = powers.filter((_, at) => at % stride === 0);
  return { label, type: 'log', domain: extent(powers), ticks, tickFormat: powerLabel };
}

/** Consecutive powers of ten, at least two, that enclose the range. */
function powersOfTen(least: number, most: number): number[] {
  const first = Math.floor(Math.log10(least));
  const last = Math.max(first + 1, Math.ceil(Math.log10(most)));
  return Array.from({ length: last - first + 1 }, (_, at) => 10 ** (first + at));
}

export function powerLabel(power: number): string {
  const exponent = Math.round(Math.log10(power));
  if (exponent === 0 || exponent === 1) return String(10 ** exponent);
  return `10${String(exponent).replace(/./g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻')}`;
}
