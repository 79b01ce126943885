/** Formats whose rows come in sections: Pajek, LEDA, and a section for each vertex in LGL and networkx's like of it. */
import type { Instance } from '../../instance.ts';
import { Cells, spacedBy, withoutTuples } from '../parts/cells.ts';
import { checkEdgeCount, checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { LabelledEdges, labelOfText, numberOfText, renamed } from '../parts/labels.ts';
import { NumberScanner } from '../parts/numbers.ts';
import {
  Fault,
  firstLines,
  HASH,
  lineEnd,
  lineText,
  quoted,
  skipBlankLines,
  skipSpace,
} from '../parts/text.ts';

const SPACED = spacedBy('');
/** LGL heads the neighbours of a vertex with what is elsewhere a comment. */
const LGL_HEAD = /^# \S+$/;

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

/** Whether the first rows are networkx's `write_multiline_adjlist`: "v degree", and neighbours with attributes. */
function isMultiline(lines: string[]): boolean {
  const rows = lines.map((line) => withoutTuples(line).split(/\s+/));
  return rows[0]?.length === 2 && /^\d+$/.test(rows[0][1]) && rows.some((row) => row[1]?.[0] === '{');
}

/** Whether the input is LGL or networkx's like of it, and not an edge list with comments. */
export function looksLikeLgl(lines: string[], bytes: Buffer): boolean {
  if (isMultiline(lines)) return true;
  const text = bytes.toString('utf8', 0, skipBlankLines(bytes, 0) + 8192);
  const sections = Array.from(text.matchAll(/^\ufeff?# (\S+)\s*?\n([^#]*)/gm), ([, head, rows]) => ({
    head,
    rows,
  }));
  const heads = sections.map(({ head }) => head);
  const rows = lines.map((line) => line.split(/\s+/));
  const areNeighbours = rows.every(
    ([label, weight = '0', more]) => !/[,;|]/.test(label) && !Number.isNaN(numberOfText(weight)) && !more,
  );
  // In an edge list, a comment may head the edges that start at its vertex.
  const headsEdges = sections.some(({ head, rows }) => rows.startsWith(`${head} `));
  if (
    !areNeighbours ||
    headsEdges ||
    !sections
      .find(({ rows }) => rows.trim())
      ?.rows.trim()
      .startsWith(lines[0])
  )
    return false;
  // With whole weights the rows could be edges, but no edge list's comments name its vertices.
  const namesVertices =
    rows.some(([label]) => heads.includes(label)) || heads.every((head) => /\d/.test(head));
  return heads.length > 1 && (namesVertices || rows.every(([, weight]) => !/^\d+$/.test(weight)));
}

/** Reads a head for each vertex, `# v` or "v degree", and under it a row for each neighbour. */
export function readLgl(bytes: Buffer): Instance {
  const cells = new Cells(bytes, SPACED);
  const edges = new LabelledEdges(bytes.length / 8);
  const isCounted = isMultiline(firstLines(bytes, 0, 50));
  let head: number | undefined;
  let rowsLeft = 0;
  const headless = (row: number): Fault =>
    new Fault(`${quoted(lineText(bytes, row))} does not head the neighbours of a vertex`, row);
  for (let row = 0; row < bytes.length; row = skipSpace(bytes, lineEnd(bytes, row), bytes.length)) {
    const isMarked = !isCounted && LGL_HEAD.test(lineText(bytes, row));
    cells.at = isMarked ? bytes.indexOf(HASH, row) + 1 : row;
    if (!cells.next()) continue;
    const code = cells.code(edges);
    const rest = cells.next() ? cells.preview() : undefined;
    if (isMarked || (isCounted && rowsLeft-- === 0)) {
      if (isCounted && !/^\d+$/.test(rest ?? '')) throw headless(row);
      rowsLeft = Number(rest);
      head = code;
      edges.declare(head, row);
    } else {
      if (head === undefined) throw headless(row);
      edges.add(head, code, row);
      if (rest && rest !== '{}') edges.ignoreWeight(Number(/-?[\d.]+/.exec(rest)?.[0]));
    }
  }
  if (rowsLeft > 0) throw new Fault('the last vertex lacks neighbours; is the file truncated?', bytes.length);
  edges.areNeighbours = isCounted;
  return edges.finish();
}
