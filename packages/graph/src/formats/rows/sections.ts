/** Formats whose rows come in sections: Pajek, LEDA, and a section for each vertex in LGL and networkx's like of it. */
import type { Instance } from '../../instance.ts';
import { Cells, spacedBy, withoutTuples } from '../parts/cells.ts';
import { checkEdgeCount, checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { LabelledEdges, labelOfText, numberOfText, renamed } from '../parts/labels.ts';
import { NumberScanner } from '../parts/numbers.ts';
import { Fault, HASH, lineEnd, lineText, NEWLINE, quoted, skipBlankLines, skipSpace } from '../parts/text.ts';

const SPACED = spacedBy('');
/** LGL heads the neighbours of a vertex with what is elsewhere a comment. */
const LGL_HEAD = /^# (\S+)$/;
/** The most heads that are looked for before the first neighbour. All but the last are vertices of degree 0. */
const MOST_HEADS = 100;

/** The instance with these names for its vertices, if each has its own. */
function named(instance: Instance, names: string[]): Instance {
  const isWhole = names.filter(Boolean).length === instance.n;
  return (isWhole && renamed(instance, names.map(labelOfText))) || instance;
}

export function readPajek(bytes: Buffer): Instance {
  const scanner = new NumberScanner(bytes);
  const edges = new EdgeBuffer(bytes.length / 16);
  const names: string[] = [];
  let n: number | undefined;
  let section = '';
  while (scanner.peek() >= 0) {
    const offset = scanner.at;
    if (n === undefined || !scanner.hasNumber()) {
      const line = scanner.line();
      const [, word, count] = /^\*(network|vertices|(?:edges|arcs)(?:list)?)\b\s*(\d*)/i.exec(line) ?? [];
      section = word?.toLowerCase();
      if (section === 'vertices' && n === undefined) n = Number(count);
      else if (!section || section === 'vertices') {
        throw new Fault(
          `${quoted(line)} is not read; a Pajek file has *Vertices, then *Edges or *Arcs`,
          offset,
        );
      }
      checkVertexCount(n ?? 0, offset);
      continue;
    }
    const from = scanner.vertex(scanner.number(), n);
    if (section === 'vertices') {
      const [, inQuotes, bare] = /^(?:"([^"]*)"|(\S*))/.exec(scanner.line()) ?? [];
      if (from === names.length) names.push(inQuotes ?? bare);
      continue;
    }
    edges.isDirected ||= section.startsWith('arcs');
    if (section.endsWith('list')) {
      while (!scanner.atLineEnd()) edges.add(from, scanner.vertexOnLine(n), offset);
      continue;
    }
    edges.add(from, scanner.vertexOnLine(n), offset);
    if (!scanner.atLineEnd()) edges.ignoreWeight(Number.parseFloat(scanner.line()));
  }
  if (n === undefined || section === 'vertices')
    throw new Fault('the file has no *Edges or *Arcs; is it truncated?', bytes.length);
  return named(edges.toInstance(n, 1), names);
}

export function readLeda(bytes: Buffer): Instance {
  const scanner = new NumberScanner(bytes);
  const line = (): string => {
    if (scanner.peek() < 0) throw new Fault('the LEDA file is truncated', bytes.length);
    return scanner.line();
  };
  const number = (): number => {
    scanner.peek();
    return scanner.number();
  };
  const information = (): string => {
    const text = line();
    if (text.endsWith('}|')) return text.slice(text.indexOf('|{') + 2, -2);
    throw new Fault(`${quoted(text)} lacks LEDA's |{…}|`, scanner.at);
  };
  // The format's name, and the types of what vertices and edges carry. Then -1 or -2 may say "directed" or not.
  for (let count = 0; count < 3; count++) line();
  const mark = number();
  const n = mark < 0 ? number() : mark;
  checkVertexCount(n, scanner.at);
  const names: string[] = [];
  while (names.length < n) names.push(information());
  const m = number();
  checkEdgeCount(m, scanner.at);
  const edges = new EdgeBuffer(Math.min(m, bytes.length / 8));
  edges.isDirected = mark !== -2;
  while (edges.count < m) {
    edges.add(scanner.vertex(number(), names.length), scanner.vertexOnLine(n), scanner.at);
    const weight = numberOfText(information());
    if (!Number.isNaN(weight)) edges.ignoreWeight(weight);
  }
  if (scanner.peek() >= 0) throw new Fault('text follows the last edge', scanner.at);
  return named(edges.toInstance(names.length, 1), names);
}

/** The start of LGL's heads, if any come just before the row at `row`, and otherwise `row`. */
export function lglStart(bytes: Buffer, row: number): number {
  let start = row;
  for (let lines = 0; start > 1 && lines < MOST_HEADS; lines++) {
    const previous = bytes.lastIndexOf(NEWLINE, start - 2) + 1;
    if (bytes[previous] !== HASH || !LGL_HEAD.test(lineText(bytes, previous))) break;
    start = previous;
  }
  return start;
}

/** Whether the input is LGL, and not an edge list with comments, or is networkx's `write_multiline_adjlist`. */
export function looksLikeLgl(bytes: Buffer): boolean {
  const first = skipBlankLines(bytes, 0);
  const start = lglStart(bytes, first);
  const lines = bytes
    .toString('utf8', start, start + 8192)
    .split(/\s*\n/)
    .slice(0, -1);
  const rows = lines.filter((line) => line[0] !== '#').map((line) => withoutTuples(line).split(/\s+/));
  if (start === first)
    return /^[1-9]\d*$/.test(rows[0]?.[1]) && rows[0].length === 2 && rows[1]?.[1]?.[0] === '{';
  const heads = new Set(lines.flatMap((line) => LGL_HEAD.exec(line)?.[1] ?? []));
  const isNeighbour = ([label, weight = '0', more]: string[]): boolean =>
    !/[,;|]/.test(label) && !Number.isNaN(numberOfText(weight)) && !more;
  if (heads.size < 2 || !rows.every(isNeighbour)) return false;
  // With whole weights the rows could be edges, but no edge list's comments name its vertices.
  const namesVertices =
    rows.some(([label]) => heads.has(label)) || [...heads].every((head) => /\d/.test(head));
  const isOwnRow = (line: string, at: number): boolean => lines[at + 1]?.startsWith(`${line.slice(2)} `);
  return (namesVertices || rows.every(([, weight]) => !/^\d+$/.test(weight))) && !lines.some(isOwnRow);
}

/** Reads a head for each vertex, `# v` or "v degree", and under it a row for each neighbour. */
export function readLgl(bytes: Buffer): Instance {
  const cells = new Cells(bytes, SPACED);
  const edges = new LabelledEdges(bytes.length / 8);
  const first = skipBlankLines(bytes, 0);
  const start = lglStart(bytes, first);
  const isCounted = start === first;
  let head = 0;
  let rowsLeft = 0;
  for (let row = start; row < bytes.length; row = skipSpace(bytes, lineEnd(bytes, row), bytes.length)) {
    const isMarked = !isCounted && bytes[row] === HASH;
    cells.at = isMarked ? row + 1 : row;
    if (!cells.next()) continue;
    const code = cells.code(edges);
    const rest = cells.next() ? cells.preview() : undefined;
    if (isMarked || (isCounted && rowsLeft-- === 0)) {
      if (isCounted ? !/^\d+$/.test(rest ?? '') : rest)
        throw new Fault(`${quoted(lineText(bytes, row))} does not head the neighbours of a vertex`, row);
      rowsLeft = Number(rest);
      head = code;
      edges.declare(head, row);
    } else {
      edges.add(head, code, row);
      if (rest && rest !== '{}') edges.ignoreWeight(Number(/-?[\d.]+/.exec(rest)?.[0]));
    }
  }
  if (rowsLeft > 0) throw new Fault('the last vertex lacks neighbours; is the file truncated?', bytes.length);
  edges.areNeighbours = isCounted;
  return edges.finish();
}
