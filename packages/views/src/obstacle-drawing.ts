/**
 * Draws an obstacle. The pieces that it leaves lie around a circle, with its vertices between them. A cycle would need one
 * of those vertices in every gap, and the drawing shows that some gap has none.
 */
import { counted, forEachEdge, type Instance, piecesLeft, positionsIn } from '@blue-branch/graph';
import { checkDrawable } from './drawing.ts';
import { type Ring, rounded } from './ring.ts';
import { drawSheet } from './sheet.ts';
import { MOST_LABELLED } from './vertex-labels.ts';

const RED = '#e0392b';
const PIECE_COLOURS = ['#1f62d0', '#1a9a6c', '#c99400'];
/** The part of the circle that the gaps around the pieces take together, unless plain spacing gives them more. */
const GAPS_TURN = 0.15;

export function drawObstacle(
  instance: Instance,
  obstacle: Int32Array,
  kind: 'cycle' | 'path',
  { title }: { title?: string } = {},
): string {
  checkDrawable(instance);
  const { graph, n } = instance;
  const pieces = piecesLeft(graph, obstacle);
  const order = Int32Array.from(
    pieces.flatMap((piece, at) => (at < obstacle.length ? [...piece, obstacle[at]] : piece)),
  );
  const position = positionsIn(order);
  const pieceAt = new Int32Array(n).fill(-1);
  for (const [at, piece] of pieces.entries()) for (const vertex of piece) pieceAt[position[vertex]] = at;
  const deleted = [...obstacle].map((vertex) => position[vertex]);

  const [within, touching]: [number, number][][] = [[], []];
  forEachEdge(graph, (one, other) => {
    const [from, to] = [position[one], position[other]].sort((a, b) => a - b);
    (Math.min(pieceAt[from], pieceAt[to]) < 0 ? touching : within).push([from, to]);
  });
  const colourOf = (piece: number): string => PIECE_COLOURS[piece % PIECE_COLOURS.length];
  const thinning = (strokes: number): number => Math.min(1, Math.sqrt(40 / strokes));
  const chord = (ring: Ring, [from, to]: [number, number], colour: string, strokes: number): string =>
    `<path d="${ring.chord(from, to)}" stroke="${colour}" stroke-width="${rounded(1.6 * thinning(strokes))}"/>`;
  const sizeAt = (ring: Ring, at: number): number => Math.min(19, Math.max(3, 0.8 * ring.roomAt(at)));

  return drawSheet({
    title,
    subject: `An obstacle to a Hamiltonian ${kind}`,
    turns: turnsOf(pieceAt),
    labelled: n <= MOST_LABELLED ? [...order.keys()] : deleted,
    labelAt: (at) => String(instance.labelOf(order[at])),
    edges: (ring) => [
      `<g class="touching" fill="none" stroke-opacity="0.6">${touching.map((edge) => chord(ring, edge, RED, touching.length)).join('')}</g>`,
      `<g class="within" fill="none">${within.map((edge) => chord(ring, edge, colourOf(pieceAt[edge[0]]), within.length)).join('')}</g>`,
      ...pieces.map((piece, at) => {
        const [first, last] = [position[piece[0]], position[piece[0]] + piece.length - 1];
        // An arc is drawn the short way round, so a long one takes two. A lone vertex needs some length to show.
        const middle = (first + last) >> 1;
        const width = rounded(Math.max(sizeAt(ring, first), piece.length > 1 ? 10 : 0));
        return `<path class="piece" d="${ring.arc(first, middle)}${ring.arc(middle, last)}h0.01" ${band(colourOf(at), width)}/>`;
      }),
      ...deleted.map((at) => square(`translate(${ring.point(at)})`, sizeAt(ring, at), 'class="obstacle" ')),
    ],
    legend: [
      {
        key: square('translate(22 0)', 20),
        words: `the obstacle: ${counted(obstacle.length, 'vertex', 'vertices')}`,
      },
      {
        key: `<path d="M10 0h24" ${band(PIECE_COLOURS[0], 20)}/>`,
        words: `what it leaves: ${counted(pieces.length, 'piece')}`,
      },
    ],
    notes: [`Only the obstacle leads from piece to piece, and it is too small for a Hamiltonian ${kind}.`],
  });
}

/** Where each position lies on the circle. Neighbours that are not of one piece get more room. */
function turnsOf(pieceAt: Int32Array): Float64Array {
  const n = pieceAt.length;
  const isGap = [...pieceAt].map((piece, at) => piece < 0 || piece !== pieceAt[(at + 1) % n]);
  const gaps = isGap.filter(Boolean).length;
  const gapWidth = Math.max(1.5, (GAPS_TURN * n) / gaps);
  const turns = new Float64Array(n + 1);
  for (let at = 0; at < n; at++)
    turns[at + 1] = turns[at] + (isGap[at] ? gapWidth : 1) / (gaps * gapWidth + n - gaps);
  return turns;
}

function band(colour: string, width: number): string {
  return `fill="none" stroke="${colour}" stroke-opacity="0.45" stroke-width="${width}" stroke-linecap="round"`;
}

function square(place: string, size: number, attributes = ''): string {
  const [side, corner] = [rounded(0.85 * size), rounded(-0.425 * size)];
  return `<rect ${attributes}transform="${place}" x="${corner}" y="${corner}" width="${side}" height="${side}" fill="${RED}"/>`;
}
