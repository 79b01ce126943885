/** LCF notation: `[5,-5]^8` lists, for each vertex along C0, how far ahead its chord ends. */
import { newInts } from '../../arrays.ts';
import { chordsAlong } from '../../chords.ts';
import { InputError } from '../../errors.ts';
import { degree } from '../../graph.ts';
import { Instance } from '../../instance.ts';
import { MAX_VERTICES } from '../../limits.ts';
import { knownCycle } from '../../verify.ts';
import { checkVertexCount, nameOf } from '../parts/edge-buffer.ts';
import {
  CLOSE_BRACKET,
  COMMA,
  Fault,
  isDigit,
  isSpace,
  lineEnd,
  lineText,
  MINUS,
  OPEN_BRACKET,
  PLUS,
  quoted,
  SEMICOLON,
  skipSpace,
  textOf,
  trimEnd,
  UNFINISHED,
  ZERO,
} from '../parts/text.ts';

/** What may stand before the bracket, and after the list: people copy codes from TeX, Python and CSV. */
const PREFIX = /^["'$]?(?:LCF(?:\s*(?:code|notation))?\s*[:=]?\s*)?$/i;
const SUFFIX =
  /^\s*(?:(?:\^|\*\*?|[x×])?\s*(?:(\d+)|\{\s*(\d+)\s*\}|\(\s*(\d+)\s*\)))?["'$]?\s*[.,;]?\s*(?:#.*)?$/s;
/** Codes up to this length may be typeset, with real minus signs and superscripts. */
const LONGEST_TYPESET = 1 << 24;
const LONGEST_SUFFIX = 500;
const SHIFTS_PER_PIECE = 1 << 13;

/** Reused for every short code, and never handed out. */
const shortShifts = new Int32Array(1 << 12);

/** Whether a line starts as an LCF code does. graph6 may start with a bracket too, but has no digits. */
export function looksLikeLcf(line: string): boolean {
  // No shift is 0, so this is the first row of a matrix.
  if (/^\[0(?:[\s,]+[01]){2,}\]$/.test(line)) return false;
  // Several quoted cells are a row of names.
  return /^["'$]?(?:LCF[\w\s:=]*)?\[\s*[-+−‐-―]?\s*\d/i.test(line) && !/^(["']).*\1.*[^\s,;]/.test(line);
}

/** A code ends with its line, unless its bracket is still open and the next line goes on with the list. */
export function lcfEnd(bytes: Buffer, start: number, isLast: boolean): number {
  for (let from = start; ; ) {
    const end = lineEnd(bytes, from);
    if (end === bytes.length) return isLast ? end : UNFINISHED;
    let bracket = end - 1;
    while (bracket >= from && bytes[bracket] !== CLOSE_BRACKET && bytes[bracket] !== OPEN_BRACKET) bracket--;
    if (bracket < from ? from === start : bytes[bracket] === CLOSE_BRACKET) return end;
    from = skipSpace(bytes, end, bytes.length);
    if (from === bytes.length) return isLast ? end : UNFINISHED;
    if (!isDigit(bytes[from]) && !'-+,]\xe2'.includes(String.fromCharCode(bytes[from]))) return end;
  }
}

export function readLcf(bytes: Buffer, start: number, end: number): Instance {
  return Instance.ofChords(readChords(bytes, start, end));
}

/** The chord array of an LCF code. */
export function readChords(bytes: Buffer, start: number, end: number): Int32Array {
  let at = start;
  while (at < end && bytes[at] !== OPEN_BRACKET) at++;
  if (at === end || (at > start && (at > start + 40 || !PREFIX.test(textOf(bytes, start, at))))) {
    throw new Fault(`${quoted(lineText(bytes, start))} is not an LCF code such as [5,-5]^8`, start);
  }
  const most = Math.min((end - at) >> 1, MAX_VERTICES + 1);
  const shifts = most <= shortShifts.length ? shortShifts : new Int32Array(most);
  let period = 0;
  // The loops below test no bounds: reading stops at the last closing bracket at the latest.
  let close = end - 1;
  while (close > at && bytes[close] !== CLOSE_BRACKET) close--;
  if (close === at) throw new Fault('the LCF code lacks its closing bracket', start);

  let byte = bytes[++at];
  for (;;) {
    while (isSpace(byte)) byte = bytes[++at];
    if (byte === CLOSE_BRACKET) break;
    // Signs are as good as random, so a minus is passed without a branch.
    const minus = Number(byte === MINUS);
    at += minus;
    byte = bytes[at];
    if (!isDigit(byte)) {
      at = skipSpace(bytes, byte === PLUS && minus === 0 ? at + 1 : at, end);
      byte = bytes[at];
      if (!isDigit(byte)) return readUnusual(bytes, start, end, at);
    }
    let size = 0;
    do {
      size = 10 * size + byte - ZERO;
      byte = bytes[++at];
    } while (isDigit(byte) && size <= MAX_VERTICES);
    if (isDigit(byte)) throw new Fault(`shift ${period + 1} of the LCF code is longer than any graph`, at);
    shifts[period++] = (size ^ -minus) + minus;
    if (period > MAX_VERTICES) checkVertexCount(Number.POSITIVE_INFINITY, start);
    if (byte !== COMMA) {
      if (byte === MINUS || byte === PLUS) return readUnusual(bytes, start, end, at);
      while (isSpace(byte)) byte = bytes[++at];
    }
    if (byte === COMMA || byte === SEMICOLON) byte = bytes[++at];
  }
  const power = readPower(bytes, at + 1, trimEnd(bytes, at + 1, end));
  return chordsOfShifts(shifts, period, power, start);
}

/** Rewrites typeset signs, and Frucht's `[a,b;-]` for `[a,b,-b,-a]`, and reads the code again. */
function readUnusual(bytes: Buffer, start: number, end: number, at: number): Int32Array {
  const code = end - start <= LONGEST_TYPESET ? textOf(bytes, start, end) : '';
  let plain = code.replace(/[−‐-―]/g, '-').replace(/\p{Zs}/gu, ' ');
  const mirror = /;\s*-\s*\]/.exec(plain);
  if (mirror && mirror.index < plain.indexOf(']')) {
    const half = plain.slice(plain.indexOf('[') + 1, mirror.index).split(',');
    const mirrored = half.reverse().map((shift) => -Number(shift));
    plain = `${plain.slice(0, mirror.index)},${mirrored}]${plain.slice(mirror.index + mirror[0].length)}`;
  }
  if (plain === code) {
    throw new Fault(`the LCF code has ${quoted(lineText(bytes, at))} where a shift should be`, at);
  }
  const rewritten = Buffer.from(plain);
  try {
    return readChords(rewritten, 0, rewritten.length);
  } catch (error) {
    throw error instanceof Fault ? new Fault(error.message, start) : error;
  }
}

function readPower(bytes: Buffer, start: number, end: number): number {
  if (start === end) return 1;
  if (end - start > LONGEST_SUFFIX)
    throw new Fault('the LCF code ends in a long text, not in a power', start);
  const suffix = textOf(bytes, start, end).replace(/\s+/g, ' ');
  // Compatibility normalization turns superscripts into digits.
  const match = SUFFIX.exec(suffix) ?? SUFFIX.exec(suffix.normalize('NFKC'));
  if (!match) throw new Fault(`the LCF code ends in ${quoted(suffix)}, not in a power such as ^8`, start);
  return Number(match[1] ?? match[2] ?? match[3] ?? 1);
}

/** One period decides whether a code is valid, so a bad one is refused before its power is expanded. */
function chordsOfShifts(shifts: Int32Array, period: number, power: number, offset: number): Int32Array {
  checkVertexCount(period === 0 ? 0 : period * power, offset);
  const n = (period * power) | 0;
  if (n < 4 || n % 2 === 1) {
    throw new Fault(`the LCF code has ${n} vertices; a cubic graph has an even number, at least 4`, offset);
  }
  const ends = toFarEnds(shifts.subarray(0, period), n, offset);
  checkPairing(ends, n, offset);
  const mate = newInts(n);
  mate.set(ends);
  for (let vertex = period; vertex < n; vertex++) mate[vertex] = wrap(mate[vertex - period] + period, n);
  return mate;
}

/** Overwrites each shift with the vertex at which its chord ends. */
function toFarEnds(shifts: Int32Array, n: number, offset: number): Int32Array {
  for (let vertex = 0; vertex < shifts.length; vertex++) {
    let step = shifts[vertex];
    step += (step >> 31) & n;
    if (step < 0 || step >= n) step = ((step % n) + n) % n;
    if (step <= 1 || step === n - 1) {
      const effect = step === 0 ? 'a loop' : 'a second copy of an edge of the cycle';
      throw new Fault(`shift ${shifts[vertex]} gives vertex ${vertex} ${effect} (n = ${n})`, offset);
    }
    shifts[vertex] = wrap(vertex + step, n);
  }
  return shifts;
}

/** Throws unless each chord of the first period comes back from its far end. */
function checkPairing(ends: Int32Array, n: number, offset: number): void {
  const period = ends.length;
  for (let vertex = 0; vertex < period; vertex++) {
    const far = ends[vertex];
    const back = far < period ? ends[far] : wrap(ends[far % period] + far - (far % period), n);
    if (back !== vertex) {
      const cause = `vertex ${vertex} goes to ${far}, but ${far} goes to ${back}`;
      throw new Fault(`the LCF code's chords do not pair up: ${cause}`, offset);
    }
  }
}

/** A value below 2n, modulo n. It has no branch, because random chords would defeat the prediction. */
function wrap(value: number, n: number): number {
  return value - (((n - 1 - value) >> 31) & n);
}

/** One piece of shifts, from vertex `start` on, each in (-n/2, n/2] and followed by its comma or bracket. */
function shiftsText(mate: Int32Array, start: number): string {
  const n = mate.length;
  const end = Math.min(start + SHIFTS_PER_PIECE, n);
  let length = 0;
  for (let vertex = start; vertex < end; vertex++) {
    let size = wrap(mate[vertex] - vertex + n, n);
    if (2 * size > n) {
      pieceBytes[length++] = MINUS;
      size = n - size;
    }
    for (let bound = 1; bound <= size; bound *= 10) length++;
    for (let at = length - 1; size > 0; at--) {
      const tens = (size / 10) | 0;
      pieceBytes[at] = ZERO + size - 10 * tens;
      size = tens;
    }
    pieceBytes[length++] = vertex === n - 1 ? CLOSE_BRACKET : COMMA;
  }
  return pieceBytes.toString('latin1', 0, length);
}

/** Room for a piece of shifts, each with its sign, up to ten digits and a comma. */
const pieceBytes = Buffer.allocUnsafeSlow(12 * SHIFTS_PER_PIECE);

/** The LCF code of a chord array, in full, with no power. */
export function lcfOfChords(mate: Int32Array): string {
  let code = '[';
  for (let start = 0; start < mate.length; start += SHIFTS_PER_PIECE) {
    code += shiftsText(mate, start);
  }
  return code;
}

export function* writeLcf(instance: Instance): Generator<string> {
  for (let vertex = 0; vertex < instance.n; vertex++) {
    const valence = degree(instance.graph, vertex);
    if (valence === 3) continue;
    throw new InputError(`vertex ${nameOf(instance, vertex)} has degree ${valence}; LCF needs a cubic graph`);
  }
  const cycle = knownCycle(instance);
  if (!cycle) throw new InputError('LCF runs along a Hamiltonian cycle, and none was given; use --cycle');
  const mate = chordsAlong(instance.graph, cycle);
  yield '[';
  for (let start = 0; start < mate.length; start += SHIFTS_PER_PIECE) yield shiftsText(mate, start);
  yield '\n';
}
