/** Tells an input's format from its first lines, by the signs that the list of formats gives. */
import { InputError } from '../../errors.ts';
import { isNautyByte, looksLikeNauty, skipToNautyLine } from '../codes/nauty.ts';
import { FORMATS, INPUT_FORMATS, type InputFormat } from '../format.ts';
import type { Format } from '../format-entry.ts';
import { type Line, lineAt, mostOf, NEWLINE, OPEN_BRACKET, quoted, startsWith } from '../parts/text.ts';
import { looksLikePairs } from '../rows/edge-list.ts';
import { refuseForeign } from './foreign.ts';
import { Records } from './records.ts';

const SAMPLE_LINES = 50;
/** A line this long is judged by its start, without waiting for its end. */
const LONG_LINE = 1 << 16;
/** The opening must reach past the comment at the head of a DOT or XML file. */
const OPENING_BYTES = 1 << 20;

function formatThat(shows: (format: Format, name: InputFormat) => unknown): InputFormat | undefined {
  return INPUT_FORMATS.find((name) => shows(FORMATS[name], name));
}

/** Whether the first instance in these bytes is sound in this format. */
function readsAs(format: InputFormat, bytes: Buffer): boolean {
  const records = new Records(bytes, { format, line: 1 }, true);
  return records.next() && !(records.read({ undirected: true }) instanceof InputError);
}

/** The binary format that these first bytes show by a header, or by a whole graph with entries of one byte. */
export function binaryFormat(bytes: Buffer): InputFormat | undefined {
  // The first list of such a graph ends within n bytes. In UTF-16 a zero comes at once.
  const mayBeGraph = bytes.subarray(0, bytes[0] + 1).indexOf(0) > 2;
  return formatThat(
    ({ mark }, name) => mark && (startsWith(bytes, 0, mark) || (mayBeGraph && readsAs(name, bytes))),
  );
}

/** Whether a format is one of the three whose lines may be mixed in one stream. */
export function isCode(format: InputFormat | undefined): boolean {
  return format === 'lcf' || format === 'graph6' || format === 'sparse6';
}

/** The format of one line in such a stream. */
export function formatOfLine(bytes: Buffer, start: number, usual: InputFormat): InputFormat {
  if (bytes[start] === OPEN_BRACKET && !isNautyByte(bytes[start + 1])) return 'lcf';
  return usual === 'lcf' && looksLikeNauty(lineAt(bytes, start, true)) ? 'graph6' : usual;
}

/**
 * The format, or undefined if more bytes are needed or there is nothing but blank lines. One good line of a
 * stream is enough, so a slow pipe is not kept waiting. Throws if the input is in no format.
 */
export function recognise(bytes: Buffer, isLast: boolean): InputFormat | undefined {
  const sample = sampleOf(bytes, isLast);
  if (sample.length === 0) return undefined;
  const lines = sample.map(({ text }) => text);
  const rows = lines.filter(isRow).length;
  let owners = sample.map((line) => formatThat(({ hasLine }) => hasLine?.(line)));
  // A title may happen to be graph6, as "Graphs" is.
  const others = owners.map((owner) => (owner === 'graph6' || owner === 'sparse6' ? undefined : owner));
  if (
    rows >= 3 * owners.filter(Boolean).length ||
    others.some((owner) => owner === 'hcp' || owner === 'dimacs')
  )
    owners = others;
  if (isCode(owners[0])) return owners[0];

  const opening = bytes.toString('utf8', sample[0].start, sample[0].start + OPENING_BYTES);
  const opened = formatThat(({ opens }) => opens?.test(opening));
  if (opened) return opened;
  if (/^(?:\/\*|<[?!])/.test(opening) && !isLast && bytes.length < OPENING_BYTES) return undefined;
  const owner = owners.find(Boolean);
  const isEnough = isLast || lines.length >= SAMPLE_LINES;
  if (!owner && !isEnough && bytes.length < LONG_LINE) return undefined;
  refuseForeign(opening.slice(0, LONG_LINE), owner !== undefined);
  if (owner || !isEnough) return owner;

  const whole = isLast ? bytes : bytes.subarray(0, bytes.lastIndexOf(NEWLINE) + 1);
  const stricter =
    formatThat(({ hasRows }) => hasRows?.(lines, whole)) ??
    formatThat(({ mayHaveRows }, name) => isLast && mayHaveRows?.(lines) && readsAs(name, bytes));
  if (stricter) return stricter;
  if (looksLikePairs(lines) || rows >= Math.min(3, lines.filter((line) => /[^\s,;|]/.test(line)).length / 2))
    return 'edges';
  // Broken graph6 is still best explained by its reader.
  if (mostOf(lines, /^[:;&?-~]\S*$/)) return 'graph6';
  throw new InputError(
    `${quoted(lines[0])} starts no known format; save the graph as an edge list, a row such as "1 2" for each edge`,
  );
}

function sampleOf(bytes: Buffer, isLast: boolean): Line[] {
  const lines: Line[] = [];
  for (let at = skipToNautyLine(bytes, 0); at < bytes.length && lines.length < SAMPLE_LINES; ) {
    const line = lineAt(bytes, at, isLast);
    if (!line.isWhole && line.end - at < LONG_LINE) break;
    // DIMACS may open with any number of comments.
    if (lines.length !== 1 || ![line, lines[0]].every(({ text }) => /^c(?:\s|$)/.test(text)))
      lines.push(line);
    at = skipToNautyLine(bytes, line.end);
  }
  return lines;
}

function isRow(line: string): boolean {
  // A bar is one of graph6's bytes.
  if (/^[:;&]?[?-~]*$/.test(line)) return /^\w+\|\w+$/.test(line);
  return /[^\s,;|][\s,;|]+[^\s,;|]/.test(line) || looksLikePairs([line]);
}
