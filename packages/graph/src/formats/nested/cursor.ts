/**
 * Walks JSON, and the lists that Python, Sage, Mathematica and Maple print, as bytes, one small value at a time.
 * Parsing the whole would take several objects an edge, more than the heap holds for a large graph, and would
 * give no line for a fault.
 */
import type { Label } from '../../instance.ts';
import { checkedLabel, labelOfText, numberOfText, smallNumberAt } from '../parts/labels.ts';
import {
  APOSTROPHE,
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_PAREN,
  COLON,
  COMMA,
  Fault,
  isDigit,
  isSpace,
  lineEnd,
  lineText,
  MINUS,
  NEWLINE,
  nesting,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  quoted,
  SEMICOLON,
  skipBlankLines,
  skipSpace,
  startsWith,
  textOf,
  trimEnd,
  UNFINISHED,
  ZERO,
} from '../parts/text.ts';

/** The most bytes of one edge, node or label with its attributes, and the most brackets within brackets. */
const LONGEST_VALUE = 1 << 20;
const DEEPEST_VALUE = 100;

const CONSTANTS = new Map<string, Value>([
  ...['null', 'None'].map((word) => [word, null] as const),
  ...['true', 'True', 'false', 'False'].map((word) => [word, word.length === 4] as const),
  ...['NaN', 'nan', 'Infinity', '-Infinity', 'inf', '-inf'].map((word) => [word, Number.NaN] as const),
]);

/** The bytes that end a word. So do a dash that starts a link, and the first byte of an arrow in UTF-8. */
const ENDS_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte <= 32 || ',:;()[]{}<>=|"\\'.includes(String.fromCharCode(byte))),
);
const ARROWS = ['\xe2\x86', '\xef\x8f'];

export type Value = Label | boolean | null | List | Map<string, Value>;

/** Values in brackets of any shape. */
export class List {
  readonly open: number;
  readonly items: Value[] = [];

  constructor(open: number) {
    this.open = open;
  }
}

/** A value as a label. A tuple, such as a hypercube's vertex, is named by its text, spaced in one way. */
export function labelOf(value: Value | undefined, offset: number): Label {
  if (!(value instanceof List)) return checkedLabel(value, offset);
  const mark = value.open === OPEN_PAREN ? "'" : '"';
  const items = value.items.map((item) => {
    if (typeof item === 'boolean') return item ? 'True' : 'False';
    return typeof item === 'string' ? mark + JSON.stringify(item).slice(1, -1) + mark : labelOf(item, offset);
  });
  if (value.open === OPEN_BRACKET) return `[${items.join(',')}]`;
  return value.open === OPEN_BRACE
    ? `{${items.join(', ')}}`
    : `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
}

/** The offset after the string that starts here, or after this byte if none does. */
function stepOver(bytes: Buffer, open: number, end: number): number {
  const mark = bytes[open];
  // An apostrophe after a letter is a prime.
  if (mark !== QUOTE && (mark !== APOSTROPHE || ENDS_WORD[bytes[open - 1]] === 0)) return open + 1;
  for (let at = open + 1; at < end; at++) {
    if (bytes[at] === mark) return at + 1;
    if (bytes[at] === BACKSLASH) at++;
  }
  return end;
}

/**
 * A value ends with the line that closes its brackets. So that a broken line of JSON Lines does not swallow
 * the next, it also ends before a line that starts an object where none can follow, or with a whole graph.
 */
export function nestedEnd(bytes: Buffer, start: number, isLast: boolean): number {
  for (let from = start, depth = 0; ; ) {
    const end = lineEnd(bytes, from);
    if (end + 1 >= bytes.length && isLast) return end;
    if (end === bytes.length) return UNFINISHED;
    for (let at = from; at < end; at = stepOver(bytes, at, end)) depth += nesting(bytes[at]);
    if (depth <= 0) return end;
    const next = skipSpace(bytes, end, bytes.length);
    const isKeyed = bytes[next + 1] === QUOTE || isSpace(bytes[next + 1]);
    if (bytes[next] === OPEN_BRACE && bytes[next - 1] === NEWLINE && isKeyed) {
      const last = bytes[trimEnd(bytes, from, end) - 1];
      if (last !== COMMA && last !== OPEN_BRACKET && last !== COLON) return end;
      const line =
        from === start && bytes[start] === OPEN_BRACE && bytes.subarray(next, lineEnd(bytes, next));
      if (line && (line.includes('"edges"') || line.includes('"links"'))) return end;
    }
    from = next;
  }
}

export class Cursor {
  /** The next byte to read. */
  at: number;
  /** In JSON a word without quotes is damage. Elsewhere it is a name. */
  readonly isJson: boolean;
  readonly #bytes: Buffer;
  readonly #end: number;

  constructor(bytes: Buffer, start: number, end: number, isJson: boolean) {
    this.#bytes = bytes;
    this.at = start;
    this.#end = end;
    this.isJson = isJson;
  }

  /** Moves past white space and comments, and gives the next byte, or -1 at the end. */
  peek(): number {
    // In compact JSON there is hardly ever anything to pass.
    const byte = this.at < this.#end ? this.#bytes[this.at] : -1;
    if (byte === COMMA || (byte >= ZERO && byte <= CLOSE_BRACE)) return byte;
    this.at = Math.min(skipBlankLines(this.#bytes, this.at), this.#end);
    return this.at < this.#end ? this.#bytes[this.at] : -1;
  }

  /** Takes this byte, if it comes next. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    this.peek();
    return true;
  }

  take(byte: number): void {
    if (!this.accept(byte)) throw this.unexpected(`"${String.fromCharCode(byte)}"`);
  }

  /** Takes a short text that matches this anchored pattern, if one comes next. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    this.peek();
    const found = pattern.exec(this.#bytes.toString('utf8', this.at, Math.min(this.at + 80, this.#end)));
    if (!found) return undefined;
    this.at += Buffer.byteLength(found[0]);
    this.peek();
    return found;
  }

  /** Reads a list in any brackets, calling `readItem` with the cursor at each item. */
  items(readItem: () => void): void {
    const open = this.peek();
    if (nesting(open) <= 0) throw this.unexpected('a list');
    // In ASCII the other closing brackets come two places after the opening ones.
    const close = open === OPEN_PAREN ? CLOSE_PAREN : open + 2;
    this.take(open);
    for (let hasCommas = this.isJson; !this.accept(close); ) {
      const start = this.at;
      readItem();
      if (this.at === start) throw this.unexpected('a value');
      if (this.accept(COMMA)) hasCommas = true;
      // NumPy prints no commas, and igraph none between the rows of a matrix.
      else if (this.peek() !== close && hasCommas && !this.#startsLine()) throw this.unexpected('","');
    }
  }

  /** Reads an object, calling `readValue` with the cursor at each key's value. */
  members(readValue: (key: Value) => void): void {
    if (this.peek() !== OPEN_BRACE) throw this.unexpected('"{"');
    this.items(() => {
      const key = this.value();
      this.take(COLON);
      readValue(key);
    });
  }

  /** Reads a whole number that is its own code, if one comes next, and otherwise stays and gives -1. */
  smallNumber(): number {
    const bytes = this.#bytes;
    let end = this.at;
    while (end < this.#end && isDigit(bytes[end])) end++;
    const isWhole = end === this.#end || ENDS_WORD[bytes[end]] === 1 || bytes[end] === MINUS;
    const number = isWhole ? smallNumberAt(bytes, this.at, end) : -1;
    if (number >= 0) this.at = end;
    return number;
  }

  value(): Value {
    this.peek();
    return this.#value(this.at, 0);
  }

  /** Passes all up to the next comma, colon or closing bracket, without looking inside brackets. */
  skip(): void {
    const bytes = this.#bytes;
    const start = this.at;
    let at = start;
    for (let depth = 0; at < this.#end; at = stepOver(bytes, at, this.#end)) {
      const byte = bytes[at];
      depth += nesting(byte);
      if (depth < 0 || (depth === 0 && (byte === COMMA || byte === COLON || byte === SEMICOLON))) break;
    }
    this.at = at;
    if (at === start || at === this.#end) throw this.unexpected('a value');
  }

  unexpected(wanted: string): Fault {
    const subject = this.isJson ? 'the JSON' : 'the list';
    if (this.peek() < 0) return new Fault(`${subject} is truncated`, this.at);
    return new Fault(
      `${subject} has ${quoted(lineText(this.#bytes, this.at))} where ${wanted} should be`,
      this.at,
    );
  }

  #startsLine(): boolean {
    let at = this.at - 1;
    while (isSpace(this.#bytes[at]) && this.#bytes[at] !== NEWLINE) at--;
    return this.#bytes[at] === NEWLINE;
  }

  #value(outermost: number, depth: number): Value {
    if (this.at - outermost > LONGEST_VALUE)
      throw new Fault('an edge, node or label is over a megabyte long', outermost);
    if (depth > DEEPEST_VALUE) throw new Fault(`brackets are nested over ${DEEPEST_VALUE} deep`, outermost);
    const byte = this.peek();
    if (byte === QUOTE || byte === APOSTROPHE) return this.#string();
    if (nesting(byte) <= 0) {
      const number = this.smallNumber();
      return number >= 0 ? number : this.#word(outermost, depth);
    }
    const list = new List(byte);
    let fields: Map<string, Value> | undefined;
    this.items(() => {
      const item = this.#value(outermost, depth + 1);
      if (byte === OPEN_BRACE && this.accept(COLON)) {
        fields ??= new Map();
        fields.set(String(labelOf(item, outermost)), this.#value(outermost, depth + 1));
      } else list.items.push(item);
    });
    if (fields && list.items.length > 0) throw new Fault('a key lacks its value', outermost);
    return fields ?? (byte === OPEN_BRACE && list.items.length === 0 ? new Map() : list);
  }

  #string(): Label {
    const start = this.at;
    // Nearly every string is a short key in plain ASCII, which is quicker to spell out than to decode.
    let plain = '';
    for (let at = start + 1; this.#bytes[start] === QUOTE && at < Math.min(this.#end, start + 13); at++) {
      const byte = this.#bytes[at];
      if (byte === BACKSLASH || byte < 32 || byte > 126) break;
      if (byte === QUOTE) {
        this.at = at + 1;
        return plain;
      }
      plain += String.fromCharCode(byte);
    }
    this.at = stepOver(this.#bytes, start, this.#end);
    if (this.at - start > LONGEST_VALUE) throw new Fault('a string is over a megabyte long', start);
    const isPython = this.#bytes[start] === APOSTROPHE;
    if (this.at < start + 2 || this.#bytes[this.at - 1] !== this.#bytes[start])
      throw this.unexpected('a quotation mark');
    const text = textOf(this.#bytes, start + 1, this.at - 1);
    if (isPython) return labelOfText(text.replace(/\\(['\\])/g, '$1'));
    try {
      return /[\\\p{Cc}]/u.test(text) ? JSON.parse(`"${text}"`) : text;
    } catch {
      throw new Fault(`${quoted(text)} is not valid JSON`, start);
    }
  }

  #word(outermost: number, depth: number): Value {
    const bytes = this.#bytes;
    const start = this.at;
    const startsLink = (at: number): boolean =>
      bytes[at] === MINUS
        ? startsWith(bytes, at, '--') || startsWith(bytes, at, '->')
        : bytes[at] > 0xe0 && ARROWS.some((arrow) => startsWith(bytes, at, arrow));
    const limit = Math.min(this.#end, start + LONGEST_VALUE);
    while (this.at < limit && ENDS_WORD[bytes[this.at]] === 0 && !startsLink(this.at)) this.at++;
    if (this.at === start) throw this.unexpected('a value');
    const word = textOf(bytes, start, this.at);
    const number = numberOfText(word);
    if (!Number.isNaN(number)) return number;
    const constant = CONSTANTS.get(word);
    if (constant !== undefined) return constant;
    if (word.startsWith('..'))
      throw new Fault('the list was printed with a part left out; write it to a file', start);
    if (nesting(bytes[this.at]) > 0) {
      // A call is a label, such as Mathematica's v[1], unless it is how NumPy prints a number.
      const call = this.#value(outermost, depth + 1);
      if (call instanceof List) return word.startsWith('np.') ? call.items[0] : word + labelOf(call, start);
    } else if (!this.isJson) return word;
    throw new Fault(`${quoted(word)} is not valid JSON`, start);
  }
}
