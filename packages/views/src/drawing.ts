/** Draws an answer: C0 as a circle, its chords, and in the paper's four colours how C1 differs from it. */
import { escapeMarkup, wrapText } from '@blue-branch/experiments';
import {
  differenceLengths,
  forEachEdge,
  type Graph,
  grouped,
  hamiltonianFault,
  InputError,
  type Instance,
  positionsIn,
  secondCycleFault,
} from '@blue-branch/graph';
import { Ring, rounded, spaceOut } from './ring.ts';
import { MOST_LABELLED, VertexLabels } from './vertex-labels.ts';

/** The most vertices that a drawing may have. */
export const MAX_DRAWN_VERTICES = 20_000;
/** The most edges that a drawing may have. */
const MAX_DRAWN_EDGES = 100_000;

const WIDTH = 720;
const MARGIN = 20;
const CENTRE = WIDTH / 2;
/** A phone shows the drawing at under half its width, and so does a journal's column. */
const TEXT_SIZE = 26;
const LINE_HEIGHT = 34;
const MOST_WIDENED_RED_EDGES = 20;
/** With more vertices than this, a C0 edge that is not widened is too short to show dashes. */
const MOST_DASHED = 100;

/** In drawing order, so that the difference lies on top. Edges in C1 are solid, and those that changed are heavy. */
const COLOURS = {
  yellow: { stroke: '#c99400', weight: 1.5, dash: [1, 2], meaning: 'chord, not in C1' },
  black: { stroke: '#111111', weight: 2, dash: [], meaning: 'C0 edge, kept in C1' },
  blue: { stroke: '#1f62d0', weight: 4.5, dash: [], meaning: 'chord, added to C1' },
  red: { stroke: '#e0392b', weight: 5.5, dash: [0.9, 0.6], meaning: 'C0 edge, dropped' },
} as const;

type Colour = keyof typeof COLOURS;
/** Each colour's edges, by the positions of their ends on C0. A C0 edge runs from i to i+1, unreduced. */
type Edges = Record<Colour, [from: number, to: number][]>;

/** A standalone SVG of an instance with two different Hamiltonian cycles, which are verified first. */
export function drawAnswer(
  instance: Instance,
  c0: Int32Array,
  c1: Int32Array,
  options: { title?: string } = {},
): string {
  checkDrawable(instance);
  checkCycles(instance, c0, c1);
  const edges = colourEdges(instance.graph, c0, c1);
  const heading = options.title ? wrapped(options.title) : [];
  const circleTop = heading.length === 0 ? 0 : 12 + LINE_HEIGHT * heading.length;
  const { n } = instance;
  const widened = edgesToWiden(n, edges);
  const ticked = n > MOST_DASHED && widened.size === 0;
  const turns = spaceOut(n, widened);
  const labels = new VertexLabels(turns, positionsToLabel(n, edges), (at) =>
    String(instance.labelOf(c0[at])),
  );
  const ring = new Ring(turns, CENTRE - MARGIN - labels.reach);
  const notes = [
    `n = ${grouped(n)}. C0 and C1 differ in`,
    describeDifference(c0, c1, edges),
    ...(widened.size > 0 ? ['C0 is stretched around the red edges.'] : []),
  ].flatMap(wrapped);
  const notesTop = 12 + LINE_HEIGHT * Object.keys(COLOURS).length;
  const height = circleTop + WIDTH + notesTop + LINE_HEIGHT * notes.length;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" fill="#111">`,
    `<title>${escapeMarkup(options.title ?? 'A second Hamiltonian cycle')}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...heading.map((line, at) =>
      text(line, `x="${CENTRE}" y="${LINE_HEIGHT * (at + 1)}" font-size="${TEXT_SIZE}" text-anchor="middle"`),
    ),
    `<g transform="translate(${CENTRE} ${circleTop + CENTRE})">`,
    ...drawEdges(ring, edges, ticked),
    drawVertices(ring),
    ...labels.draw(ring),
    `</g><g transform="translate(0 ${circleTop + WIDTH})" font-size="${TEXT_SIZE}">`,
    ...drawLegend(edges, ticked),
    ...notes.map((note, at) =>
      text(note, `x="${CENTRE}" y="${notesTop + 20 + LINE_HEIGHT * at}" text-anchor="middle" fill="#444"`),
    ),
    '</g></svg>\n',
  ].join('\n');
}

/** Refuses a graph that cannot be drawn, so that nobody solves it in vain. */
export function checkDrawable(instance: Instance): void {
  const sizes = [
    [instance.n, 'vertices', MAX_DRAWN_VERTICES],
    [instance.graph.neighbours.length / 2, 'edges', MAX_DRAWN_EDGES],
  ] as const;
  for (const [size, what, most] of sizes) {
    if (size <= most) continue;
    throw new InputError(
      `the graph has ${grouped(size)} ${what}, and a drawing holds at most ${grouped(most)}`,
    );
  }
}

function checkCycles(instance: Instance, c0: Int32Array, c1: Int32Array): void {
  const firstFault = hamiltonianFault(instance, c0);
  if (firstFault) throw new InputError(`C0 is not a Hamiltonian cycle: ${firstFault}`);
  const secondFault = secondCycleFault(instance, c0, c1);
  if (secondFault) throw new InputError(`C1 is not a second Hamiltonian cycle: ${secondFault}`);
}

function colourEdges(graph: Graph, c0: Int32Array, c1: Int32Array): Edges {
  const n = c0.length;
  const placeOnC1 = positionsIn(c1);
  const inC1 = (from: number, to: number): boolean => {
    const gap = Math.abs(placeOnC1[c0[from]] - placeOnC1[c0[to % n]]);
    return gap === 1 || gap === n - 1;
  };
  const edges: Edges = { yellow: [], black: [], blue: [], red: [] };
  for (let at = 0; at < n; at++) edges[inC1(at, at + 1) ? 'black' : 'red'].push([at, at + 1]);
  const placeOnC0 = positionsIn(c0);
  forEachEdge(graph, (one, other) => {
    const [from, to] = [placeOnC0[one], placeOnC0[other]].sort((a, b) => a - b);
    if (to - from > 1 && to - from < n - 1) edges[inC1(from, to) ? 'blue' : 'yellow'].push([from, to]);
  });
  return edges;
}

/** In a large graph, a small difference would be a speck: the red edges and their neighbours get more room. */
function edgesToWiden(n: number, { red }: Edges): Set<number> {
  if (n <= MOST_LABELLED || red.length > MOST_WIDENED_RED_EDGES) return new Set();
  return new Set(red.flatMap(([from, to]) => [(from || n) - 1, from, to % n]));
}

/** Every position if there is room, or else the ends of the red edges, or else landmarks at round positions. */
function positionsToLabel(n: number, { red }: Edges): number[] {
  const all = Array.from({ length: n }, (_, at) => at);
  if (n <= MOST_LABELLED) return all;
  const redEnds = new Set(red.flatMap(([from, to]) => [from, to % n]));
  const landmarkGap = 10 ** Math.floor(Math.log10(n / 3)) / 2;
  return all.filter((at) =>
    red.length <= MOST_WIDENED_RED_EDGES ? redEnds.has(at) : at % landmarkGap === 0,
  );
}

/** If `ticked`, a red edge is a gap in the circle with a tick across it. */
function drawEdges(ring: Ring, edges: Edges, ticked: boolean): string[] {
  // The more chords there are, the finer and fainter each is, so that they never become a solid disc.
  const thinning = (strokes: number, roomFor: number): number => Math.min(1, Math.sqrt(roomFor / strokes));
  const paths = (colour: Colour, shape: (from: number, to: number) => string, style: string): string =>
    `<g class="${colour}" fill="none" ${style}>${edges[colour].map(([from, to]) => `<path d="${shape(from, to)}"/>`).join('')}</g>`;
  const chords = (colour: Colour, scale: number): string => {
    const opacity = rounded(Math.min(1, 0.1 + 3 * scale));
    return paths(
      colour,
      (from, to) => ring.chord(from, to),
      `${pen(colour, scale)} stroke-opacity="${opacity}"`,
    );
  };
  const arc = (from: number, to: number): string => ring.arc(from, to);
  return [
    chords('yellow', thinning(edges.yellow.length + edges.blue.length, 50)),
    chords('blue', thinning(edges.blue.length, 6)),
    paths('black', arc, pen('black')),
    ticked
      ? paths('red', (from, to) => ring.tick(from, to), tickPen(thinning(edges.red.length, 60)))
      : paths('red', arc, pen('red')),
  ];
}

function pen(colour: Colour, scale = 1): string {
  const { stroke, weight, dash } = COLOURS[colour];
  const pattern =
    dash.length > 0 ? ` stroke-dasharray="${dash.map((part) => rounded(part * weight)).join(' ')}"` : '';
  return `stroke="${stroke}" stroke-width="${rounded(weight * scale)}"${pattern}`;
}

function tickPen(scale = 1): string {
  return `stroke="${COLOURS.red.stroke}" stroke-width="${rounded(3 * scale)}"`;
}

/** A dot for each vertex that has room for one. */
function drawVertices(ring: Ring): string {
  const dots = Array.from({ length: ring.n }, (_, at) => {
    const radius = rounded(Math.min(5.5, ring.roomAt(at) / 6));
    return radius < 1.6 ? '' : `<circle transform="translate(${ring.point(at)})" r="${radius}"/>`;
  });
  return `<g fill="#fff" stroke="#111" stroke-width="1.2">${dots.join('')}</g>`;
}

function drawLegend(edges: Edges, ticked: boolean): string[] {
  return (['black', 'red', 'blue', 'yellow'] as const).map((colour, at) => {
    const key =
      colour === 'red' && ticked
        ? `<path d="M8 -6v12M22 -6v12M36 -6v12" ${tickPen()}/>`
        : `<path d="M0 0h44" ${pen(colour)}/>`;
    const words = `${colour}: ${COLOURS[colour].meaning} (${grouped(edges[colour].length)})`;
    return `<g transform="translate(120 ${12 + LINE_HEIGHT * at})">${key}${text(words, 'x="58" y="9"')}</g>`;
  });
}

function describeDifference(c0: Int32Array, c1: Int32Array, { red }: Edges): string {
  const lengths = differenceLengths(c0, c1);
  const edges =
    lengths.length <= 4
      ? lengths.map(grouped).join(' + ')
      : grouped(lengths.reduce((sum, length) => sum + length));
  // Where two red edges meet, the difference passes a vertex twice, which no cycle does.
  const isSimple = new Set(red.flat().map((at) => at % c0.length)).size === 2 * red.length;
  const part = isSimple ? 'alternating cycle' : 'alternating circuit';
  const cycles = lengths.length === 1 ? `one ${part}` : `${grouped(lengths.length)} ${part}s`;
  return `${cycles}: ${edges} edges.`;
}

function wrapped(sentence: string): string[] {
  return wrapText(sentence, (WIDTH - 2 * MARGIN) / TEXT_SIZE, 4);
}

function text(content: string, attributes: string): string {
  return `<text ${attributes}>${escapeMarkup(content)}</text>`;
}
