/**
 * Signs that rows which read as an edge list may mean something else. Each names both readings. It ends with the
 * one that was taken, which naming the format confirms.
 */
import { newBytes } from '../../arrays.ts';
import { degree } from '../../graph.ts';
import type { Instance } from '../../instance.ts';
import { MAX_NAMES } from '../../limits.ts';
import { type EdgeBuffer, nameOf, WEIGHT } from '../parts/edge-buffer.ts';
import { labelOfText } from '../parts/labels.ts';
import { Fault, lineEnd, lineText, NEWLINE, quoted, skipBlankLines } from '../parts/text.ts';
import { type EdgeTable, endsNamedBy, shapeOf, WORD } from './edge-table.ts';

/** How many labels show what the others are like, and how many comments are looked at. */
const SAMPLE = 200;

export interface Reading {
  bytes: Buffer;
  table: EdgeTable;
  /** The rows, whose ends are by now the instance's vertices. */
  edges: EdgeBuffer;
  instance: Instance;
}

export function doubtAbout(reading: Reading): Fault | undefined {
  const signs = [twoSpellings, listInCell, otherColumns, rowsOfNoEdges, rowAsComment, lostVertices];
  return signs.reduce<Fault | undefined>((doubt, sign) => doubt ?? sign(reading), undefined);
}

/** A name with few edges that differs from another only in case, accents or spaces. */
function twoSpellings({ edges, instance }: Reading): Fault | undefined {
  const { labels, graph } = instance;
  if (typeof labels === 'number') return undefined;
  const isSlip = (vertex: number): boolean =>
    degree(graph, vertex) < (String(labels[vertex]).length > 2 ? 3 : 2);
  if (!labels.some((_, vertex) => isSlip(vertex))) return undefined;
  const seen = new Map<string, number>();
  for (const [vertex, label] of labels.entries()) {
    const plain = String(label)
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[\p{M}\s]/gu, '');
    const twin = seen.get(plain) ?? vertex;
    const slip = twin === vertex ? undefined : [vertex, twin].find(isSlip);
    if (seen.size < MAX_NAMES) seen.set(plain, vertex);
    if (slip === undefined) continue;
    const names = `${nameOf(instance, twin)} and ${nameOf(instance, vertex)}`;
    const offset = edges.offsets[edges.ends.indexOf(slip) >> 1];
    return new Fault(`${names} may be one vertex: then spell them alike; if they are two`, offset);
  }
  return undefined;
}

/** A label that is made of other labels. */
function listInCell({ table, instance }: Reading): Fault | undefined {
  const row = table.rows.find(({ cells }) => {
    const parts = cells[table.to]?.match(/[^\s,;|[\]{}'"]+/g) ?? [];
    return parts.length > 1 && parts.every((part) => instance.vertexOf(part) >= 0);
  });
  const remedy = 'then give each of them a row; if it is one name';
  return row && new Fault(`${quoted(row.cells[table.to])} may be a list of neighbours: ${remedy}`, row.start);
}

/** Further columns, which no header explains, may hold vertices too. */
function otherColumns({ table, edges, instance }: Reading): Fault | undefined {
  const { rows, to, header, weight, isNamed, width } = table;
  if (isNamed || width <= to + 1 || rows.length < 2 || WEIGHT.test(header[weight] ?? '')) return undefined;
  const shape = shapeOf(rows[1].cells[to] ?? '');
  const mayBeVertices = (column: number): boolean => {
    const cells = rows.slice(1).flatMap((row) => row.cells[column] || []);
    const varies = new Set(cells).size > 1 || (cells.length > 0 && cells.length < rows.length - 1);
    return (
      varies && cells.every((cell) => (shape === '0' ? /^\d{1,8}$/.test(cell) : !/^[{0]/.test(shapeOf(cell))))
    );
  };
  // The first ends of edges repeat, and are second ends too. Numbers of rows and heads of lists fail at least one.
  const isFirst = newBytes(instance.n);
  for (let edge = 0; edge < edges.count; edge++) isFirst[edges.ends[2 * edge]] = 1;
  const neverRepeats = isFirst.reduce((sum, one) => sum + one, 0) === edges.count;
  const standsApart = !edges.ends.some((end, at) => at % 2 === 1 && at < 2 * edges.count && isFirst[end]);
  const signs = [
    neverRepeats,
    standsApart,
    mayBeVertices(to + 1),
    mayBeVertices(to + 1) && mayBeVertices(to + 2),
  ];
  if (signs.filter(Boolean).length < 2) return undefined;
  return new Fault(
    'the rows have more than two labels: head two columns "source" and "target" if they hold the edges; without a ' +
      'header, use --input-format adjacency if each row is a vertex and its neighbours, or metis if it is the ' +
      'neighbours alone; several edges on a row need a row each; if each row starts with its edge',
    rows[0].start,
  );
}

/** Titles, totals, a table of nodes and coordinates all leave labels that occur only once. */
function rowsOfNoEdges({
  bytes,
  table,
  edges: { ends, offsets, count },
  instance,
}: Reading): Fault | undefined {
  const isLeaf = (vertex: number): boolean => degree(instance.graph, vertex) === 1;
  const shapeAt = (vertex: number): string => shapeOf(instance.labelOf(vertex));
  const last = ends.subarray(Math.max(0, 2 * count - SAMPLE), 2 * count);
  const shapes = new Set(
    Array.from(
      last.filter((vertex) => !isLeaf(vertex)),
      shapeAt,
    ),
  );
  const isSeen = newBytes(instance.n);
  const suspects: number[] = [];
  for (let edge = 0; edge < count && count > 1; edge++) {
    const [from, to] = [ends[2 * edge], ends[2 * edge + 1]];
    const bringsTwo = !isSeen[from] && !isSeen[to];
    isSeen[from] = isSeen[to] = 1;
    if (!isLeaf(from) && !isLeaf(to)) continue;
    const isUnlike = shapes.size === 1 && [from, to].some((end) => !shapes.has(shapeAt(end)));
    const names = isLeaf(from) && isLeaf(to) ? [from, to].map((end) => String(instance.labelOf(end))) : [];
    const isHeading = endsNamedBy(names) || (!table.isNamed && names.some((name) => shapeOf(name) === WORD));
    // The first three rows, or a third of them all, are a run.
    const isRun =
      bringsTwo && !table.isNamed && suspects.push(edge) >= 3 && (edge === 2 || 3 * suspects.length > count);
    if (!isUnlike && !isHeading && !isRun) continue;
    const offset = offsets[suspects[0] ?? edge];
    const row = `${quoted(lineText(bytes, offset))} has a label that no other row has`;
    const other = 'it may be a title, part of a table of nodes, or no edge at all: then keep only the edges';
    return new Fault(`${row}, so ${other}; if every row is an edge`, offset);
  }
  return undefined;
}

/** A comment that is a row but for its first character, or that parts nodes from edges as in Trivial Graph Format. */
function rowAsComment({ bytes, table, edges, instance }: Reading): Fault | undefined {
  for (const mark of ['#', '%', '//']) {
    for (
      let at = bytes.indexOf(mark), seen = 0;
      at >= 0 && seen++ < SAMPLE;
      at = bytes.indexOf(mark, lineEnd(bytes, at))
    ) {
      if (skipBlankLines(bytes, bytes.lastIndexOf(NEWLINE, at) + 1) < at) continue;
      const text = lineText(bytes, at);
      const isAmongRows = at > edges.offsets[0] && at < edges.offsets[edges.count - 1];
      if (text === '#' && isAmongRows && bytes.indexOf(mark, at + 1) < 0 && seen === 1) {
        return new Fault(
          'the rows above "#" may be a table of nodes: then delete them; if they are edges',
          at,
        );
      }
      const cells = text.slice(mark.length).split(table.dialect.isDelimited ? /\s*[\t;,|]\s*/ : /\s+/);
      const other = labelOfText(cells[table.to]?.replaceAll('"', '') ?? '');
      // Without its mark, an edge that was commented out starts with a vertex.
      const isName = /^\S/.test(cells[0]) && instance.vertexOf(cells[0]) < 0 && cells.length === table.width;
      if (
        isName &&
        instance.vertexOf(other) >= 0 &&
        (isAmongRows || typeof other === 'string' || table.header.length > 0)
      ) {
        return new Fault(
          `${quoted(text)} may be an edge: then put quotes around its first name; if it is a comment`,
          at,
        );
      }
    }
  }
  return undefined;
}

/** A comment or title that counts more vertices than the edges meet: in so many words, or just before the edges' count. */
function lostVertices({ bytes, edges, instance }: Reading): Fault | undefined {
  const above = bytes.toString('latin1', 0, Math.min(edges.offsets[0], 1 << 16));
  const counts = new RegExp(
    String.raw`\b(?:nodes|vertices)[ :=]+(\d+)(?! edges)|\b(\d{1,9}) (?:nodes|vertices)|^[^\d\n]*(\d+)[^\d\n]+${edges.count}[^\d\n]*$`,
    'gim',
  );
  for (const { 1: after, 2: before, 3: paired, index } of above.matchAll(counts)) {
    const n = Number(after ?? before ?? paired);
    if (n <= instance.n || (paired && n > 2 * edges.count)) continue;
    const remedy =
      'if the others have no edges, list them all in format adjacency or json; if they are not meant';
    return new Fault(`the line counts ${n} vertices, and the edges meet ${instance.n}: ${remedy}`, index);
  }
  return undefined;
}
