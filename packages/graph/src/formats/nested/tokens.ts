/** The tokens of DOT and GML: words, strings and punctuation, between comments. */
import {
  BACKSLASH,
  Fault,
  GREATER_THAN,
  MINUS,
  PLUS,
  QUOTE,
  quoted,
  skipBlankLines,
  startsWith,
  textOf,
} from '../parts/text.ts';

const LESS_THAN = 60;
const LETTER_E = 101;
const LONGEST_TOKEN = 1 << 20;
const IS_IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > 127 || /[\w.]/.test(String.fromCharCode(byte))),
);

export class Tokens {
  /** The current token, without its quotes, and where it starts. */
  text = '';
  kind: 'word' | 'string' | 'mark' | 'end' = 'end';
  offset = 0;
  #at: number;
  readonly #bytes: Buffer;
  readonly #language: 'DOT' | 'GML';

  constructor(bytes: Buffer, start: number, language: 'DOT' | 'GML') {
    this.#bytes = bytes;
    this.#at = start;
    this.#language = language;
    this.#advance();
  }

  isAt(mark: string): boolean {
    return this.kind === 'mark' && this.text === mark;
  }

  /** Takes this punctuation, if it is the current token. */
  accept(mark: string): boolean {
    const isThere = this.isAt(mark);
    if (isThere) this.#advance();
    return isThere;
  }

  take(mark: string): void {
    if (!this.accept(mark)) throw this.unexpected(`"${mark}"`);
  }

  /** Takes a word or a string. */
  name(): string {
    const { text, kind } = this;
    if (kind !== 'word' && kind !== 'string') throw this.unexpected('a name');
    this.#advance();
    return text;
  }

  /** Takes the current token if it is a word that matches, and gives it in lower case. */
  keyword(pattern: RegExp): string | undefined {
    return this.kind === 'word' && pattern.test(this.text) ? this.name().toLowerCase() : undefined;
  }

  unexpected(wanted: string): Fault {
    const cause = this.kind === 'end' ? 'is truncated' : `has ${quoted(this.text)} where ${wanted} should be`;
    return new Fault(`the ${this.#language} ${cause}`, this.offset);
  }

  #advance(): void {
    const bytes = this.#bytes;
    let start = skipBlankLines(bytes, this.#at);
    while (startsWith(bytes, start, '/*')) {
      const close = bytes.indexOf('*/', start + 2);
      start = close < 0 ? bytes.length : skipBlankLines(bytes, close + 2);
    }
    this.offset = start;
    const byte = bytes[start];
    const isLink = startsWith(bytes, start, '--') || startsWith(bytes, start, '->');
    let end = start + (isLink ? 2 : 1);
    if (start >= bytes.length) [this.kind, end] = ['end', start];
    else if (byte === QUOTE || byte === LESS_THAN) [this.kind, end] = ['string', this.#stringEnd(start)];
    else if (IS_IN_WORD[byte] || (!isLink && this.#isSign(start))) {
      this.kind = 'word';
      while (IS_IN_WORD[bytes[end]] || ((bytes[end - 1] | 32) === LETTER_E && this.#isSign(end))) end++;
    } else this.kind = 'mark';
    if (end - start > LONGEST_TOKEN) throw new Fault('a name or a string is over a megabyte long', start);
    this.#at = end;
    if (this.kind === 'string') this.text = this.#unescaped(textOf(bytes, start + 1, end - 1));
    else this.text = this.kind === 'word' || isLink ? textOf(bytes, start, end) : String.fromCharCode(byte);
  }

  /** Whether this is the sign of a number or of its exponent, or of GML's +INF. */
  #isSign(at: number): boolean {
    const byte = this.#bytes[at];
    return (
      (byte === MINUS || (byte === PLUS && this.#language === 'GML')) && IS_IN_WORD[this.#bytes[at + 1]] === 1
    );
  }

  /** DOT's strings may escape a quotation mark, or be HTML in nested angle brackets. */
  #stringEnd(open: number): number {
    const bytes = this.#bytes;
    for (let at = open + 1, depth = 1; at < bytes.length; at++) {
      if (bytes[open] === QUOTE) {
        if (bytes[at] === QUOTE) return at + 1;
        if (bytes[at] === BACKSLASH && this.#language === 'DOT') at++;
      } else if (bytes[at] === LESS_THAN) depth++;
      else if (bytes[at] === GREATER_THAN && --depth === 0) return at + 1;
    }
    throw new Fault(`the ${this.#language} is truncated in a string`, open);
  }

  #unescaped(text: string): string {
    if (this.#language === 'DOT') return text.replace(/\\(?:(")|\r?\n)/g, '$1');
    return text
      .replace(/&#(\d{1,6});/g, (_, code) => String.fromCodePoint(Number(code)))
      .replaceAll('&quot;', '"')
      .replaceAll('&amp;', '&');
  }
}
