/**
 * The codes of plantri and its kin. Each gives n, then each vertex's neighbours. The binary ones number them
 * from 1 and close each list by a 0. planar_code lists every neighbour; multi_code lists only the higher ones,
 * and so has no list for the last vertex.
 */
import type { Instance } from '../../instance.ts';
import { type InputFormat, UNFINISHED } from '../format.ts';
import { checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { Fault, lineText, quoted, startsWith } from '../parts/text.ts';

const LETTER_A = 97;
/** The text of `plantri -a`. Past z, vertices go on through ASCII. */
const ASCII_CODE = /^(\d+) ([a-~]*(?:,[a-~]*)+)$/;

/** How a graph's entries are stored. A leading 0 announces 16-bit entries, and a further 16-bit 0 wider ones. */
interface Entries {
  width: 1 | 2 | 4;
  isLittle: boolean;
}

function entryAt(bytes: Buffer, at: number, { width, isLittle }: Entries): number {
  if (width === 1) return bytes[at];
  return isLittle ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
}

class BinaryCode {
  readonly format: InputFormat;
  /** How each of its headers starts. */
  readonly mark: string;
  readonly #name: string;
  readonly #headers: string[];
  readonly #listsAll: boolean;

  constructor(format: 'planar-code' | 'multi-code') {
    this.format = format;
    this.#name = format.replace('-', '_');
    this.mark = `>>${this.#name}`;
    this.#headers = ['<<', ' le<<', ' be<<'].map((tail) => this.mark + tail);
    this.#listsAll = format === 'planar-code';
  }

  /** Passes headers, which joined files have before any graph. */
  start(bytes: Buffer, from: number): number {
    for (let at = from; ; ) {
      const header = this.#headers.find((text) => startsWith(bytes, at, text));
      if (header === undefined) return at;
      at += header.length;
    }
  }

  end(bytes: Buffer, start: number, isLast: boolean): number {
    const entries = this.#entriesOf(bytes, start);
    const end = entries ? this.#listsEnd(bytes, start, entries, false) : UNFINISHED;
    return end === UNFINISHED && isLast ? bytes.length : end;
  }

  readonly read = (bytes: Buffer, start: number, end: number): Instance => {
    const entries = this.#entriesOf(bytes, start);
    if (!entries) throw new Fault(`the ${this.#name} graph is truncated`, start);
    const { width } = entries;
    const n = entryAt(bytes, start + width - 1, entries);
    checkVertexCount(n, start);
    const edges = new EdgeBuffer((end - start) / width);
    for (let vertex = 0, at = start + 2 * width - 1; vertex < this.#listsOf(n); at += width) {
      if (at + width > end)
        throw new Fault(`the ${this.#name} graph is truncated at vertex ${vertex + 1}`, start);
      const neighbour = entryAt(bytes, at, entries);
      const lowest = this.#listsAll ? 1 : vertex + 1;
      if (neighbour === 0) vertex++;
      else if (neighbour >= lowest && neighbour <= n) edges.add(vertex, neighbour - 1, start);
      else throw new Fault(`vertex ${vertex + 1} lists ${neighbour}, outside ${lowest} to ${n}`, start);
    }
    const instance = edges.toInstance(n, 1);
    if (this.#listsAll) edges.requireBothDirections(instance);
    return instance;
  };

  #listsOf(n: number): number {
    return this.#listsAll ? n : n - 1;
  }

  /** Where the last list ends. With `isChecked`, an entry above n ends the search, and gives `start`. */
  #listsEnd(bytes: Buffer, start: number, entries: Entries, isChecked: boolean): number {
    const { width } = entries;
    const n = entryAt(bytes, start + width - 1, entries);
    let at = start + 2 * width - 1;
    for (let open = this.#listsOf(n); open > 0; at += width) {
      if (at + width > bytes.length) return UNFINISHED;
      const entry = entryAt(bytes, at, entries);
      if (entry === 0) open--;
      else if (isChecked && entry > n) return start;
    }
    return at;
  }

  /**
   * The plain header leaves the byte order to the machine that wrote it, so the order is the one in which no
   * entry exceeds n. The smaller n is tried first, so that no later graph is read. Undefined if the bytes end
   * before the order shows.
   */
  #entriesOf(bytes: Buffer, start: number): Entries | undefined {
    if (bytes[start] !== 0) return { width: 1, isLittle: true };
    const width = bytes[start + 1] === 0 && bytes[start + 2] === 0 ? 4 : 2;
    if (start + 2 * width - 1 > bytes.length) return undefined;
    const size = (isLittle: boolean): number => entryAt(bytes, start + width - 1, { width, isLittle });
    const isLittle = size(true) <= size(false);
    const end = this.#listsEnd(bytes, start, { width, isLittle }, true);
    return end === UNFINISHED ? undefined : { width, isLittle: end === start ? !isLittle : isLittle };
  }
}

export const PLANAR_CODE = new BinaryCode('planar-code');
export const MULTI_CODE = new BinaryCode('multi-code');

export function looksLikePlantriAscii(opening: string): boolean {
  return /^[1-9]\d? [a-~]+(?:,[a-~]+){2,}\s*$/.test(opening.split('\n', 1)[0]);
}

/** Reads a line such as `4 bcd,adc,abd,acb`. The letters are the labels. */
export function readPlantriAscii(bytes: Buffer, start: number): Instance {
  const line = lineText(bytes, start);
  const [, declared, text] = ASCII_CODE.exec(line) ?? [];
  const lists = text?.split(',');
  if (lists?.length !== Number(declared)) {
    throw new Fault(`${quoted(line)} is not plantri's ascii code, which has n and then n lists`, start);
  }
  const labels = lists.map((_, vertex) => String.fromCharCode(LETTER_A + vertex));
  const edges = new EdgeBuffer(text.length);
  for (const [vertex, list] of lists.entries()) {
    for (const letter of list) {
      const neighbour = letter.charCodeAt(0) - LETTER_A;
      if (neighbour >= lists.length)
        throw new Fault(`vertex ${labels[vertex]} lists ${letter}, which is no vertex`, start);
      edges.add(vertex, neighbour, start);
    }
  }
  const instance = edges.toInstance(lists.length, labels);
  edges.requireBothDirections(instance);
  return instance;
}
