/** Rows of labels, as people and spreadsheets write them. */
import { InputError } from '../../errors.ts';
import type { Instance, Label } from '../../instance.ts';
import { MAX_LABEL_LENGTH } from '../../limits.ts';
import { type LabelledEdges, labelOfText, labelTextAt, smallNumberAt } from './labels.ts';
import {
  APOSTROPHE,
  Fault,
  isDigit,
  isSpace,
  lineEnd,
  NEWLINE,
  nesting,
  QUOTE,
  quoted,
  startsComment,
  startsSpreadsheetError,
  startsWith,
  textOf,
  ZERO,
} from './text.ts';

/** What a byte does in a row: it belongs to a cell, or any run of it parts cells, or each one ends a cell. */
const CONTENT = 0;
const GAP = 1;
const DELIMITER = 2;
const LINE_END = 3;

export interface Dialect {
  readonly roles: Uint8Array;
  /** With a delimiter a cell may be empty, and may hold spaces without quotes. */
  readonly isDelimited: boolean;
}

function dialectOf(separators: string, role: typeof GAP | typeof DELIMITER): Dialect {
  const roles = new Uint8Array(256);
  for (let byte = 0; byte <= 32; byte++) if (isSpace(byte)) roles[byte] = GAP;
  for (const separator of separators) roles[separator.charCodeAt(0)] = role;
  roles[NEWLINE] = LINE_END;
  return { roles, isDelimited: role === DELIMITER };
}

/** Cells parted by any run of white space and these characters. */
export function spacedBy(separators: string): Dialect {
  return dialectOf(separators, GAP);
}

/** Cells as in CSV, each ended by one of these characters. */
export function delimitedBy(separators: string): Dialect {
  return dialectOf(separators, DELIMITER);
}

/** In order of preference: a name may well hold a comma where tabs part the columns. */
const DELIMITED = new Map(['\t', ';', ',', '|'].map((delimiter) => [delimiter, delimitedBy(delimiter)]));
const SPACED = spacedBy('');

/** The dialect of the separator that most of these lines have outside quotes, brackets and comments. */
export function dialectOfLines(lines: string[]): Dialect {
  const bare = lines.map((line) => withoutTuples(line.replace(/"[^"]*(?:"|$)|\{.*|\s#.*/g, 'x')));
  for (const [delimiter, dialect] of DELIMITED) {
    if (2 * bare.filter((line) => line.includes(delimiter)).length > bare.length) return dialect;
  }
  return SPACED;
}

/** The text with `()` in the place of each outermost pair of parentheses and what they hold. */
export function withoutTuples(text: string): string {
  let depth = 0;
  return text.replace(/[()]|[^()]+/g, (part) => {
    if (part === ')' && depth > 0) depth--;
    const isInside = depth > 0;
    if (part === '(') depth++;
    return isInside ? '' : part;
  });
}

/** A cursor over the cells of one row after another. Moving it never throws. */
export class Cells {
  /** The current cell is the bytes from `start` up to `end`, without its quotes and the space around it. */
  start = 0;
  end = 0;
  /** The next byte to read. */
  at = 0;
  /** The quotation mark around the current cell, or 0. */
  #quote = 0;
  readonly #bytes: Buffer;
  readonly #roles: Uint8Array;
  readonly #isDelimited: boolean;

  constructor(bytes: Buffer, { roles, isDelimited }: Dialect) {
    this.#bytes = bytes;
    this.#roles = roles;
    this.#isDelimited = isDelimited;
  }

  get isQuoted(): boolean {
    return this.#quote !== 0;
  }

  /** Moves to the row's next cell. If there is none, `at` is left at the end of the line. */
  next(): boolean {
    const bytes = this.#bytes;
    const roles = this.#roles;
    let at = this.#skipGap(this.at);
    if (!this.#isDelimited && at < bytes.length && startsComment(bytes, at)) at = lineEnd(bytes, at);
    this.at = at;
    if (at === bytes.length || bytes[at] === NEWLINE) return false;
    const close = bytes[at] === QUOTE || bytes[at] === APOSTROPHE ? this.#closingQuote(at) : -1;
    this.#quote = close < 0 ? 0 : bytes[at];
    if (close >= 0) {
      this.start = at + 1;
      this.end = close;
      at = this.#isDelimited ? this.#skipGap(close + 1) : close + 1;
    } else {
      this.start = at;
      // What brackets enclose belongs to the cell, spaces and commas too: `(0, 1)` is one label.
      for (let depth = 0; at < bytes.length; at++) {
        const role = roles[bytes[at]];
        if (role === CONTENT) depth += nesting(bytes[at]);
        else if (depth <= 0 || role === LINE_END) break;
      }
      this.end = at;
      // Between delimiters a cell goes on after a space, unless " # " starts a comment.
      while (this.#isDelimited && at < bytes.length && roles[bytes[at]] <= GAP) {
        if (roles[bytes[at]] === CONTENT) this.end = ++at;
        else at = startsWith(bytes, at, ' # ') ? lineEnd(bytes, at) : at + 1;
      }
    }
    this.at = at < bytes.length && roles[bytes[at]] === DELIMITER ? at + 1 : at;
    return true;
  }

  /** The cell's text, or the start of it if it is longer than any label. */
  preview(): string {
    // Most cells of a matrix.
    if (this.end === this.start + 1 && isDigit(this.#bytes[this.start]))
      return String(this.#bytes[this.start] - ZERO);
    return this.#unquoted(textOf(this.#bytes, this.start, Math.min(this.end, this.start + MAX_LABEL_LENGTH)));
  }

  /** The cell as a label. Quotes do not turn a number into a name: spreadsheets may quote everything. */
  label(): Label {
    const number = smallNumberAt(this.#bytes, this.start, this.end);
    if (number >= 0) return number;
    const text = this.#unquoted(labelTextAt(this.#bytes, this.start, this.end));
    if (text === '') throw new Fault('a label is empty', this.start);
    if (/[^\P{Cc}\t]/u.test(text)) throw new Fault(`${quoted(text)} holds a control character`, this.start);
    if (this.#quote !== 0) return labelOfText(text);
    if (text[0] === '"') throw new Fault(`${quoted(text)} is not quoted properly`, this.start);
    if (startsSpreadsheetError(this.#bytes, this.start)) {
      throw new Fault(`the cell holds the spreadsheet error ${quoted(text)}`, this.start);
    }
    // Rows that start with this name would have been passed over.
    if (startsComment(this.#bytes, this.start)) {
      throw new Fault(`${quoted(text)} starts as a comment does; if it is a name, quote it`, this.start);
    }
    if (/^[０-９]+$/.test(text)) return labelOfText(text.normalize('NFKC'));
    return isWholeFloat(text) ? Number(text) : labelOfText(text);
  }

  /** The code of the cell's label, which must look like one. */
  code(edges: LabelledEdges): number {
    const number = smallNumberAt(this.#bytes, this.start, this.end);
    if (number >= 0) return number;
    const label = this.label();
    if (typeof label === 'string' && this.#quote === 0 && isNotation(label, this.#isDelimited)) {
      const remedy = 'if it is a name, quote it, and otherwise write one edge a row, as in "1 2"';
      throw new Fault(`${quoted(label)} is part of an unknown notation, not a label; ${remedy}`, this.start);
    }
    return edges.codeOf(label, this.start);
  }

  #unquoted(text: string): string {
    if (this.#quote === 0) return text.replace(/^\u200b|\u200b$/g, '').trim();
    return this.#quote === QUOTE ? text.replaceAll('""', '"') : text;
  }

  #skipGap(start: number): number {
    let at = start;
    while (at < this.#bytes.length && this.#roles[this.#bytes[at]] === GAP) at++;
    return at;
  }

  /** The mark that closes a quoted cell, or -1. Only CSV's double quotes may hold a line break. */
  #closingQuote(open: number): number {
    const bytes = this.#bytes;
    const mark = bytes[open];
    const limit = Math.min(bytes.length, open + 8 * MAX_LABEL_LENGTH);
    for (let at = open + 1; at < limit; at++) {
      if (bytes[at] === NEWLINE && !(this.#isDelimited && mark === QUOTE)) break;
      if (bytes[at] !== mark) continue;
      if (mark === QUOTE && bytes[at + 1] === QUOTE) {
        at++;
        continue;
      }
      const after = this.#isDelimited ? this.#skipGap(at + 1) : at + 1;
      return after === bytes.length || this.#roles[bytes[after]] !== CONTENT ? at : -1;
    }
    return -1;
  }
}

/** Whether a cell is several numbers, or has unbalanced brackets, an arrow, or the punctuation of a list. */
function isNotation(text: string, isDelimited: boolean): boolean {
  if (/^\d+[\s,;]+\d[\d\s,;]*$/.test(text)) return true;
  if (!/[^\w. ]/.test(text)) return false;
  let depth = 0;
  let outside = '';
  for (const character of text.normalize('NFKC')) {
    depth += nesting(character.charCodeAt(0));
    if (depth < 0) return true;
    if (depth === 0) outside += character;
  }
  if (depth > 0 || /--|->|<-|[→↔\uf3d4\uf3d5]|\\]|^[,;:=]|[,;:=]$/.test(outside)) return true;
  return !isDelimited && /[,;]/.test(outside);
}

/** `7.0` and `7.000e+00`, which is how pandas and NumPy save the vertex 7. */
function isWholeFloat(text: string): boolean {
  return /^(?:(?:0|[1-9]\d*)\.0+|\d(?:\.\d+)?e\+\d\d)$/i.test(text) && Number.isSafeInteger(Number(text));
}

/** How each vertex is written as a cell. Throws for a name that only JSON can hold. */
export function cellWriter({ labels }: Instance): (vertex: number) => string {
  if (typeof labels === 'number') return (vertex) => String(labels + vertex);
  for (const label of labels) {
    if (typeof label === 'number' || /^\P{Cc}+$/u.test(label)) continue;
    throw new InputError(`the label ${quoted(label)} is empty or holds a control character; use json`);
  }
  return (vertex) => {
    const label = labels[vertex];
    if (typeof label === 'number') return String(label);
    const isPlain =
      !isWholeFloat(label) && !/--|^[０-９]/.test(label) && /^[\p{L}\p{N}_][\p{L}\p{N}_.+-]*$/u.test(label);
    return isPlain ? label : `"${label.replaceAll('"', '""')}"`;
  };
}
