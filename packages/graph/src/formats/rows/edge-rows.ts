/** Reads the rows of an edge list whose layout is known. */
import { Cells, withoutTuples } from '../parts/cells.ts';
import { WEIGHT } from '../parts/edge-buffer.ts';
import { LabelledEdges, numberOfText } from '../parts/labels.ts';
import { readNumberPairs } from '../parts/number-pairs.ts';
import { COLON, countLines, Fault, lineEnd, lineFault, lineText, OPEN_BRACE, ZERO } from '../parts/text.ts';
import { doubtAbout, type Reading, severalGraphs } from './doubts.ts';
import { type EdgeTable, nextRow } from './edge-table.ts';

/** A cell that calls its edge directed, and a comment or title that says so of them all. */
const DIRECTED = /^(?:directed|--?>|<--?|[→\uf3d5]|\\\[DirectedEdge\])$/i;
const ALL_DIRECTED =
  /^%%MatrixMarket.* general|^% asym|(?<![-\w/]|not )(?:directed|digraph)\b(?! *[:=] *(?:f|no|0))/im;
const MOST_RUNS = 100;

/** Reads from one of the table's first rows on. The labels in the range `declared` are vertices in any case. */
export function readRows(table: EdgeTable, first: number, declared = [0, 0]): Reading {
  const { bytes, from, to, width, weight, dialect, header } = table;
  const edges = new LabelledEdges(expectedRows(bytes));
  const cells = new Cells(bytes, dialect);
  const latest: string[] = [];
  const runs: number[][] = [];
  for (let row = table.rows[first].start; row < bytes.length; row = nextRow(bytes, cells.at)) {
    cells.at = width === 2 && from === 0 ? readNumberPairs(bytes, row, edges) : row;
    if (cells.at > row) continue;
    let [source, target, ends, columns] = [0, 0, 0, 0];
    for (let column = 0; cells.next(); column++) {
      if (cells.start === cells.end) continue;
      const byte = bytes[cells.start];
      columns = column + 1;
      if (column === from || column === to) ends++;
      if (column === from) source = cells.code(edges);
      else if (column === to) target = cells.code(edges);
      else if (byte === OPEN_BRACE && !cells.isQuoted && column > to) {
        // networkx's attributes run to the end of the line.
        const attributes = cells.end - cells.start > 2 ? lineText(bytes, cells.start) : '';
        for (const [, key, value] of attributes.matchAll(/['"](\w+)['"]: (?:np\.\w+\()?([-\d.e]+)/g)) {
          if (WEIGHT.test(key)) edges.ignoreWeight(Number(value));
        }
        edges.isDirected ||= attributes.includes("'directed': True");
        cells.at = lineEnd(bytes, cells.start);
        columns = width;
      } else if (column === weight && byte < COLON) {
        edges.ignoreWeight(byte > ZERO ? Number.NaN : numberOfText(cells.preview().replace(',', '.')));
      } else if (column < width && cells.preview() !== latest[column]) {
        const text = cells.preview();
        edges.isDirected ||= DIRECTED.test(text) || (DIRECTED.test(header[column]) && /^[ty1]/i.test(text));
        latest[column] = text;
        runs[column] ??= [];
        if (runs[column].length < MOST_RUNS) runs[column].push(edges.count);
      }
    }
    if (columns === 0) continue;
    if (ends < 2) throw lineFault(bytes, row, 'is not an edge, which has two labels, as in "1 2"');
    if (dialect.isDelimited ? columns > width : columns !== width) {
      const remedy = 'keep only the edges, or for adjacency lists use --input-format adjacency';
      throw lineFault(bytes, row, `has ${columns} columns, and other rows have ${width}; ${remedy}`);
    }
    edges.add(source, target, row);
  }
  const words = withoutTuples(lineText(bytes, edges.offsets[0]).replace(/"[^"]*"|\{.*/g, 'x')).split(
    /[\s,;|]+/,
  );
  if (edges.count === 1 && !table.isNamed && words.length > 4) {
    throw lineFault(bytes, edges.offsets[0], 'is in an unknown notation, not one edge; write one edge a row');
  }
  edges.isDirected ||= !header.some((name) => DIRECTED.test(name)) && ALL_DIRECTED.test(table.above);
  for (let label = declared[0]; label < declared[1]; label++) edges.declare(label, 0);
  try {
    const reading = { table, edges, runs, instance: edges.finish() };
    return { ...reading, instance: reading.instance.remarked({ doubt: doubtAbout(reading) }) };
  } catch (error) {
    // Graphs that share a file often share an edge.
    const parted = error instanceof Fault && severalGraphs({ table, edges, runs });
    throw parted ? new Fault(`${parted.message}, ${error.message}`, error.offset) : error;
  }
}

/** A guess from the middle of the file, a little high, which spares most lists any growing. */
export function expectedRows(bytes: Buffer): number {
  const middle = bytes.length >> 1;
  const end = Math.min(bytes.length, middle + 4096);
  return (1.1 * bytes.length * countLines(bytes, middle, end)) / (end - middle + 1);
}
