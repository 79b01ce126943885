/**
 * Walks JSON as bytes and hands `JSON.parse` one small value at a time. Parsing the whole would take several
 * objects an edge, more than the heap holds for a large graph, and would give no line for a fault.
 */
import { UNFINISHED } from '../format.ts';
import { smallNumberAt } from '../parts/labels.ts';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  Fault,
  isDigit,
  isSpace,
  lineEnd,
  lineText,
  NEWLINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  quoted,
  skipBlankLines,
  skipSpace,
  textOf,
  trimEnd,
  ZERO,
} from '../parts/text.ts';

/** The most bytes of one edge, node or label, with its attributes. */
const LONGEST_VALUE = 1 << 20;

/** The offset after a string's closing quote, or `end`. */
function stringEnd(bytes: Buffer, open: number, end: number): number {
  for (let at = open + 1; at < end; at++) {
    if (bytes[at] === QUOTE) return at + 1;
    if (bytes[at] === BACKSLASH) at++;
  }
  return end;
}

/** How many more brackets and braces the span opens than it closes. */
function depthOf(bytes: Buffer, start: number, end: number): number {
  let depth = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) at = stringEnd(bytes, at, end) - 1;
    else if (byte === OPEN_BRACKET || byte === OPEN_BRACE) depth++;
    else if (byte === CLOSE_BRACKET || byte === CLOSE_BRACE) depth--;
  }
  return depth;
}

/**
 * A value ends with the line that closes its brackets. So that a broken line of JSON Lines does not swallow
 * the next, it also ends before a line that starts with a brace where none can follow, or with a whole graph.
 */
export function jsonEnd(bytes: Buffer, start: number, isLast: boolean): number {
  for (let from = start, depth = 0; ; ) {
    const end = lineEnd(bytes, from);
    if (end + 1 >= bytes.length && isLast) return end;
    if (end === bytes.length) return UNFINISHED;
    const next = skipSpace(bytes, end, bytes.length);
    const startsObject = next < bytes.length && bytes[next] === OPEN_BRACE && bytes[next - 1] === NEWLINE;
    const last = bytes[trimEnd(bytes, from, end) - 1];
    if (startsObject && last !== COMMA && last !== OPEN_BRACKET && last !== COLON) return end;
    depth += depthOf(bytes, from, end);
    if (depth <= 0) return end;
    if (startsObject && from === start && bytes[start] === OPEN_BRACE) {
      const line = bytes.subarray(next, lineEnd(bytes, next));
      if (line.includes('"edges"') || line.includes('"links"')) return end;
    }
    from = next;
  }
}

export class JsonCursor {
  /** The next byte to read. */
  at: number;
  readonly #bytes: Buffer;
  readonly #end: number;

  constructor(bytes: Buffer, start: number, end: number) {
    this.#bytes = bytes;
    this.at = start;
    this.#end = end;
  }

  /** Moves past white space and comments, and gives the next byte, or -1 at the end. */
  peek(): number {
    // In compact JSON there is hardly ever anything to pass.
    const byte = this.at < this.#end ? this.#bytes[this.at] : -1;
    if (byte === COMMA || (byte >= ZERO && byte <= CLOSE_BRACE)) return byte;
    this.at = Math.min(skipBlankLines(this.#bytes, this.at), this.#end);
    return this.at < this.#end ? this.#bytes[this.at] : -1;
  }

  /** Reads an array, calling `readItem` with the cursor at each item. */
  items(readItem: () => void): void {
    this.#list(OPEN_BRACKET, CLOSE_BRACKET, readItem);
  }

  /** Reads an object, calling `readValue` with the cursor at each key's value. */
  members(readValue: (key: string) => void): void {
    this.#list(OPEN_BRACE, CLOSE_BRACE, () => {
      if (this.peek() !== QUOTE) throw this.unexpected('a key in double quotes');
      const key = this.value() as string;
      this.#take(COLON);
      this.peek();
      readValue(key);
    });
  }

  /** Reads a whole number that is its own code, if one comes next, and otherwise stays and gives -1. */
  smallNumber(): number {
    const bytes = this.#bytes;
    let end = this.at;
    while (end < this.#end && isDigit(bytes[end])) end++;
    const number = end < this.#end && endsScalar(bytes[end]) ? smallNumberAt(bytes, this.at, end) : -1;
    if (number >= 0) this.at = end;
    return number;
  }

  /** Takes this byte, if it comes next. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    this.peek();
    return true;
  }

  value(): unknown {
    const start = this.at;
    this.skip();
    if (this.at - start > LONGEST_VALUE)
      throw new Fault('an edge, node or label is over a megabyte long', start);
    const text = textOf(this.#bytes, start, this.at);
    try {
      return JSON.parse(text);
    } catch {
      throw new Fault(`${quoted(text)} is not valid JSON`, start);
    }
  }

  /** Passes a value without looking inside it. */
  skip(): void {
    const bytes = this.#bytes;
    const start = this.at;
    let at = start;
    for (let depth = 0; at < this.#end && (depth > 0 || !endsScalar(bytes[at])); ) {
      const byte = bytes[at];
      if (byte === OPEN_BRACKET || byte === OPEN_BRACE) depth++;
      if (byte === CLOSE_BRACKET || byte === CLOSE_BRACE) depth--;
      at = byte === QUOTE ? stringEnd(bytes, at, this.#end) : at + 1;
    }
    this.at = at;
    if (at === start || at === this.#end) throw this.unexpected('a value');
  }

  unexpected(wanted: string): Fault {
    if (this.peek() < 0) return new Fault('the JSON is truncated', this.at);
    return new Fault(
      `the JSON has ${quoted(lineText(this.#bytes, this.at))} where ${wanted} should be`,
      this.at,
    );
  }

  #take(byte: number): void {
    if (!this.accept(byte)) throw this.unexpected(`"${String.fromCharCode(byte)}"`);
  }

  #list(open: number, close: number, readItem: () => void): void {
    this.#take(open);
    while (!this.accept(close)) {
      readItem();
      if (this.peek() !== close) this.#take(COMMA);
    }
  }
}

function endsScalar(byte: number): boolean {
  return byte === COMMA || byte === CLOSE_BRACKET || byte === CLOSE_BRACE || byte === COLON || isSpace(byte);
}
