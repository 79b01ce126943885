/** Formats whose rows come in sections: Pajek, LEDA, and a section for each vertex in LGL and networkx's like of it. */
import type { Instance } from '../../instance.ts';
import { Cells, spacedBy, withoutTuples } from '../parts/cells.ts';
import { checkEdgeCount, checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { LabelledEdges, labelOfText, numberOfText, renamed } from '../parts/labels.ts';
import { NUMBERED, Scanner } from '../parts/scanner.ts';
import { Fault, firstLines, lineEnd, lineFault, lineText, skipBlankLines, skipSpace } from '../parts/text.ts';

const SPACED = spacedBy('');
/** LGL heads the neighbours of a vertex with what is elsewhere a comment. */
const LGL_HEAD = /^# \S+$/;

/** The instance with these names for its vertices, if each has its own. */
function named(instance: Instance, names: string[]): Instance {
  const isWhole = names.filter(Boolean).length === instance.n;
  return (isWhole && renamed(instance, names.map(labelOfText))) || instance;
}

export function readPajek(bytes: Buffer): Instance {
  const scanner = new Scanner(bytes, NUMBERED);
  scanner.match(/\*network\b.*/iy);
  const n = Number(scanner.match(/\*vertices[ \t]+(\d+).*/iy)?.[1]);
  if (Number.isNaN(n)) throw scanner.unexpected('*Vertices');
  checkVertexCount(n, scanner.at);
  const names: string[] = [];
  while (scanner.hasNumber()) {
    const vertex = scanner.vertex(scanner.number(), n);
    const [, inQuotes, bare] = /^(?:"([^"]*)"|(\S*))/.exec(scanner.line()) ?? [];
    if (vertex === names.length) names.push(inQuotes ?? bare);
  }
  const edges = new EdgeBuffer(bytes.length / 16);
  do {
    const section = scanner.match(/\*(?:edges|(arcs))(list)?\b.*/iy);
    if (!section) throw scanner.unexpected('*Edges or *Arcs');
    while (scanner.hasNumber()) {
      edges.isDirected ||= section[1] !== undefined;
      const from = scanner.vertex(scanner.number(), n);
      if (!section[2]) edges.add(from, scanner.vertexOnLine(n), scanner.at);
      while (section[2] && !scanner.atLineEnd()) edges.add(from, scanner.vertexOnLine(n), scanner.at);
      if (!scanner.atLineEnd()) edges.ignoreWeight(Number.parseFloat(scanner.line()));
    }
  } while (scanner.peek());
  return named(edges.toInstance(n, 1), names);
}

export function readLeda(bytes: Buffer): Instance {
  const scanner = new Scanner(bytes, NUMBERED);
  const information = (): string => {
    if (scanner.match(/\|\{.*\}\|/y)) return scanner.matched(2);
    throw scanner.unexpected('|{…}|');
  };
  // The format's name, and the types of what vertices and edges carry. Then -1 or -2 may say "directed" or not.
  for (let count = 0; count < 3; count++) scanner.match(/.*/y);
  const mark = scanner.number();
  const n = mark < 0 ? scanner.number() : mark;
  checkVertexCount(n, scanner.at);
  const names = Array.from({ length: n }, information);
  const m = scanner.number();
  checkEdgeCount(m, scanner.at);
  const edges = new EdgeBuffer(Math.min(m, bytes.length / 8));
  edges.isDirected = mark !== -2;
  while (edges.count < m) {
    edges.add(scanner.vertex(scanner.number(), n), scanner.vertexOnLine(n), scanner.at);
    scanner.match(/\d+/y);
    const weight = numberOfText(information());
    if (!Number.isNaN(weight)) edges.ignoreWeight(weight);
  }
  scanner.requireEnd('the graph');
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
  const first = skipBlankLines(bytes, 0);
  const text = bytes.toString('utf8', 0, first + 8192);
  const heads = Array.from(text.matchAll(/^# (\S+)\s*?$/gm), ([, head]) => head);
  const rows = lines.map((line) => line.split(/\s+/));
  const isNeighbour = ([label, weight = '0', more]: string[]): boolean =>
    !/[,;|]/.test(label) && !Number.isNaN(numberOfText(weight)) && !more;
  const startsWithHead = /(?:^|\n)# \S+$/.test(bytes.toString('utf8', 0, first).trimEnd());
  // In an edge list, a comment may head the edges that start at its vertex.
  if (!startsWithHead || !rows.every(isNeighbour) || /^# (\S+)\s*\n\1 /m.test(text)) return false;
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
  for (let row = 0; row < bytes.length; row = skipSpace(bytes, lineEnd(bytes, row), bytes.length)) {
    const isMarked = !isCounted && LGL_HEAD.test(lineText(bytes, row));
    cells.at = isMarked ? bytes.indexOf('#', row) + 1 : row;
    if (!cells.next()) continue;
    const code = cells.code(edges);
    const rest = cells.next() ? cells.preview() : undefined;
    if (isMarked || (isCounted && rowsLeft-- === 0)) {
      if (isCounted && !/^\d+$/.test(rest ?? ''))
        throw lineFault(bytes, row, 'is not a vertex and its degree');
      rowsLeft = Number(rest);
      head = code;
      edges.declare(head, row);
    } else {
      if (head === undefined) throw lineFault(bytes, row, 'comes before any head');
      edges.add(head, code, row);
      if (rest && rest !== '{}') edges.ignoreWeight(Number(/-?[\d.]+/.exec(rest)?.[0]));
    }
  }
  if (rowsLeft > 0) throw new Fault('the last vertex lacks neighbours; is the file truncated?', bytes.length);
  edges.areNeighbours = isCounted;
  return edges.finish();
}
