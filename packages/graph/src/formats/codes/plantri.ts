/**
 * The codes of plantri and its kin. Each gives n, then each vertex's neighbours. The binary ones number them
 * from 1 and close each list by a 0. planar_code lists every neighbour; multi_code lists only the higher ones,
 * and so has no list for the last vertex.
 */
import type { Instance, Label } from '../../instance.ts';
import type { Format } from '../format-entry.ts';
import { checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { Fault, lineAt, quoted, startsWith, UNFINISHED } from '../parts/text.ts';

const LETTER_A = 97;
/** The text of `plantri -a`, a character to a byte. Past z, vertices go on through all the bytes. */
const ASCII_CODE = /^(\d+) ([a-\xff]*(?:,[a-\xff]*)+)$/;
/** The vertices from a to the tilde, which can be printed. */
const MOST_LETTERS = 30;

/** How a graph's entries are stored. The first is n, at `start + width - 1`, and the lists follow it. */
interface Entries {
  width: 1 | 2 | 4;
  isLittle: boolean;
}

function entryAt(bytes: Buffer, at: number, { width, isLittle }: Entries): number {
  if (width === 1) return bytes[at];
  return isLittle ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
}

/** Its settings are the last header, if that gave a byte order. */
export function binaryCode(name: 'planar_code' | 'multi_code'): Format {
  const mark = `>>${name}`;
  const headers = ['<<', ' le<<', ' be<<'].map((tail) => mark + tail);
  const listsAll = name === 'planar_code';
  const listsOf = (n: number): number => (listsAll ? n : n - 1);

  /** Where the last list ends. With `isChecked`, an entry above n ends the search, and gives `start`. */
  function listsEnd(bytes: Buffer, start: number, entries: Entries, isChecked: boolean): number {
    const { width } = entries;
    const n = entryAt(bytes, start + width - 1, entries);
    let at = start + 2 * width - 1;
    for (let open = listsOf(n); open > 0; at += width) {
      if (at + width > bytes.length) return UNFINISHED;
      const entry = entryAt(bytes, at, entries);
      if (entry === 0) open--;
      else if (isChecked && entry > n) return start;
    }
    return at;
  }

  /** A leading 0 announces 16-bit entries, and a further 16-bit 0 wider ones. Undefined if the bytes end too soon. */
  function entriesOf(bytes: Buffer, start: number, header: string): Entries | undefined {
    if (bytes[start] !== 0) return { width: 1, isLittle: true };
    const width = bytes[start + 1] === 0 && bytes[start + 2] === 0 ? 4 : 2;
    if (start + 2 * width - 1 > bytes.length) return undefined;
    if (header) return { width, isLittle: header === headers[1] };
    // The plain header leaves the order to the machine, so it is the one in which no entry exceeds n. The smaller
    // n is tried first, so that no later graph is read, unless it is 1, which would have no entry to check.
    const [little, big] = [true, false].map((isLittle) =>
      entryAt(bytes, start + width - 1, { width, isLittle }),
    );
    const isLittle = big === 1 || (little > 1 && little <= big);
    const end = listsEnd(bytes, start, { width, isLittle }, true);
    return end === UNFINISHED ? undefined : { width, isLittle: end === start ? !isLittle : isLittle };
  }

  return {
    mark,
    // Joined files have a header before any graph.
    start(bytes, from) {
      for (let at = from; ; ) {
        const header = headers.find((text) => startsWith(bytes, at, text));
        if (header === undefined) return at;
        at += header.length;
      }
    },
    settings(bytes, start, end, earlier) {
      if (start === end || !startsWith(bytes, start, mark)) return earlier;
      return headers.slice(1).find((text) => startsWith(bytes, end - text.length, text)) ?? '';
    },
    end(bytes, start, isLast, header) {
      const entries = entriesOf(bytes, start, header);
      const end = entries ? listsEnd(bytes, start, entries, false) : UNFINISHED;
      return end === UNFINISHED && isLast ? bytes.length : end;
    },
    read(bytes, start, end, header) {
      const entries = entriesOf(bytes, start, header);
      if (!entries) throw new Fault(`the ${name} graph is truncated`, start);
      const { width } = entries;
      const n = entryAt(bytes, start + width - 1, entries);
      checkVertexCount(n, start);
      const edges = new EdgeBuffer((end - start) / width);
      for (let vertex = 0, at = start + 2 * width - 1; vertex < listsOf(n); at += width) {
        if (at + width > end)
          throw new Fault(`the ${name} graph is truncated at vertex ${vertex + 1}`, start);
        const neighbour = entryAt(bytes, at, entries);
        const lowest = listsAll ? 1 : vertex + 1;
        if (neighbour === 0) vertex++;
        else if (neighbour >= lowest && neighbour <= n) edges.add(vertex, neighbour - 1, start);
        else throw new Fault(`vertex ${vertex + 1} lists ${neighbour}, outside ${lowest} to ${n}`, start);
      }
      return listsAll ? edges.bothWays(edges.toInstance(n, 1)) : edges.toInstance(n, 1);
    },
  };
}

/** Reads a line such as `4 bcd,adc,abd,acb`. The letters are the labels, or 1 to n if there are too few. */
export function readPlantriAscii(bytes: Buffer, start: number): Instance {
  const line = lineAt(bytes, start, true);
  const [, declared, text] =
    ASCII_CODE.exec(bytes.toString('latin1', start, Math.min(line.end, start + 65536))) ?? [];
  const lists = text?.split(',');
  if (lists?.length !== Number(declared)) {
    throw new Fault(`${quoted(line.text)} is not plantri's ascii code, which has n and then n lists`, start);
  }
  const n = lists.length;
  const labelOf = (vertex: number): Label =>
    Math.max(n, vertex + 1) > MOST_LETTERS ? vertex + 1 : String.fromCharCode(LETTER_A + vertex);
  const edges = new EdgeBuffer(text.length);
  for (const [vertex, list] of lists.entries()) {
    for (const letter of list) {
      const neighbour = letter.charCodeAt(0) - LETTER_A;
      if (neighbour >= n)
        throw new Fault(`vertex ${labelOf(vertex)} lists ${labelOf(neighbour)}, which is no vertex`, start);
      edges.add(vertex, neighbour, start);
    }
  }
  return edges.bothWays(
    edges.toInstance(
      n,
      lists.map((_, vertex) => labelOf(vertex)),
    ),
  );
}
