/** What every drawing has: a heading, the vertices on a circle with their labels, a legend and notes. */
import { escapeMarkup, wrapText } from '@blue-branch/experiments';
import { Ring, rounded } from './ring.ts';
import { VertexLabels } from './vertex-labels.ts';

const WIDTH = 720;
const MARGIN = 20;
const CENTRE = WIDTH / 2;
/** A phone shows the drawing at under half its width, and so does a journal's column. */
const TEXT_SIZE = 26;
const LINE_HEIGHT = 34;

export interface Sheet {
  /** The user's heading, and what is shown, which names the drawing if there is none. */
  readonly title?: string;
  readonly subject: string;
  /** Where each position lies on the circle, from `spaceOut`. */
  readonly turns: Float64Array;
  /** The positions that should have a label, ascending. */
  readonly labelled: number[];
  labelAt(at: number): string;
  /** The markup that lies under the vertices. */
  edges(ring: Ring): string[];
  /** Each key is markup, 44 pixels wide. */
  readonly legend: readonly { readonly key: string; readonly words: string }[];
  readonly notes: readonly string[];
}

/** A standalone SVG. */
export function drawSheet(sheet: Sheet): string {
  const { title, subject, turns, legend } = sheet;
  const heading = title ? wrapped(title) : [];
  const circleTop = heading.length === 0 ? 0 : 12 + LINE_HEIGHT * heading.length;
  const labels = new VertexLabels(turns, sheet.labelled, sheet.labelAt);
  const ring = new Ring(turns, CENTRE - MARGIN - labels.reach);
  const notes = sheet.notes.flatMap(wrapped);
  const notesTop = 12 + LINE_HEIGHT * legend.length;
  const height = circleTop + WIDTH + notesTop + LINE_HEIGHT * notes.length;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" fill="#111">`,
    `<title>${escapeMarkup(title ?? subject)}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...heading.map((line, at) =>
      text(line, `x="${CENTRE}" y="${LINE_HEIGHT * (at + 1)}" font-size="${TEXT_SIZE}" text-anchor="middle"`),
    ),
    `<g transform="translate(${CENTRE} ${circleTop + CENTRE})">`,
    ...sheet.edges(ring),
    drawVertices(ring),
    ...labels.draw(ring),
    `</g><g transform="translate(0 ${circleTop + WIDTH})" font-size="${TEXT_SIZE}">`,
    ...legend.map(
      ({ key, words }, at) =>
        `<g transform="translate(120 ${12 + LINE_HEIGHT * at})">${key}${text(words, 'x="58" y="9"')}</g>`,
    ),
    ...notes.map((note, at) =>
      text(note, `x="${CENTRE}" y="${notesTop + 20 + LINE_HEIGHT * at}" text-anchor="middle" fill="#444"`),
    ),
    '</g></svg>\n',
  ].join('\n');
}

/** A dot for each vertex that has room for one. */
function drawVertices(ring: Ring): string {
  const dots = Array.from({ length: ring.n }, (_, at) => {
    const radius = rounded(Math.min(5.5, ring.roomAt(at) / 6));
    return radius < 1.6 ? '' : `<circle transform="translate(${ring.point(at)})" r="${radius}"/>`;
  });
  return `<g fill="#fff" stroke="#111" stroke-width="1.2">${dots.join('')}</g>`;
}

function wrapped(sentence: string): string[] {
  return wrapText(sentence, (WIDTH - 2 * MARGIN) / TEXT_SIZE, 4);
}

function text(content: string, attributes: string): string {
  return `<text ${attributes}>${escapeMarkup(content)}</text>`;
}
