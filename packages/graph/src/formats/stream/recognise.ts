/** Tells an input's format from its first lines. */
import { InputError } from '../../errors.ts';
import { looksLikeLcf } from '../codes/lcf.ts';
import { isNautyByte, looksLikeNauty, skipToNautyLine } from '../codes/nauty.ts';
import type { InputFormat } from '../format.ts';
import { looksLikeJson } from '../nested/json.ts';
import { COLON, lineEnd, lineText, NEWLINE, OPEN_BRACKET, quoted, trimEnd } from '../parts/text.ts';
import { looksLikeAdjacency } from '../rows/adjacency.ts';
import { looksLikeDimacs } from '../rows/dimacs.ts';
import { asRows, looksLikePairs } from '../rows/edge-list.ts';
import { edgeTableOf, isAmbiguous } from '../rows/edge-table.ts';
import { looksLikeTsplib } from '../rows/tsplib.ts';

const SAMPLE_LINES = 50;
/** A line this long is judged by its start, without waiting for its end. */
const LONG_LINE = 1 << 16;
const NAUTY_WORD = /^[:;&]?[?-~]*$/;

/** Kinds of file that people may well try, by how they start. */
const FOREIGN: [RegExp, string][] = [
  [/^PK\p{Cc}{2}/u, 'a zip archive or a spreadsheet; unpack it, or save it as CSV'],
  [/^(?:BZh\d1AY|.7zXZ|\(.\/.\p{Cc})/u, 'compressed, but not by gzip; unpack it first'],
  [/^<(?:\?xml|!doctype|html|graphml|gexf)/i, 'XML or HTML; export the graph as an edge list'],
  [/^(?:(?:strict\s+)?(?:di)?graph\b[^{[]*[{[]|\*vertices\s)/i, 'DOT, GML or Pajek; export an edge list'],
];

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
  while (at < bytes.length && lines.length < SAMPLE_LINES) {
    const end = lineEnd(bytes, at);
    const isWhole = end < bytes.length || isLast;
    if (!isWhole && end - at < LONG_LINE) break;
    const text = lineText(bytes, at);
    const format = formatOfInstance(bytes, at, trimEnd(bytes, at, end), isWhole, text);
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
  if (stream) return stream;
  if (!isLast && lines.length < SAMPLE_LINES && (at < bytes.length || bytes.length < LONG_LINE))
    return undefined;
  const texts = lines.map((line) => line.text);
  return tableFormat(isLast ? bytes : bytes.subarray(0, bytes.lastIndexOf(NEWLINE) + 1), texts);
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
  return text === '[' && looksLikeLcf(opening) ? 'lcf' : undefined;
}

/** The format of the first good line, unless that is a title which happens to be graph6, as "Graphs" is. */
function streamFormat(lines: Line[]): InputFormat | undefined {
  const [first, second] = lines.filter((line) => line.format);
  if (!first || second || first.format === 'json' || first.format === 'lcf') return first?.format;
  return lines.filter((line) => isRow(line.text)).length < 3 ? first.format : undefined;
}

function isRow(line: string): boolean {
  // A bar is one of graph6's bytes.
  if (NAUTY_WORD.test(line)) return /^\w+\|\w+$/.test(line);
  return /[^\s,;|][\s,;|]+[^\s,;|]/.test(line) || looksLikePairs(line);
}

/** The format of an input in which no line is a graph. */
function tableFormat(bytes: Buffer, lines: string[]): InputFormat {
  const [first] = lines;
  const foreign = FOREIGN.find(([opening]) => opening.test(lines.slice(0, 2).join(' ')));
  if (foreign) throw new InputError(`the input is ${foreign[1]}`);
  if (bytes.subarray(0, LONG_LINE).includes(0) || first.includes('\0')) {
    throw new InputError(
      'the input has zero bytes, so it is not text; for planar_code without a header, use --input-format planar-code',
    );
  }
  const most = (test: (line: string) => boolean): boolean => 2 * lines.filter(test).length > lines.length;
  if (/^(?:NAME|COMMENT|TYPE) *:/.test(first) && !most((line) => /^\d/.test(line))) return 'hcp';
  if (most((line) => /^e\s+\d+\s+\d+$/.test(line))) return 'dimacs';
  if (most(looksLikeAdjacency)) return 'adjacency';
  if (/^(?:LCF\s*)?\[/i.test(first) && !looksLikePairs(first) && lines.length < 3) return 'lcf';
  const filled = lines.filter((line) => /[^\s,;|]/.test(line));
  if (2 * filled.filter(isRow).length >= filled.length || filled.filter(isRow).length >= 3) {
    if (!isAmbiguous(edgeTableOf(asRows(bytes)))) return 'edges';
    throw new InputError(
      'the rows have more than two labels: use --input-format edges if each starts with an edge, ' +
        'or --input-format adjacency if each is a vertex and its neighbours',
    );
  }
  // Broken graph6 is still best explained by its reader.
  if (most((line) => /^[:;&?-~]\S*$/.test(line))) return 'graph6';
  throw new InputError(`${quoted(first)} starts no known format; name one with --input-format`);
}
