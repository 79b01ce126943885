/** Tells an input's format from its first lines. */
import { InputError } from '../../errors.ts';
import { looksLikeLcf } from '../codes/lcf.ts';
import { isNautyByte, looksLikeNauty, skipToNautyLine } from '../codes/nauty.ts';
import { looksLikePlantriAscii, MULTI_CODE, PLANAR_CODE } from '../codes/plantri.ts';
import type { InputFormat } from '../format.ts';
import { looksLikeDot } from '../nested/dot.ts';
import { looksLikeGml } from '../nested/gml.ts';
import { looksLikeGraphml } from '../nested/graphml.ts';
import { looksLikeJson } from '../nested/json.ts';
import { looksLikeLiteral } from '../nested/literal.ts';
import { readsAs } from '../parse.ts';
import {
  COLON,
  lineEnd,
  lineText,
  NEWLINE,
  OPEN_BRACKET,
  quoted,
  startsWith,
  textOf,
  trimEnd,
} from '../parts/text.ts';
import { looksLikeAdjacency } from '../rows/adjacency.ts';
import { looksLikeDimacs } from '../rows/dimacs.ts';
import { looksLikePairs } from '../rows/edge-list.ts';
import { edgeTableOf, isAmbiguous } from '../rows/edge-table.ts';
import { looksLikeMatrix } from '../rows/matrix.ts';
import { looksLikeMetis } from '../rows/metis.ts';
import { looksLikeLgl } from '../rows/sections.ts';
import { looksLikeDreadnaut, looksLikeShowg } from '../rows/showg.ts';
import { looksLikeTsplib } from '../rows/tsplib.ts';
import { refuseBinary, refuseForeign } from './foreign.ts';

const SAMPLE_LINES = 50;
/** A line this long is judged by its start, without waiting for its end. */
const LONG_LINE = 1 << 16;
const NAUTY_WORD = /^[:;&]?[?-~]*$/;

const OPENING_BYTES = 8192;
const BINARY_CODES = [PLANAR_CODE, MULTI_CODE];

/** The formats that the opening of a file gives away, whatever its later lines look like. */
const BY_OPENING: [InputFormat, (opening: string) => boolean][] = [
  ['json', looksLikeJson],
  ['literal', looksLikeLiteral],
  ['graphml', looksLikeGraphml],
  ['dot', looksLikeDot],
  ['gml', looksLikeGml],
  ['showg', looksLikeShowg],
  ['dreadnaut', looksLikeDreadnaut],
  ['plantri-ascii', looksLikePlantriAscii],
  ['matrix', (opening) => /^\[0(?:[\s,]+[01]){2,}\]/.test(opening)],
  ['pajek', (opening) => /^\*(?:network|vertices)\b/i.test(opening)],
  ['leda', (opening) => opening.startsWith('LEDA.GRAPH')],
];

/** Whether these first bytes are too few to tell if they start the header of a binary format. */
export function mayBeHeader(bytes: Buffer): boolean {
  return BINARY_CODES.some(
    ({ mark }) => bytes.length < mark.length && mark.startsWith(bytes.toString('latin1')),
  );
}

/** The binary format that these first bytes show by a header, or by a whole graph with entries of one byte. */
export function binaryFormat(bytes: Buffer): InputFormat | undefined {
  const headed = BINARY_CODES.find(({ mark }) => startsWith(bytes, 0, mark));
  // The first list of such a graph ends within n bytes. In UTF-16 a zero comes at once.
  const firstZero = bytes.subarray(0, bytes[0] + 1).indexOf(0);
  return (headed ?? BINARY_CODES.find(({ format }) => firstZero > 2 && readsAs(format, bytes)))?.format;
}

/** The format of one line in a stream that may mix LCF with graph6 and sparse6. */
export function formatOfLine(bytes: Buffer, start: number, usual: InputFormat): InputFormat {
  if (bytes[start] === OPEN_BRACKET && !isNautyByte(bytes[start + 1])) return 'lcf';
  if (usual !== 'lcf') return usual;
  return looksLikeNauty(bytes, start, trimEnd(bytes, start, lineEnd(bytes, start)), true) ? 'graph6' : usual;
}

interface Line {
  text: string;
  /** The format of which this line is, or starts, a whole instance. */
  format: InputFormat | undefined;
}

/**
 * The format, or undefined if more bytes are needed or there is nothing but blank lines. One good line of a
 * stream is enough, so a slow pipe is not kept waiting. Throws if the input is in no format, or may be in two.
 */
export function recognise(bytes: Buffer, isLast: boolean): InputFormat | undefined {
  const lines: Line[] = [];
  let at = skipToNautyLine(bytes, 0);
  const opening = textOf(bytes, at, Math.min(bytes.length, at + OPENING_BYTES));
  while (at < bytes.length && lines.length < SAMPLE_LINES) {
    const end = lineEnd(bytes, at);
    const isWhole = end < bytes.length || isLast;
    if (!isWhole && end - at < LONG_LINE) break;
    const text = lineText(bytes, at);
    const format = formatOfInstance(bytes, at, trimEnd(bytes, at, end), isWhole, text);
    if (lines.length === 0 && (format === undefined || format === 'json' || format === 'literal')) {
      const marked = BY_OPENING.find(([, looksLike]) => looksLike(opening));
      if (marked) return marked[0];
    }
    if (!lines.some((line) => line.format)) {
      if (looksLikeTsplib(text)) return 'hcp';
      if (looksLikeDimacs(text)) return 'dimacs';
    }
    // DIMACS may open with any number of comments.
    if (lines.length !== 1 || !isDimacsComment(text) || !isDimacsComment(lines[0].text))
      lines.push({ text, format });
    at = skipToNautyLine(bytes, end);
  }
  if (lines.length === 0) return undefined;
  const stream = streamFormat(lines);
  if (stream && lines[0].format) return stream;
  const isEnough = isLast || lines.length >= SAMPLE_LINES;
  if (stream || isEnough || bytes.length >= LONG_LINE) refuseForeign(opening);
  if (stream) return stream;
  if (isEnough || bytes.length >= LONG_LINE) refuseBinary(bytes.subarray(0, LONG_LINE));
  if (!isEnough) return undefined;
  const texts = lines.map((line) => line.text);
  return rowFormat(isLast ? bytes : bytes.subarray(0, bytes.lastIndexOf(NEWLINE) + 1), texts, isLast);
}

function isDimacsComment(line: string): boolean {
  return /^c(?:\s|$)/.test(line);
}

function formatOfInstance(
  bytes: Buffer,
  start: number,
  end: number,
  isWhole: boolean,
  text: string,
): InputFormat | undefined {
  if (looksLikeNauty(bytes, start, end, isWhole)) return bytes[start] === COLON ? 'sparse6' : 'graph6';
  if (looksLikeLcf(text)) return 'lcf';
  // A bracket alone is told by what follows it.
  const opening = text === '[' ? bytes.toString('latin1', start, start + 400) : text;
  if (looksLikeJson(opening)) return 'json';
  if (/^(?:\[\s*\(|\{\s*[{'])/.test(opening)) return 'literal';
  return text === '[' && looksLikeLcf(opening) ? 'lcf' : undefined;
}

/** The format of the first good line, unless that is a title which happens to be graph6, as "Graphs" is. */
function streamFormat(lines: Line[]): InputFormat | undefined {
  const [first, second] = lines.filter((line) => line.format);
  if (!first || second || (first.format !== 'graph6' && first.format !== 'sparse6')) return first?.format;
  return lines.filter((line) => isRow(line.text)).length < 3 ? first.format : undefined;
}

function isRow(line: string): boolean {
  // A bar is one of graph6's bytes.
  if (NAUTY_WORD.test(line)) return /^\w+\|\w+$/.test(line);
  return /[^\s,;|][\s,;|]+[^\s,;|]/.test(line) || looksLikePairs([line]);
}

/** The format of an input in which no line is a graph. */
function rowFormat(bytes: Buffer, lines: string[], isLast: boolean): InputFormat | undefined {
  const [first] = lines;
  const most = (test: (line: string) => boolean): boolean => 2 * lines.filter(test).length > lines.length;
  if (/^(?:NAME|COMMENT|TYPE) *:/.test(first) && !most((line) => /^\d/.test(line))) return 'hcp';
  if (most((line) => /^e\s+\d+\s+\d+$/.test(line))) return 'dimacs';
  if (looksLikeLgl(bytes)) return 'lgl';
  if (most(looksLikeAdjacency)) return 'adjacency';
  if (looksLikeMatrix(bytes)) return 'matrix';
  if (looksLikePairs(lines)) return 'edges';
  if (/^(?:LCF\s*)?\[/i.test(first) && lines.length < 3) return 'lcf';
  const filled = lines.filter((line) => /[^\s,;|]/.test(line));
  if (2 * filled.filter(isRow).length >= filled.length || filled.filter(isRow).length >= 3) {
    return tableFormat(bytes, isLast);
  }
  // Broken graph6 is still best explained by its reader.
  if (most((line) => /^[:;&?-~]\S*$/.test(line))) return 'graph6';
  throw new InputError(
    `${quoted(first)} starts no known format; save the graph as an edge list, a row such as "1 2" for each edge`,
  );
}

/**
 * The format of rows of labels. Where they may be more than edges, only the whole input can tell: the formats
 * that check the most are tried first, since a file passes their checks only if it is theirs.
 */
function tableFormat(bytes: Buffer, isLast: boolean): InputFormat | undefined {
  const table = edgeTableOf(bytes);
  const rows = table.sample.map((cells) => cells.filter((cell) => cell !== '' && cell[0] !== '{'));
  const widths = new Set(rows.map((cells) => cells.length));
  const isWide = Math.max(...widths) > table.to - table.from + 1;
  // The METIS file of a cycle starts with "n n", which no edge does.
  if (table.isNamed || !(isWide || rows[0]?.[0] === rows[0]?.[1])) return 'edges';
  const mayBeOther = isAmbiguous(table);
  if (isWide && widths.size === 1 && !mayBeOther && rows.length > 1 && !/^[01]{1,3}$/.test(rows[0][2]))
    return 'edges';
  if (!isLast) return undefined;
  if (looksLikeMetis(bytes) || readsAs('metis', bytes)) return 'metis';
  // Rows of three could pass as either a vertex with two neighbours or a weighted edge.
  const hasHeads = new Set(rows.map(([head]) => head)).size === rows.length;
  if (isWide && hasHeads && (widths.size > 1 || !widths.has(3)) && readsAs('adjacency', bytes))
    return 'adjacency';
  if (isWide && Math.max(...widths) > 3 && readsAs('showg', bytes)) return 'showg';
  if (!mayBeOther) return 'edges';
  throw new InputError(
    'the rows have more than two labels: use --input-format edges if each starts with an edge, ' +
      'adjacency if each is a vertex and its neighbours, metis if they are the neighbours of each vertex in turn, ' +
      'or matrix; several edges on a row need a row each',
  );
}
