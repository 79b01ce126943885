import { InputError } from '../../errors.ts';
import { FORMATS, holdsMany, isBinary } from '../format.ts';
import { headerOf } from './chunk-cursor.ts';
import { isCode } from './recognise.ts';
import type { Chunk, ReadOptions } from './records.ts';
import { parseInstances } from './source.ts';

/** Some instances of a chunk as they are written, a byte to a character. */
interface Copies {
  readonly chunk: Chunk;
  readonly text: string;
}

/** Joins copies of instances, from any inputs, into one file that reads back as the same instances. */
export class Joiner {
  /** The first copies decide what format the file is taken for. */
  #first: Copies | undefined;
  #latest: Copies | undefined;
  /** What the file has laid down so far, such as a byte order. */
  #settings = '';

  /** What to write for these copies from a chunk. Throws an InputError if they cannot follow the others. */
  join(chunk: Chunk, copies: string): string {
    if (!copies) return '';
    const next = { chunk, text: this.#leadFor(chunk, copies) + copies };
    const gap = this.#first && this.#latest ? gapBefore(next, this.#first, this.#latest) : '';
    this.#latest = { chunk, text: gap + next.text };
    this.#first ??= this.#latest;
    return this.#latest.text;
  }

  /** A header, or the settings that the copies had from graphs that were left out. */
  #leadFor({ format, settings = '' }: Chunk, copies: string): string {
    const written = this.#settings;
    if (isBinary(format)) {
      this.#settings = settings;
      return this.#first && settings === written ? '' : settings || headerOf(format);
    }
    const after = (text: string, earlier: string): string =>
      FORMATS[format].settings?.(Buffer.from(text, 'latin1'), 0, text.length, earlier) ?? '';
    const line = copies.slice(0, copies.indexOf('\n'));
    this.#settings = after(copies, settings);
    // Only dreadnaut has settings in text.
    return after(line, settings) === after(line, written) ? '' : `$=0 -d ${settings}`;
  }
}

/** Nothing, or a blank line where one file's graphs would run on into another's. */
function gapBefore(next: Copies, first: Copies, latest: Copies): string {
  const { file, line, format, isRecognised } = next.chunk;
  if (next.chunk === latest.chunk || (file === latest.chunk.file && line > latest.chunk.line)) return '';
  if (format === first.chunk.format ? holdsMany(format) : isCode(format) && isCode(first.chunk.format)) {
    if (isBinary(format) || format === 'graph6' || format === 'sparse6') return '';
    // These formats each have several notations, and only reading can tell whether two of them mix.
    const alone = ({ chunk, text }: Copies): string => (chunk.settings ?? '') + text;
    const before = [...new Set([first, latest])];
    const apart = [...before, next].flatMap((part) => sizesIn(alone(part), { format: part.chunk.format }));
    const start = before.map(alone).join('');
    const options = isRecognised ? {} : { format };
    const gap = ['', '\n'].find((gap) => String(sizesIn(start + gap + next.text, options)) === String(apart));
    if (gap !== undefined) return gap;
  }
  throw new InputError(
    `one file cannot hold the graphs of both ${first.chunk.file} (${first.chunk.format}) and ${file} (${format}), so the output stops here; convert the inputs to sparse6 or json first`,
  );
}

function sizesIn(text: string, options: ReadOptions): string[] {
  return parseInstances(Buffer.from(text, 'latin1'), { ...options, undirected: true }).map(({ instance }) =>
    instance instanceof InputError ? 'invalid' : `${instance.n} ${instance.graph.neighbours.length}`,
  );
}
