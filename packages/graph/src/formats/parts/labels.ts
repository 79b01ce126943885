/**
 * Graphs whose vertices are known only by their labels. While a file is read each label has a 32-bit code:
 * a small whole number is its own code, and any other label gets a negative one.
 */

import { newInts } from '../../arrays.ts';
import { forEachEdge } from '../../graph.ts';
import type { Instance, Label, Labels } from '../../instance.ts';
import { MAX_LABEL_LENGTH, MAX_NAMES } from '../../limits.ts';
import { grouped } from '../../wording.ts';
import { checkVertexCount, EdgeBuffer } from './edge-buffer.ts';
import { Fault, isDigit, textOf, ZERO } from './text.ts';

/** The most digits of a label that is its own code. */
export const CODE_DIGITS = 9;

/** The number that a span spells, if that is its own code, else -1. `007` is a name, not a number. */
export function smallNumberAt(bytes: Buffer, start: number, end: number): number {
  if (end === start || end - start > CODE_DIGITS || (bytes[start] === ZERO && end - start > 1)) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    if (!isDigit(bytes[at])) return -1;
    value = 10 * value + bytes[at] - ZERO;
  }
  return value;
}

/** A whole number if the text is exactly how that number is written, else the text. */
export function labelOfText(text: string): Label {
  return /^(0|-?[1-9]\d*)$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : text;
}

/** The value of a decimal number, or NaN for any other text. `007` is not a number. */
export function numberOfText(text: string): number {
  return /^[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

/** Whether a value can be a label. Past 2^53 two different numbers may already have been rounded to one. */
export function isLabel(value: unknown): value is Label {
  return typeof value === 'number' ? Math.abs(value) <= Number.MAX_SAFE_INTEGER : typeof value === 'string';
}

export function checkedLabel(value: unknown, offset: number): Label {
  if (isLabel(value)) return value;
  throw new Fault('a label must be a string, or a number below 2^53', offset);
}

function checkLabelLength(length: number, offset: number): void {
  if (length <= MAX_LABEL_LENGTH) return;
  throw new Fault(`a label exceeds the limit of ${grouped(MAX_LABEL_LENGTH)} characters`, offset);
}

/** The text of a span that holds one label. */
export function labelTextAt(bytes: Buffer, start: number, end: number): string {
  // No character takes more than four bytes, so an endless label is refused before it is decoded.
  checkLabelLength((end - start) / 4, start);
  return textOf(bytes, start, end);
}

/** Edges between codes, and the labels that the codes stand for. */
export class LabelledEdges extends EdgeBuffer {
  /** The label with code ~i, in order of appearance. */
  readonly #names: Label[] = [];
  readonly #codeByText = new Map<string, number>();
  /** Codes of numbers that were given as strings, and go back as strings. */
  readonly #givenAsText = new Set<number>();
  /** Vertices that were declared, whether or not an edge meets them. */
  readonly #declared: number[] = [];

  /** The code of a label. A number and its decimal text are one label. */
  codeOf(label: Label, offset: number): number {
    const plain = typeof label === 'string' ? labelOfText(label) : label;
    const isSmall = typeof plain === 'number' && plain >= 0 && plain < 10 ** CODE_DIGITS && plain % 1 === 0;
    const code = isSmall ? plain | 0 : this.#codeOfName(plain, offset);
    if (typeof plain !== typeof label) {
      this.#givenAsText.add(code);
      checkNameCount(this.#givenAsText.size, offset);
    }
    return code;
  }

  addLabels(from: Label, to: Label, offset: number): void {
    this.add(this.codeOf(from, offset), this.codeOf(to, offset), offset);
  }

  declare(code: number, offset: number): void {
    checkVertexCount(this.#declared.push(code), offset);
  }

  /** Numbers the vertices, numeric labels ascending and then names as they came. Spends the codes. */
  finish(): Instance {
    const ends = this.listed;
    const numbers = rankNumbers(ends, this.#declared);
    const n = numbers.length + this.#names.length;
    checkVertexCount(n, 0);
    if (this.#names.length === 0 && this.#givenAsText.size === 0) return this.toInstance(n, compact(numbers));

    const codes = [...numbers, ...this.#names.map((_, index) => ~index)];
    const plain = (code: number): Label => (code < 0 ? this.#names[~code] : code);
    if (this.#names.some((name) => typeof name === 'number')) {
      const key = (label: Label): number => (typeof label === 'number' ? label : Number.MAX_VALUE);
      codes.sort((one, other) => key(plain(one)) - key(plain(other)));
    }
    const vertexOfNumber = newInts(numbers.length);
    const vertexOfName = newInts(this.#names.length);
    for (let vertex = 0, rank = 0; vertex < n; vertex++) {
      if (codes[vertex] < 0) vertexOfName[~codes[vertex]] = vertex;
      else vertexOfNumber[rank++] = vertex;
    }
    for (let at = 0; at < ends.length; at++) {
      ends[at] = ends[at] < 0 ? vertexOfName[~ends[at]] : vertexOfNumber[ends[at]];
    }
    const labels = codes.map((code) => (this.#givenAsText.has(code) ? String(plain(code)) : plain(code)));
    return this.toInstance(n, labels);
  }

  #codeOfName(label: Label, offset: number): number {
    // The same name may be spelled with another space, or with its accents apart from their letters.
    const given = String(label);
    let text = /[^ -~]/.test(given) ? given.normalize().replace(/\p{Zs}/gu, ' ') : given;
    // A tuple of numbers is the same however it is spaced.
    if (text[0] === '(' && /^[-\d ,()]{1,200}$/.test(text)) text = text.replace(/ *, */g, ',');
    let code = this.#codeByText.get(text);
    if (code === undefined) {
      checkLabelLength(text.length, offset);
      code = ~this.#names.length;
      checkNameCount(this.#names.push(label), offset);
      this.#codeByText.set(text, code);
    }
    return code;
  }
}

/** The instance with these labels for its vertices in turn, or undefined if two of them are the same. */
export function renamed(instance: Instance, names: Label[]): Instance | undefined {
  if (names.every((name, vertex) => name === instance.labelOf(vertex))) return instance;
  const edges = new LabelledEdges(instance.graph.neighbours.length / 2);
  const codes = Int32Array.from(names, (name) => edges.codeOf(name, 0));
  if (codes.toSorted().some((code, at, sorted) => code === sorted[at - 1])) return undefined;
  for (const code of codes) edges.declare(code, 0);
  forEachEdge(instance.graph, (low, high) => edges.add(codes[low], codes[high], 0));
  return edges.finish().remarked(instance);
}

export function checkNameCount(count: number, offset: number): void {
  if (count > MAX_NAMES) throw new Fault(`the names exceed the limit of ${grouped(MAX_NAMES)}`, offset);
}

function compact(numbers: Int32Array): Labels {
  if (numbers.length === 0) return 0;
  return numbers[numbers.length - 1] - numbers[0] === numbers.length - 1 ? numbers[0] : Array.from(numbers);
}

/** Replaces each end that is not negative by its rank among all such codes, and returns those ascending. */
function rankNumbers(ends: Int32Array, declared: number[]): Int32Array {
  let highest = declared.reduce((most, code) => Math.max(most, code), -1);
  for (let at = 0; at < ends.length; at++) if (ends[at] > highest) highest = ends[at];
  if (highest <= 2 * (ends.length + declared.length)) {
    const rank = newInts(highest + 1);
    for (let at = 0; at < ends.length; at++) if (ends[at] >= 0) rank[ends[at]] = 1;
    for (const code of declared) if (code >= 0) rank[code] = 1;
    const numbers = newInts(highest + 1);
    let count = 0;
    for (let code = 0; code <= highest; code++) {
      if (rank[code] === 0) continue;
      rank[code] = count;
      numbers[count++] = code;
    }
    for (let at = 0; count <= highest && at < ends.length; at++) if (ends[at] >= 0) ends[at] = rank[ends[at]];
    return numbers.subarray(0, count);
  }
  const all = newInts(ends.length + declared.length);
  all.set(ends);
  all.set(declared, ends.length);
  const numbers = all.sort().filter((code, at) => code >= 0 && code !== all[at - 1]);
  for (let at = 0; at < ends.length; at++) {
    let low = 0;
    for (let step = 1 << 30; step > 0; step >>= 1)
      if (low + step < numbers.length && numbers[low + step] <= ends[at]) low += step;
    if (ends[at] >= 0) ends[at] = low;
  }
  return numbers;
}
