/** Draws an answer: C0 as a circle, its chords, and in the paper's four colours how C1 differs from it. */
import { escapeMarkup, textWidth, wrapText } from '@blue-branch/experiments';
import {
  chordsAlong,
  degree,
  differenceLengths,
  hamiltonianFault,
  InputError,
  type Instance,
  positionsIn,
  secondCycleFault,
} from '@blue-branch/graph';

/** The most vertices that a drawing may have. */
export const MAX_DRAWN_VERTICES = 20_000;

const WIDTH = 720;
const MARGIN = 20;
const CENTRE = WIDTH / 2;
const LONGEST_LABEL_EMS = 8;
const SMALLEST_FONT = 9;

/** In drawing order, so that the difference lies on top. Edges in C1 are solid, and those that changed are heavy. */
const COLOURS = {
  yellow: { stroke: '#c99400', weight: 1.5, dash: [1, 2], meaning: 'chord, not in C1' },
  black: { stroke: '#111111', weight: 2, dash: [], meaning: 'C0 edge, kept in C1' },
  blue: { stroke: '#1f62d0', weight: 4.5, dash: [], meaning: 'chord, added to C1' },
  red: { stroke: '#e0392b', weight: 5.5, dash: [1.3, 0.8], meaning: 'C0 edge, dropped' },
} as const;

type Colour = keyof typeof COLOURS;
/** Each colour's edges, by the positions of their ends on C0. A C0 edge runs from i to i+1, unreduced. */
type Edges = Record<Colour, [from: number, to: number][]>;

/** A standalone SVG of a cubic instance with two different Hamiltonian cycles, which are verified first. */
export function drawAnswer(
  instance: Instance,
  c0: Int32Array,
  c1: Int32Array,
  options: { title?: string } = {},
): string {
  checkDrawable(instance, c0, c1);
  const edges = colourEdges(chordsAlong(instance.graph, c0), c0, c1);
  const heading = options.title ? wrapText(options.title, (WIDTH - 2 * MARGIN) / 20, 3) : [];
  const circleTop = heading.length === 0 ? 0 : 12 + 26 * heading.length;
  const height = circleTop + WIDTH + 96;
  const labels = layOutLabels(instance, c0, edges);
  const ring = new Ring(instance.n, labels.radius);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" fill="#111">`,
    `<title>${escapeMarkup(options.title ?? 'A second Hamiltonian cycle')}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...heading.map((line, at) =>
      text(line, `x="${CENTRE}" y="${34 + 26 * at}" font-size="20" text-anchor="middle"`),
    ),
    `<g transform="translate(${CENTRE} ${circleTop + CENTRE})">`,
    ...drawEdges(ring, edges),
    ...drawVertices(ring),
    ...drawLabels(ring, labels),
    `</g><g transform="translate(0 ${circleTop + WIDTH})" font-size="15">`,
    ...drawLegend(edges),
    text(describeDifference(c0, c1), `x="${CENTRE}" y="78" text-anchor="middle" fill="#444"`),
    '</g></svg>\n',
  ].join('\n');
}

function checkDrawable(instance: Instance, c0: Int32Array, c1: Int32Array): void {
  const { n, graph } = instance;
  if (n > MAX_DRAWN_VERTICES) {
    throw new InputError(
      `the graph has ${grouped(n)} vertices, and a drawing holds at most ${grouped(MAX_DRAWN_VERTICES)}`,
    );
  }
  for (let vertex = 0; vertex < n; vertex++) {
    if (degree(graph, vertex) === 3) continue;
    throw new InputError(
      `vertex ${instance.labelOf(vertex)} has degree ${degree(graph, vertex)}; draw needs a cubic graph`,
    );
  }
  const firstFault = hamiltonianFault(instance, c0);
  if (firstFault) throw new InputError(`C0 is not a Hamiltonian cycle: ${firstFault}`);
  const secondFault = secondCycleFault(instance, c0, c1);
  if (secondFault) throw new InputError(`C1 is not a second Hamiltonian cycle: ${secondFault}`);
}

function colourEdges(mate: Int32Array, c0: Int32Array, c1: Int32Array): Edges {
  const n = c0.length;
  const placeOnC1 = positionsIn(c1);
  const inC1 = (from: number, to: number): boolean => {
    const gap = Math.abs(placeOnC1[c0[from]] - placeOnC1[c0[to % n]]);
    return gap === 1 || gap === n - 1;
  };
  const edges: Edges = { yellow: [], black: [], blue: [], red: [] };
  for (let at = 0; at < n; at++) {
    edges[inC1(at, at + 1) ? 'black' : 'red'].push([at, at + 1]);
    if (at < mate[at]) edges[inC1(at, mate[at]) ? 'blue' : 'yellow'].push([at, mate[at]]);
  }
  return edges;
}

/** The circle of C0, around the origin, with position 0 at the top and the rest clockwise. */
class Ring {
  readonly n: number;
  readonly radius: number;
  /** The length of a C0 edge, in pixels. */
  readonly spacing: number;

  constructor(n: number, radius: number) {
    this.n = n;
    this.radius = radius;
    this.spacing = (2 * Math.PI * radius) / n;
  }

  point(at: number, radius = this.radius): string {
    const angle = (2 * Math.PI * at) / this.n;
    return `${rounded(radius * Math.sin(angle))} ${rounded(-radius * Math.cos(angle))}`;
  }

  arc(from: number, to: number): string {
    return `M${this.point(from)}A${this.radius} ${this.radius} 0 0 1 ${this.point(to)}`;
  }

  /** A stroke across the circle, at the middle of a C0 edge. */
  tick(from: number): string {
    return `M${this.point(from + 0.5, this.radius - 2)}L${this.point(from + 0.5, this.radius + 9)}`;
  }

  /** Bowed inwards, the more so the shorter it is: drawn straight, a short chord would vanish into the circle. */
  chord(from: number, to: number): string {
    const wraps = 2 * (to - from) > this.n;
    const halfAngle = (Math.PI * (wraps ? this.n - to + from : to - from)) / this.n;
    const reach = Math.min(this.radius * Math.tan(Math.PI / 4 - halfAngle / 2) ** 1.3, this.radius - 48);
    const control = this.point((from + to + (wraps ? this.n : 0)) / 2, reach || 0);
    return `M${this.point(from)}Q${control} ${this.point(to)}`;
  }
}

function drawEdges(ring: Ring, edges: Edges): string[] {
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
    chords('yellow', thinning(ring.n / 2, 50)),
    chords('blue', thinning(edges.blue.length, hasRoomForDashes(ring.n) ? 10 : 6)),
    paths('black', arc, pen('black')),
    hasRoomForDashes(ring.n)
      ? paths('red', arc, pen('red'))
      : paths(
          'red',
          (from) => ring.tick(from),
          `stroke="${COLOURS.red.stroke}" stroke-width="${rounded(3 * thinning(edges.red.length, 60))}"`,
        ),
  ];
}

/** A C0 edge too short to show a dash is marked by a tick across the circle when it is red. */
function hasRoomForDashes(n: number): boolean {
  return n <= 60;
}

function pen(colour: Colour, scale = 1): string {
  const { stroke, weight, dash } = COLOURS[colour];
  const pattern =
    dash.length > 0 ? ` stroke-dasharray="${dash.map((part) => rounded(part * weight)).join(' ')}"` : '';
  return `stroke="${stroke}" stroke-width="${rounded(weight * scale)}"${pattern}`;
}

function drawVertices(ring: Ring): string[] {
  if (ring.spacing < 8) return [];
  const radius = rounded(Math.min(5.5, ring.spacing / 6));
  const dots = Array.from(
    { length: ring.n },
    (_, at) => `<circle transform="translate(${ring.point(at)})" r="${radius}"/>`,
  );
  return [`<g fill="#fff" stroke="#111" stroke-width="1.2">${dots.join('')}</g>`];
}

interface Labels {
  /** The radius of C0 that leaves room for them. */
  readonly radius: number;
  readonly fontSize: number;
  /** Whether they stand upright, rather than point away from the centre. */
  readonly upright: boolean;
  readonly texts: Map<number, string>;
}

/** Every label if all fit. Otherwise those of the difference, or failing that landmarks, as far as they fit. */
function layOutLabels(instance: Instance, c0: Int32Array, edges: Edges): Labels {
  const { n } = instance;
  const leastSpacing = (2 * Math.PI * (CENTRE - 110)) / n;
  const allFit = leastSpacing >= SMALLEST_FONT;
  const fontSize = allFit ? Math.min(n <= 40 ? 15 : 12, Math.floor(leastSpacing)) : 11;
  const landmarkGap = Math.max(1, 10 ** Math.floor(Math.log10(n / 2)) / 2);
  const wanted =
    allFit || edges.red.length > 40
      ? Array.from({ length: n }, (_, at) => at).filter((at) => allFit || at % landmarkGap === 0)
      : edges.red.map(([from]) => from);
  const texts = new Map<number, string>();
  const clearance = fontSize / leastSpacing;
  let latest = Number.NEGATIVE_INFINITY;
  for (const at of wanted) {
    if (at - latest < clearance || wanted[0] + n - at < clearance) continue;
    texts.set(at, shortened(String(instance.labelOf(c0[at]))));
    latest = at;
  }
  const widest = fontSize * Math.max(...[...texts.values()].map(textWidth));
  const upright = widest <= 2 * fontSize && widest + fontSize <= leastSpacing;
  return { radius: Math.floor(CENTRE - MARGIN - 14 - Math.max(widest, fontSize)), fontSize, upright, texts };
}

/** Long names tend to differ at one end or the other, so the middle goes. */
function shortened(label: string): string {
  if (textWidth(label) <= LONGEST_LABEL_EMS) return label;
  const characters = [...label];
  for (let kept = LONGEST_LABEL_EMS; ; kept--) {
    const short = [...characters.slice(0, kept), '…', ...characters.slice(-kept)].join('');
    if (textWidth(short) <= LONGEST_LABEL_EMS) return short;
  }
}

function drawLabels(ring: Ring, { fontSize, upright, texts }: Labels): string[] {
  return [...texts].map(([at, label]) => {
    const onLeft = 2 * at > ring.n;
    const turn = upright ? 0 : rounded((360 * at) / ring.n + (onLeft ? 90 : -90));
    const anchor = upright ? 'middle' : onLeft ? 'end' : 'start';
    const place = `translate(${ring.point(at, ring.radius + (upright ? 22 : 13))}) rotate(${turn})`;
    return text(label, `transform="${place}" y="0.35em" font-size="${fontSize}" text-anchor="${anchor}"`);
  });
}

function drawLegend(edges: Edges): string[] {
  const ticked = !hasRoomForDashes(edges.black.length + edges.red.length);
  return (['black', 'red', 'blue', 'yellow'] as const).map((colour, at) => {
    const key =
      colour === 'red' && ticked
        ? `<path d="M8 -6v12M22 -6v12M36 -6v12" stroke="${COLOURS.red.stroke}" stroke-width="3"/>`
        : `<path d="M0 0h44" ${pen(colour)}/>`;
    const words = `${colour}: ${COLOURS[colour].meaning} (${grouped(edges[colour].length)})`;
    return `<g transform="translate(${at < 2 ? 30 : 384} ${14 + 26 * (at % 2)})">${key}${text(words, 'x="54" y="5"')}</g>`;
  });
}

function describeDifference(c0: Int32Array, c1: Int32Array): string {
  const lengths = differenceLengths(c0, c1);
  const edges =
    lengths.length <= 4
      ? lengths.map(grouped).join(' + ')
      : grouped(lengths.reduce((sum, length) => sum + length));
  const cycles =
    lengths.length === 1 ? 'one alternating cycle' : `${grouped(lengths.length)} alternating cycles`;
  return `n = ${grouped(c0.length)}. C0 and C1 differ in ${cycles}: ${edges} edges.`;
}

function text(content: string, attributes: string): string {
  return `<text ${attributes}>${escapeMarkup(content)}</text>`;
}

function rounded(value: number): number {
  return Math.round(100 * value) / 100;
}

function grouped(count: number): string {
  return count.toLocaleString('en');
}
