/** Text as bytes. Readers work on spans of one buffer, and make strings only for names and messages. */
import { isUtf8 } from 'node:buffer';
import { InputError } from '../../errors.ts';
import { MAX_LABEL_LENGTH } from '../../limits.ts';

export const TAB = 9;
export const NEWLINE = 10;
export const RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
export const APOSTROPHE = 39;
export const OPEN_PAREN = 40;
const CLOSE_PAREN = 41;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
const SLASH = 47;
export const ZERO = 48;
export const COLON = 58;
export const SEMICOLON = 59;
export const GREATER_THAN = 62;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;
/** Control-Z, with which DOS ends a file. */
const END_OF_FILE = 26;
/** Enough bytes for two of the longest labels and what parts them. */
const LINE_START = 8 * MAX_LABEL_LENGTH + 100;
const SPREADSHEET_ERRORS = ['#N/A', '#REF!', '#DIV/0!', '#VALUE!', '#NAME?', '#NUM!', '#NULL!'];

/** Where an instance ends, if it may go on past the bytes at hand. */
export const UNFINISHED = -1;

/** Bad input at a known byte. Lines are counted only once there is a fault to report. */
export class Fault extends InputError {
  readonly offset: number;

  constructor(cause: string, offset: number) {
    super(cause);
    this.offset = offset;
  }
}

/** The same memory as a Buffer, whose `indexOf` is many times faster than a typed array's. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** White space, line ends included. */
export function isSpace(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || (byte >= TAB && byte <= RETURN) || byte === END_OF_FILE);
}

/** 1 for a bracket of any shape that opens, -1 for one that closes, and 0 for any other byte. */
export function nesting(byte: number): number {
  if (byte === OPEN_PAREN || byte === OPEN_BRACKET || byte === OPEN_BRACE) return 1;
  return byte === CLOSE_PAREN || byte === CLOSE_BRACKET || byte === CLOSE_BRACE ? -1 : 0;
}

export function skipSpace(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && isSpace(bytes[at])) at++;
  return at;
}

/** Where the span ends without its trailing white space. */
export function trimEnd(bytes: Buffer, start: number, end: number): number {
  let at = end;
  while (at > start && isSpace(bytes[at - 1])) at--;
  return at;
}

/** The same memory, to be read several bytes at a time. */
export function wordsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The offset of the next newline, or the end of the bytes. */
export function lineEnd(bytes: Buffer, start: number): number {
  const end = bytes.indexOf(NEWLINE, start);
  return end < 0 ? bytes.length : end;
}

export function countLines(bytes: Buffer, start: number, end: number): number {
  let lines = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] !== NEWLINE) at = lineEnd(bytes, at);
    if (at < end) lines++;
  }
  return lines;
}

export function startsWith(bytes: Buffer, start: number, ascii: string): boolean {
  if (start + ascii.length > bytes.length) return false;
  for (let at = 0; at < ascii.length; at++) {
    if (bytes[start + at] !== ascii.charCodeAt(at)) return false;
  }
  return true;
}

export function startsComment(bytes: Buffer, at: number): boolean {
  const byte = bytes[at];
  if (byte === HASH) return !startsSpreadsheetError(bytes, at);
  return byte === PERCENT || (byte === SLASH && bytes[at + 1] === SLASH);
}

/** What a failed formula leaves in a cell. Taking it for a comment would lose the row. */
export function startsSpreadsheetError(bytes: Buffer, at: number): boolean {
  return bytes[at + 1] > COLON && SPREADSHEET_ERRORS.some((error) => startsWith(bytes, at, error));
}

/** Passes white space, comment lines, and the byte-order marks that joining files leaves behind. */
export function skipBlankLines(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length) {
    if (isSpace(bytes[at])) at++;
    else if (startsComment(bytes, at)) at = lineEnd(bytes, at);
    else if (bytes[at] === 0xef && startsWith(bytes, at, '\xef\xbb\xbf')) at += 3;
    else break;
  }
  return at;
}

/** A span as UTF-8 or, if it is not that, as the Windows code page in which spreadsheets save. */
export function textOf(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
  // Except as a stream, Node 20 reads this code page as Latin-1.
  return new TextDecoder('windows-1252').decode(bytes.subarray(start, end), { stream: true });
}

/** The start of a line, enough to tell what kind of line it is. */
export function lineText(bytes: Buffer, start: number): string {
  return textOf(bytes, start, Math.min(lineEnd(bytes, start), start + LINE_START)).trim();
}

/** A line without the space around it. `text` is only its start, and one that is not whole is yet to end. */
export interface Line {
  bytes: Buffer;
  start: number;
  end: number;
  text: string;
  isWhole: boolean;
}

export function lineAt(bytes: Buffer, start: number, isLast: boolean): Line {
  const end = lineEnd(bytes, start);
  const isWhole = isLast || end < bytes.length;
  return { bytes, start, end: trimEnd(bytes, start, end), text: lineText(bytes, start), isWhole };
}

export function mostOf(lines: string[], pattern: RegExp): boolean {
  return 2 * lines.filter((line) => pattern.test(line)).length > lines.length;
}

export function endOfInput(bytes: Buffer, _start: number, isLast: boolean): number {
  return isLast ? bytes.length : UNFINISHED;
}

/** The start of each of the first lines that are not blank or comments. */
export function firstLines(bytes: Buffer, start: number, count: number): string[] {
  const lines: string[] = [];
  for (let at = skipBlankLines(bytes, start); at < bytes.length && lines.length < count; ) {
    lines.push(lineText(bytes, at));
    at = skipBlankLines(bytes, lineEnd(bytes, at));
  }
  return lines;
}

/**
 * The end of an instance that goes on until `startsNext` says that a row belongs to the next one. That function
 * sees each row that is not blank or a comment, in order and whole, beginning with the one at `start`.
 */
export function endOfRows(
  bytes: Buffer,
  start: number,
  isLast: boolean,
  startsNext: (row: number) => boolean,
): number {
  for (let row = start, previousEnd = start; ; row = skipBlankLines(bytes, previousEnd)) {
    const end = lineEnd(bytes, row);
    if (end === bytes.length && !isLast) return UNFINISHED;
    if (row === bytes.length || (startsNext(row) && row > start)) return previousEnd;
    previousEnd = end;
  }
}

/** A fault whose message starts by quoting the line from `offset` on. */
export function lineFault(bytes: Buffer, offset: number, cause: string): Fault {
  return new Fault(`${quoted(lineText(bytes, offset))} ${cause}`, offset);
}

/** A user's text, made short and harmless for a one-line message. */
export function quoted(text: string): string {
  const short = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  const code = (unseen: string): string =>
    `<U+${unseen.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`;
  return `"${short.replaceAll('\t', ' ').replace(/(?! )[\p{Cc}\p{Cf}\p{Z}]/gu, code)}"`;
}
