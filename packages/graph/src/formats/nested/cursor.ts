/**
 * Walks JSON, and the lists that Python, Sage, Mathematica and Maple print, as bytes, one small value at a time.
 * Parsing the whole would take several objects an edge, more than the heap holds for a large graph, and would
 * give no line for a fault.
 */
import type { Label } from '../../instance.ts';
import { checkedLabel, labelOfText, numberOfText } from '../parts/labels.ts';
import { LONGEST_MATCH, Scanner } from '../parts/scanner.ts';
import {
  APOSTROPHE,
  BACKSLASH,
  Fault,
  lineEnd,
  NEWLINE,
  nesting,
  QUOTE,
  quoted,
  skipSpace,
  trimEnd,
  UNFINISHED,
} from '../parts/text.ts';

/** The most brackets within brackets. */
const DEEPEST_VALUE = 100;

const CONSTANTS = new Map<string, Value>([
  ...['null', 'None'].map((word) => [word, null] as const),
  ...['true', 'True', 'false', 'False'].map((word) => [word, word.length === 4] as const),
  ...['NaN', 'nan', 'Infinity', '-Infinity', 'inf', '-inf'].map((word) => [word, Number.NaN] as const),
]);

/** A word ends at punctuation, at a dash that starts a link, and at the first bytes of an arrow in UTF-8. */
const WORD = /(?:[^\0- ,:;()[\]{}<>=|"\\\xe2\xef-]|-(?![->])|\xe2(?!\x86)|\xef(?!\x8f))+/y;
/** A dash after a whole number is a link. */
const WHOLE = /(?:0|[1-9]\d{0,8})(?![\w.\x80-\xe1])/y;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'/sy;

export type Value = Label | boolean | null | List | Map<string, Value>;

/** Values in brackets of any shape. */
export class List {
  readonly open: string;
  readonly items: Value[] = [];

  constructor(open: string) {
    this.open = open;
  }
}

/** A value as a label. A tuple, such as a hypercube's vertex, is named by its text, spaced in one way. */
export function labelOf(value: Value | undefined, offset: number): Label {
  if (!(value instanceof List)) return checkedLabel(value, offset);
  const mark = value.open === '(' ? "'" : '"';
  const items = value.items.map((item) => {
    if (typeof item === 'boolean') return item ? 'True' : 'False';
    return typeof item === 'string' ? mark + JSON.stringify(item).slice(1, -1) + mark : labelOf(item, offset);
  });
  if (value.open === '[') return `[${items.join(',')}]`;
  return value.open === '{'
    ? `{${items.join(', ')}}`
    : `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
}

/** The offset after the string that starts here, or after this byte if none does. */
function stepOver(bytes: Buffer, open: number, end: number): number {
  const mark = bytes[open];
  // An apostrophe after a letter is a prime.
  if (mark !== QUOTE && (mark !== APOSTROPHE || /[\w'\x80-\xff]/.test(String.fromCharCode(bytes[open - 1]))))
    return open + 1;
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
    if (/^\n\{["\s]/.test(bytes.toString('latin1', next - 1, next + 2))) {
      if (!',[:'.includes(String.fromCharCode(bytes[trimEnd(bytes, from, end) - 1]))) return end;
      const followsObject = from === start && bytes[start] === bytes[next];
      const line = bytes.subarray(next, followsObject ? lineEnd(bytes, next) : next);
      if (line.includes('"edges"') || line.includes('"links"')) return end;
    }
    from = next;
  }
}

export class Cursor extends Scanner {
  /** In JSON a word without quotes is damage. Elsewhere it is a name. */
  readonly isJson: boolean;

  constructor(bytes: Buffer, start: number, end: number, isJson: boolean) {
    super(bytes, { name: isJson ? 'the JSON' : 'the list' }, start, end);
    this.isJson = isJson;
  }

  /** Whether a bracket of any shape opens next. */
  atList(): boolean {
    return this.peek() !== '' && nesting(this.bytes[this.at]) > 0;
  }

  /** Reads a list in any brackets, calling `readItem` with the cursor at each item. */
  items(readItem: () => void): void {
    if (!this.atList()) throw this.unexpected('a list');
    const close = ')]}'['([{'.indexOf(this.peek())];
    this.at++;
    for (let hasCommas = this.isJson; !this.accept(close); ) {
      const start = this.at;
      readItem();
      if (this.at === start) throw this.unexpected('a value');
      if (this.accept(',')) hasCommas = true;
      // NumPy prints no commas, and igraph none between the rows of a matrix.
      else if (this.peek() !== close && hasCommas && !this.#startsLine()) throw this.unexpected('","');
    }
  }

  /** Reads an object, calling `readValue` with the cursor at each key's value. */
  members(readValue: (key: Value) => void): void {
    if (this.peek() !== '{') throw this.unexpected('"{"');
    this.items(() => {
      const key = this.value();
      this.take(':');
      this.peek();
      readValue(key);
    });
  }

  /** Reads an edge, a node or a label with its attributes. The arguments are for the values within it. */
  value(outermost = this.at, depth = 0): Value {
    if (this.at - outermost > LONGEST_MATCH)
      throw new Fault('an edge, node or label is over a megabyte long', outermost);
    if (depth > DEEPEST_VALUE) throw new Fault(`brackets are nested over ${DEEPEST_VALUE} deep`, outermost);
    const open = this.peek();
    if (open === '"' || open === "'") return this.#string(open);
    if (!this.atList()) return this.#word(outermost, depth);
    const list = new List(open);
    const fields = open === '{' ? new Map<string, Value>() : undefined;
    this.items(() => {
      const item = this.value(outermost, depth + 1);
      if (fields && this.accept(':'))
        fields.set(String(labelOf(item, outermost)), this.value(outermost, depth + 1));
      else list.items.push(item);
    });
    if (fields?.size && list.items.length > 0) throw new Fault('a key lacks its value', outermost);
    return fields && list.items.length === 0 ? fields : list;
  }

  /** Passes all up to the next comma, colon or closing bracket, without looking inside brackets. */
  skip(): void {
    const { bytes, end, at: start } = this;
    for (let depth = 0; this.at < end; this.at = stepOver(bytes, this.at, end)) {
      depth += nesting(bytes[this.at]);
      if (depth < 0 || (depth === 0 && ',:;'.includes(String.fromCharCode(bytes[this.at])))) break;
    }
    if (this.at === start || this.at === end) throw this.unexpected('a value');
  }

  #startsLine(): boolean {
    return this.bytes.subarray(trimEnd(this.bytes, 0, this.at), this.at).includes(NEWLINE);
  }

  #string(mark: string): Label {
    if (!this.match(STRING))
      throw this.fault(`${this.language.name} is truncated in a string, or that is over a megabyte long`);
    const text = this.matched(1);
    if (mark === "'") return labelOfText(text.replace(/\\(['\\])/g, '$1'));
    try {
      return /[\\\p{Cc}]/u.test(text) ? JSON.parse(`"${text}"`) : text;
    } catch {
      throw this.fault(`${quoted(text)} is not valid JSON`);
    }
  }

  #word(outermost: number, depth: number): Value {
    const whole = this.match(WHOLE);
    if (whole) return Number(whole[0]);
    if (!this.match(WORD)) throw this.unexpected('a value');
    const word = this.matched();
    const number = numberOfText(word);
    if (!Number.isNaN(number)) return number;
    const constant = CONSTANTS.get(word);
    if (constant !== undefined) return constant;
    if (word.startsWith('..'))
      throw this.fault('the list was printed with a part left out; write it to a file');
    if (nesting(this.bytes[this.at]) > 0) {
      // A call is a label, such as Mathematica's v[1], unless it is how NumPy prints a number.
      const call = this.value(outermost, depth + 1);
      if (call instanceof List)
        return word.startsWith('np.') ? call.items[0] : word + labelOf(call, outermost);
    } else if (!this.isJson) return word;
    throw this.fault(`${quoted(word)} is not valid JSON`);
  }
}
