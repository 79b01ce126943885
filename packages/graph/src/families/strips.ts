/**
 * A strip is a cubic graph laid along three or four loose edges, its strands. A short word says which strands each
 * rung joins, and a part of the word repeats, so one word gives a graph of every length and has a growth rate.
 */
import { newBytes, newInts } from '../arrays.ts';
import { InputError } from '../errors.ts';

/** A new vertex on each of two strands, and the edge between them. */
export interface Rung {
  readonly from: number;
  readonly to: number;
  /** A star makes the rung an edge of C0 where it would have been a chord. */
  readonly star: boolean;
}

export interface Strip {
  readonly head: readonly Rung[];
  readonly period: readonly Rung[];
  /** After each period, strand i is the old strand `turn[i]`. Its length is the number of strands. */
  readonly turn: readonly number[];
  readonly tail: readonly Rung[];
}

const EXAMPLE = '20 12 21 / 02 20 02* / 201 / 12 20';
const MAX_RUNGS = 100;

/** Reads a word: head, period, turn and tail, with slashes between them and spaces or commas between rungs. */
export function parseStrip(word: string): Strip {
  const parts = word.split('/');
  if (parts.length !== 4) throw new InputError(`a word is head / period / turn / tail, as in "${EXAMPLE}"`);
  const turn = Array.from(parts[2].replace(/[\s,]/g, ''), Number);
  if (!['012', '0123'].includes(turn.toSorted().join(''))) {
    throw new InputError("a word's turn must be an order of the strands 012, or of 0123");
  }
  const [head, period, tail] = [parts[0], parts[1], parts[3]].map((part) =>
    (part.match(/[^\s,]+/g) ?? []).map((rung) => parseRung(rung, turn.length)),
  );
  if (period.length === 0) throw new InputError("a word's period needs a rung");
  if (head.length + period.length + tail.length > MAX_RUNGS) {
    throw new InputError(`a word may have ${MAX_RUNGS} rungs`);
  }
  return { head, period, turn, tail };
}

function parseRung(text: string, strands: number): Rung {
  const [from, to] = [Number(text[0]), Number(text[1])];
  if (/^\d\d\*?$/.test(text) && from !== to && from < strands && to < strands) {
    return { from, to, star: text.length === 3 };
  }
  const rule = `two different strands from 0 to ${strands - 1}, and perhaps a star`;
  throw new InputError(`a rung is ${rule}, not ${JSON.stringify(text.slice(0, 20))}`);
}

export function formatStrip({ head, period, turn, tail }: Strip): string {
  const text = (rungs: readonly Rung[]): string =>
    rungs.map(({ from, to, star }) => `${from}${to}${star ? '*' : ''}`).join(' ');
  return [text(head), text(period), turn.join(''), text(tail)].join(' / ').trim();
}

/** The number of vertices with so many periods. Three strands need a vertex to close each end. */
export function stripSize({ head, period, turn, tail }: Strip, periods: number): number {
  return 2 * (head.length + periods * period.length + tail.length) + (turn.length === 3 ? 2 : 0);
}

/**
 * The chord array with so many periods, numbered from the strip's first vertex. There is none if the word is not
 * valid at this length: C0 must come out as one cycle, and the graph must be simple.
 */
export function stripChords(strip: Strip, periods: number): Int32Array | undefined {
  const n = stripSize(strip, periods);
  // Vertex v has the three ports from 3v, and `link` pairs the ports that an edge joins. Four strands start at four
  // spare ports, which are spliced out at the end.
  const link = newInts(3 * n + 4);
  const chordPort = newBytes(n);
  const join = (port: number, other: number): void => {
    link[port] = other;
    link[other] = port;
  };
  const closedByVertices = strip.turn.length === 3;
  let strands = strip.turn.map((_, at) => ({ port: closedByVertices ? at : 3 * n + at, isChord: at >= 2 }));
  let vertex = 0;
  if (closedByVertices) chordPort[vertex++] = 2;

  // A rung's vertex has port 0 towards the head, port 1 towards the tail, and port 2 on the rung.
  const lay = ({ from, to, star }: Rung): void => {
    const rungIsChord = !star && !strands[from].isChord && !strands[to].isChord;
    join(3 * vertex + 2, 3 * vertex + 5);
    for (const strand of [strands[from], strands[to]]) {
      join(strand.port, 3 * vertex);
      chordPort[vertex] = rungIsChord ? 2 : strand.isChord ? 0 : 1;
      strand.isChord = chordPort[vertex] === 1;
      strand.port = 3 * vertex++ + 1;
    }
  };
  strip.head.forEach(lay);
  for (let laid = 0; laid < periods; laid++) {
    strip.period.forEach(lay);
    const before = strands;
    strands = strip.turn.map((old) => before[old]);
  }
  strip.tail.forEach(lay);

  const ends = strands.toSorted((first, second) => Number(first.isChord) - Number(second.isChord));
  if (n < 4 || ends[1].isChord || !ends[2].isChord) return undefined;
  if (closedByVertices) {
    for (const [at, { port }] of ends.entries()) join(port, 3 * vertex + at);
    chordPort[vertex] = 2;
  } else {
    for (const pair of [0, 2]) join(ends[pair].port, ends[pair + 1].port);
    for (const spare of [3 * n, 3 * n + 2]) join(link[spare], link[spare + 1]);
  }
  return chordsOfPorts(link, chordPort);
}

/** Follows C0 from vertex 0. It gives nothing if C0 closes early, or if a chord is a loop or doubles an edge of C0. */
function chordsOfPorts(link: Int32Array, chordPort: Uint8Array): Int32Array | undefined {
  const n = chordPort.length;
  const position = newInts(n);
  let length = 0;
  let arrival = (chordPort[0] + 1) % 3;
  do {
    const vertex = Math.floor(arrival / 3);
    position[vertex] = length++;
    arrival = link[3 * vertex + 3 - chordPort[vertex] - (arrival % 3)];
  } while (arrival >= 3);
  if (length < n) return undefined;
  const mate = newInts(n);
  for (let vertex = 0; vertex < n; vertex++) {
    const other = position[Math.floor(link[3 * vertex + chordPort[vertex]] / 3)];
    const span = Math.abs(other - position[vertex]);
    if (span <= 1 || span === n - 1) return undefined;
    mate[position[vertex]] = other;
  }
  return mate;
}

/**
 * Whether a word is valid depends on a small state: the strands' kinds and how C0 pairs them up, which can be in
 * ten ways, and where the turn, of order at most four, has moved the strands that no period touches. So past the
 * first few lengths validity repeats, with a period of at most 40, and twice that many lengths show the period.
 */
const SETTLED = 16;
const LONGEST_REPEAT = 40;

/** For which numbers of periods the word is valid, and the most of them. No long strip is built to tell. */
export function stripValidity(strip: Strip): { isValid: (periods: number) => boolean; mostPeriods: number } {
  const length = SETTLED + 2 * LONGEST_REPEAT;
  const valid = Array.from({ length }, (_, periods) => stripChords(strip, periods) !== undefined);
  if (!valid.includes(true)) {
    throw new InputError('the word is valid at no size: C0 must be one cycle, and the graph must be simple');
  }
  let repeat = 1;
  while (valid.slice(SETTLED + repeat).some((value, at) => value !== valid[SETTLED + at])) repeat++;
  return {
    isValid: (periods) => valid[periods < length ? periods : SETTLED + ((periods - SETTLED) % repeat)],
    mostPeriods: valid.includes(true, SETTLED) ? Infinity : valid.lastIndexOf(true),
  };
}
