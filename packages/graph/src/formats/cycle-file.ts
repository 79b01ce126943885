/** C0 files: a TSPLIB tour, JSON, or a plain list of labels. */
import { InputError } from '../errors.ts';
import type { Label } from '../instance.ts';
import { MAX_INSTANCE_BYTES } from '../limits.ts';
import { readJsonCycle } from './nested/json.ts';
import { Cells, type Dialect, delimitedBy, spacedBy } from './parts/cells.ts';
import { checkVertexCount } from './parts/edge-buffer.ts';
import { asBuffer, countLines, Fault, firstLines, lineEnd, lineText, skipBlankLines } from './parts/text.ts';
import { readTour, TSPLIB_LINE } from './rows/tsplib.ts';
import { gunzipped, TOO_LARGE, textDecoder } from './stream/decode.ts';

const SAMPLE_LINES = 50;
/** JSON, or a list of tuples. A bracket before a number is left to the plain reader, which needs no commas. */
const NESTED = /^(?:\{\s*"\w*"\s*:|\{\s*"\w*":?$|\[\s*["[]|\[\s*\([^()]*\)\s*,|\{\s*\{[^{}]*\}\s*,)/;
const ARROW = /^(?:--?>?|[–—→])$/;
/** A heading on a line of its own, or before the labels as in `C0: 0 1 2`. */
const HEADING = /^["']?(?:c0|cycle|tour|order|vertex|vertices|nodes?|labels?|id)["']?(?:\s*[:=]|[\s,;]*$)/i;

/** The labels of a cycle, in order. Whether they are a cycle is for `withCycle` to say. */
export async function parseCycle(input: Uint8Array, file: string): Promise<Label[]> {
  let bytes = asBuffer(input);
  try {
    if (input.length > MAX_INSTANCE_BYTES) throw new InputError(TOO_LARGE);
    bytes = asBuffer(gunzipped(input));
    bytes = textDecoder(bytes)(bytes, true);
    const labels = readCycle(bytes);
    if (labels.length === 0) throw new InputError('the file holds no cycle');
    return labels;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const offset = error instanceof Fault ? Math.min(error.offset, bytes.length - 1) : 0;
    throw new InputError(`${file}:${1 + countLines(bytes, 0, offset)}: ${error.message}`);
  }
}

function readCycle(bytes: Buffer): Label[] {
  const lines = firstLines(bytes, 0, SAMPLE_LINES);
  if (lines.some((line) => TSPLIB_LINE.test(line))) return readTour(bytes);
  if (NESTED.test(lines.slice(0, 2).join(''))) return readJsonCycle(bytes);
  const start = listStart(bytes, lines);
  const cells = new Cells(bytes, dialectOf(firstLines(bytes, start, SAMPLE_LINES)));
  const labels: Label[] = [];
  for (cells.at = start; cells.at < bytes.length; cells.at = skipBlankLines(bytes, cells.at)) {
    while (cells.next()) {
      if (cells.start === cells.end) continue;
      const label = cells.label();
      if (typeof label === 'string' && !cells.isQuoted && ARROW.test(label)) continue;
      checkVertexCount(labels.push(label) - 1, cells.start);
    }
  }
  return labels;
}

/** Where the labels start: after a heading, and after any title above a list of numbers. */
function listStart(bytes: Buffer, lines: string[]): number {
  const titles = lines.findIndex((line) => isNumbers(line) || HEADING.test(line));
  // A single word above numbers may be a name among them.
  const isProse = titles > 0 && (HEADING.test(lines[titles]) || /\p{L} +\S/u.test(lines[0]));
  const isTitled = isProse && lines.slice(titles + 1).every(isNumbers);
  let start = skipBlankLines(bytes, 0);
  for (let line = 0; isTitled && line < titles; line++) start = skipBlankLines(bytes, lineEnd(bytes, start));
  return start + (HEADING.exec(lineText(bytes, start))?.[0].length ?? 0);
}

function isNumbers(line: string): boolean {
  return /^[-\d\s,;|>–—→"'()[\]{}]+$/.test(line);
}

/** Numbers may be parted by anything. Names may hold spaces, if something else parts them. */
function dialectOf(lines: string[]): Dialect {
  const text = lines.join('\n');
  if (/^\(.*,.*\)[\s,;]+\(/.test(lines.slice(0, 2).join(' ').slice(0, 400))) return spacedBy(',;');
  if (lines.every(isNumbers)) {
    const isDashed = /\d-+>?\d/.test(text) && !/[\s,;]/.test(lines[0]);
    return spacedBy(
      `,;|()[]{}${isDashed ? '->' : ''}${/[–—→]/.test(text) ? Buffer.from('–—→').toString('latin1') : ''}`,
    );
  }
  if (/^[[({]/.test(text) && /[\])}]$/.test(text) && !/[\])}]./s.test(text)) return spacedBy(',;()[]{}');
  const bare = text.replace(/"[^"]*"/g, '');
  const delimiter = ['\t', ';', ','].find((candidate) => bare.includes(candidate));
  if (delimiter) return delimitedBy(delimiter);
  const isOnePerLine = lines.length > 3 && lines.every((line) => line.split(/\s+/).length <= 4);
  return isOnePerLine && bare === text ? delimitedBy('') : spacedBy('');
}
