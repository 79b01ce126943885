/**
 * Signs that rows which read as an edge list may mean something else. Each message gives the other reading with its
 * edit, and ends with the reading that was taken, which naming the format confirms.
 */
import { newBytes } from '../../arrays.ts';
import { degree } from '../../graph.ts';
import type { Instance } from '../../instance.ts';
import { MAX_NAMES } from '../../limits.ts';
import { type EdgeBuffer, nameOf, WEIGHT } from '../parts/edge-buffer.ts';
import { Fault, lineEnd, lineFault, lineText, NEWLINE, quoted, skipBlankLines } from '../parts/text.ts';
import { type EdgeTable, endsNamedBy, shapeOf, WORD } from './edge-table.ts';

/** How many labels show what the others are like, and how many comments are looked at. */
const SAMPLE = 200;

export interface Reading {
  table: EdgeTable;
  /** The rows, whose ends are by now the instance's vertices. */
  edges: EdgeBuffer;
  /** For each column besides the ends and the weights, the first edges at which its cell changes. */
  runs: number[][];
  instance: Instance;
}

type Sign = (reading: Reading) => Fault | undefined;

export const doubtAbout: Sign = (reading) => {
  const signs = [twoSpellings, listInCell, severalGraphs, otherColumns, noEdges, rowAsComment, lostVertices];
  return signs.reduce<Fault | undefined>((doubt, sign) => doubt ?? sign(reading), undefined);
};

/** A name with few edges that differs from another only in case, accents, spaces or a stray mark. */
const twoSpellings: Sign = ({ edges, instance }) => {
  const names = typeof instance.labels === 'number' ? [] : instance.labels.slice(0, MAX_NAMES).map(String);
  const isSlip = (vertex: number): boolean =>
    degree(instance.graph, vertex) < (names[vertex].length > 2 ? 3 : 2);
  if (!names.some((_, vertex) => isSlip(vertex))) return undefined;
  const seen = new Map<string, number>();
  for (const [vertex, name] of names.entries()) {
    const plain = name.normalize('NFKD').replace(/[\p{M}\s]|^\*+|[.*]+$/gu, '');
    const twin = seen.get(plain.toLowerCase());
    const slip = twin === undefined ? undefined : [vertex, twin].find(isSlip);
    seen.set(plain.toLowerCase(), vertex);
    if (twin === undefined || slip === undefined) continue;
    const cause = `${nameOf(instance, twin)} and ${nameOf(instance, vertex)} may be one vertex`;
    return new Fault(
      `${cause}: then spell them alike; if they are two`,
      edges.offsets[edges.ends.indexOf(slip) >> 1],
    );
  }
  return undefined;
};

/** A label that is made of other labels. */
const listInCell: Sign = ({ table, instance }) => {
  const row = table.rows.find(({ cells }) => {
    const parts = cells[table.to]?.match(/[^\s,;|[\]{}'"]+/g) ?? [];
    return parts.length > 1 && parts.every((part) => instance.vertexOf(part) >= 0);
  });
  const remedy = 'then give each of them a row; if it is one name';
  return row && new Fault(`${quoted(row.cells[table.to])} may be a list of neighbours: ${remedy}`, row.start);
};

/** A column that parts the rows into runs of three edges or more, none of which is the edges of one vertex. */
export const severalGraphs = ({ table, edges, runs }: Omit<Reading, 'instance'>): Fault | undefined => {
  const [{ header }, { ends, offsets, count }] = [table, edges];
  const isGraph = (start: number, at: number, starts: number[]): boolean => {
    const last = (starts[at + 1] ?? count) - 1;
    return last - start >= 2 && ends[2 * start] !== ends[2 * last];
  };
  const column = runs.findIndex(
    (starts, at) => starts?.length > 1 && (starts.every(isGraph) || /^graph/i.test(header[at])),
  );
  if (column < 0) return undefined;
  const cause = `the column ${header[column] ? quoted(header[column]) : column + 1} may part several graphs`;
  return new Fault(`${cause}: then give each a file; if the rows are one graph`, offsets[runs[column][1]]);
};

/** Further columns, which no header explains, may hold vertices too. */
const otherColumns: Sign = ({ table: { rows, to, header, weight, isNamed, width }, edges, instance }) => {
  if (isNamed || width <= to + 1 || rows.length < 2 || WEIGHT.test(header[weight] ?? '')) return undefined;
  const label = shapeOf(rows[1].cells[to] ?? '') === '0' ? /^\d{1,8}$/ : /^[^-{\d]/;
  const [third, fourth] = [to + 1, to + 2].map((column) => {
    const cells = rows.slice(1).map((row) => row.cells[column] ?? '');
    return new Set(cells).size > 1 && cells.every((cell) => cell === '' || label.test(cell));
  });
  // The first ends of edges repeat, and are second ends too. Numbers of rows and heads of lists fail at least one.
  const isFirst = newBytes(instance.n);
  for (let edge = 0; edge < edges.count; edge++) isFirst[edges.ends[2 * edge]] = 1;
  const neverRepeats = isFirst.reduce((sum, one) => sum + one, 0) === edges.count;
  const signs = [neverRepeats, !edges.runsTo((end) => isFirst[end]), third, third && fourth];
  const remedies =
    'head two columns "source" and "target" if they hold the edges; without a header, use --input-format adjacency ' +
    'if each row is a vertex and its neighbours; several edges on a row need a row each; if each starts with its edge';
  return signs.filter(Boolean).length < 2
    ? undefined
    : new Fault(`the rows have over two labels: ${remedies}`, rows[0].start);
};

/** Titles, totals, a table of nodes and coordinates all leave labels that occur only once. */
const noEdges: Sign = ({ table: { bytes, isNamed }, edges: { listed, offsets, count }, instance }) => {
  const isLeaf = (vertex: number): boolean => degree(instance.graph, vertex) === 1;
  if (!instance.graph.offsets.some((_, vertex) => isLeaf(vertex))) return undefined;
  const textOf = (vertex: number): string => String(instance.labelOf(vertex));
  const usual = [...listed.subarray(-SAMPLE)].filter((vertex) => !isLeaf(vertex));
  const shapes = new Set(usual.map(textOf).map(shapeOf));
  const isSeen = newBytes(instance.n);
  const run: number[] = [];
  for (let edge = 0; edge < count; edge++) {
    const [from, to] = [listed[2 * edge], listed[2 * edge + 1]];
    const bringsTwo = !isSeen[from] && !isSeen[to];
    isSeen[from] = isSeen[to] = 1;
    if (!isLeaf(from) && !isLeaf(to)) continue;
    const names = [from, to].map(textOf);
    const isUnlike = shapes.size === 1 && names.some((name) => !shapes.has(shapeOf(name)));
    const mayBeHeading =
      edge === 0 ? count > 1 || shapeOf(names[0]) === WORD : names.map(shapeOf).includes(WORD);
    const isHeading = isLeaf(from) && isLeaf(to) && (endsNamedBy(names) || (!isNamed && mayBeHeading));
    // The first three rows, or a third of them all, are a run.
    const isRun = bringsTwo && !isNamed && run.push(edge) >= 3 && (edge === 2 || 3 * run.length > count);
    if (!isUnlike && !isHeading && !isRun) continue;
    const other = 'it may be a title, part of a table of nodes, or no edge at all: then keep only the edges';
    return lineFault(
      bytes,
      offsets[isRun ? run[0] : edge],
      `has a label of its own, so ${other}; if every row is an edge`,
    );
  }
  return undefined;
};

/** A comment that is a row but for its first character, or that parts nodes from edges as in Trivial Graph Format. */
const rowAsComment: Sign = ({ table: { bytes, dialect, header, to, width }, edges, instance }) => {
  for (const mark of ['#', '%', '//']) {
    let at = bytes.indexOf(mark);
    for (let seen = 0; at >= 0 && seen < SAMPLE; seen++, at = bytes.indexOf(mark, lineEnd(bytes, at))) {
      if (skipBlankLines(bytes, bytes.lastIndexOf(NEWLINE, at) + 1) < at) continue;
      const text = lineText(bytes, at).slice(mark.length);
      const isAmongRows = at > edges.offsets[0] && at < edges.offsets[edges.count - 1];
      if (text === '' && isAmongRows && seen === 0 && !bytes.includes(mark, at + 1)) {
        return lineFault(bytes, at, 'may end a table of nodes: then delete that; if every row is an edge');
      }
      const cells = text.replaceAll('"', '').split(dialect.isDelimited ? /\s*[\t;,|]\s*/ : /\s+/);
      // Without its mark, an edge that was commented out starts with a vertex.
      const isRow = /^\S/.test(text) && cells.length === width && instance.vertexOf(cells[0]) < 0;
      if (!isRow || instance.vertexOf(cells[to]) < 0) continue;
      if (!isAmongRows && header.length === 0 && shapeOf(cells[to]) === '0') continue;
      return lineFault(
        bytes,
        at,
        'may be an edge: then put quotes around its first name; if it is a comment',
      );
    }
  }
  return undefined;
};

/** A comment or title that counts more vertices than the edges meet: in so many words, or before the edges' count. */
const lostVertices: Sign = ({ table, edges, instance }) => {
  const worded = table.above.matchAll(
    /\b(?:nodes|vertices|n(?= ?=))[ :=]+(\d+)\b(?! edges)|\b(\d+) (?:nodes|vertices)/gi,
  );
  const paired = table.above.matchAll(
    new RegExp(`^[^\\d\\n]*(\\d+)[^\\d\\n]+${edges.count}[^\\d\\n]*$`, 'gm'),
  );
  const plausible = [...paired].filter(([, n]) => Number(n) <= 2 * edges.count);
  const count = [...worded, ...plausible].find(([, after, before]) => Number(after ?? before) > instance.n);
  if (!count) return undefined;
  const cause = `the line counts ${count[1] ?? count[2]} vertices, and the edges meet ${instance.n}`;
  return new Fault(
    `${cause}: to keep the others, list them in format adjacency or json; to do without`,
    count.index,
  );
};
