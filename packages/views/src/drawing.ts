/** Draws an answer: a cycle or a path as a circle with its chords, and in the paper's four colours how a second cycle differs. */
import {
  differenceLengths,
  forEachEdge,
  type Graph,
  grouped,
  hamiltonianFault,
  hasEdge,
  InputError,
  type Instance,
  positionsIn,
  secondCycleFault,
  walkFault,
} from '@blue-branch/graph';
import { type Ring, rounded, spaceOut } from './ring.ts';
import { drawSheet, type Sheet } from './sheet.ts';
import { MOST_LABELLED } from './vertex-labels.ts';

/** The most vertices that a drawing may have. */
export const MAX_DRAWN_VERTICES = 20_000;
/** The most edges that a drawing may have. */
const MAX_DRAWN_EDGES = 100_000;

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
  const { n } = instance;
  const widened = edgesToWiden(n, edges);
  const ticked = n > MOST_DASHED && widened.size === 0;
  return drawSheet({
    title: options.title,
    subject: 'A second Hamiltonian cycle',
    turns: spaceOut(n, widened),
    labelled: positionsToLabel(n, edges),
    labelAt: (at) => String(instance.labelOf(c0[at])),
    edges: (ring) => drawEdges(ring, edges, ticked),
    legend: legendOf(edges, ticked),
    notes: [
      `n = ${grouped(n)}. C0 and C1 differ in`,
      describeDifference(c0, c1, edges),
      ...(widened.size > 0 ? ['C0 is stretched around the red edges.'] : []),
    ],
  });
}

/** A standalone SVG of an instance with one Hamiltonian cycle or path, which is verified first. */
export function drawWalk(
  instance: Instance,
  walk: Int32Array,
  kind: 'cycle' | 'path',
  options: { title?: string } = {},
): string {
  checkDrawable(instance);
  const isPath = kind === 'path';
  const fault = walkFault(instance, isPath ? { path: {} } : {}, walk);
  if (fault) throw new InputError(`it is not a Hamiltonian ${kind}: ${fault}`);
  const { n } = instance;
  const edges = colourEdges(instance.graph, walk, walk);
  if (isPath) edges.black.pop();
  if (isPath && n > 2 && hasEdge(instance.graph, walk[0], walk[n - 1])) edges.yellow.push([0, n - 1]);
  const ends = isPath ? [0, n - 1] : [];
  const isLarge = n > MOST_LABELLED;
  return drawSheet({
    title: options.title,
    subject: `A Hamiltonian ${kind}`,
    turns: spaceOut(n, new Set(isPath && isLarge ? [n - 1] : [])),
    labelled: isLarge ? ends : positionsToLabel(n, edges),
    labelAt: (at) => String(instance.labelOf(walk[at])),
    edges: (ring) => [
      ...drawEdges(ring, edges, false),
      ...ends.map((at) => `<circle class="end" transform="translate(${ring.point(at)})" r="8"/>`),
    ],
    legend: (['black', 'yellow'] as const).map((colour) => ({
      key: strokeOf(colour),
      words: `${colour}: ${colour === 'black' ? 'on' : 'not on'} the ${kind} (${grouped(edges[colour].length)})`,
    })),
    notes: [`n = ${grouped(n)}.${isPath ? ' The heavy dots are the ends.' : ''}`],
  });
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

function strokeOf(colour: Colour): string {
  return `<path d="M0 0h44" ${pen(colour)}/>`;
}

function legendOf(edges: Edges, ticked: boolean): Sheet['legend'] {
  return (['black', 'red', 'blue', 'yellow'] as const).map((colour) => {
    const key =
      colour === 'red' && ticked ? `<path d="M8 -6v12M22 -6v12M36 -6v12" ${tickPen()}/>` : strokeOf(colour);
    const words = `${colour}: ${COLOURS[colour].meaning} (${grouped(edges[colour].length)})`;
    return { key, words };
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
