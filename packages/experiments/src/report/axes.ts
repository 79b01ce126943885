/** The axes of the report's figures. */
import { grouped } from '@blue-branch/graph';
import { extent } from './statistics.ts';

export interface Axis {
  readonly label: string;
  readonly type?: 'log';
  readonly domain: [least: number, most: number];
  /** The values that get a tick, or about how many round values should. */
  readonly ticks: number[] | number;
  text(tick: number): string;
}

/** About this many characters of tick labels fit side by side. */
const CHARACTERS_ACROSS = 34;

/** An axis of whole numbers, with no tick between two of them. */
export function countAxis(label: string, [least, most]: [number, number]): Axis {
  const ticks = least === most ? [least] : Math.min(most - least, 6, labelsAcross(most) - 1);
  return { label, domain: [least, most], ticks, text: grouped };
}

const VARIABLE_LABELS: Readonly<Record<string, string>> = { n: 'vertices, n', m: 'edges, m' };

/** The axis of n or of a family's option. It is logarithmic when the values span so much that the small ones would merge. */
export function variableAxis(variable: string, sizes: number[]): Axis {
  const label = VARIABLE_LABELS[variable] ?? variable;
  const [least, most] = extent(sizes);
  if (most < 30 * least) {
    const axis = countAxis(label, [least, most]);
    const distinct = [...new Set(sizes)].sort((first, second) => first - second);
    const gap = (most - least) / labelsAcross(most);
    const roomy = distinct.every((n, at) => at === 0 || n - distinct[at - 1] >= gap);
    return roomy ? { ...axis, ticks: distinct } : axis;
  }
  const multiples = most <= 300 * least ? [1, 3] : [1];
  const ticks = powersOfTen(least, most).flatMap((power) => multiples.map((multiple) => multiple * power));
  return {
    label: `${label} (log scale)`,
    type: 'log',
    domain: [least, most],
    ticks: ticks.filter((n) => n >= least && n <= most),
    text: most < 10_000 ? grouped : scientific,
  };
}

/** A logarithmic axis that runs between powers of ten. Such a scale has no zero, so `withZero` adds a tick for it below them. */
export function logAxis(label: string, [least, most]: [number, number], withZero = false): Axis {
  const powers = powersOfTen(least, most);
  const stride = Math.ceil(powers.length / 10);
  const ticks = powers.filter((_, at) => at % stride === 0);
  const [floor, ceiling] = extent(powers);
  if (!withZero) return { label, type: 'log', domain: [floor, ceiling], ticks, text: scientific };
  const zero = floor / (ceiling / floor) ** 0.12;
  const text = (tick: number): string => (tick === zero ? '0' : scientific(tick));
  return { label, type: 'log', domain: [zero, ceiling], ticks: [zero, ...ticks], text };
}

function labelsAcross(longest: number): number {
  return Math.floor(CHARACTERS_ACROSS / (grouped(longest).length + 1));
}

/** Consecutive powers of ten, at least two, that enclose the range. */
function powersOfTen(least: number, most: number): number[] {
  const first = Math.floor(Math.log10(least));
  const last = Math.max(first + 1, Math.ceil(Math.log10(most)));
  return Array.from({ length: last - first + 1 }, (_, at) => 10 ** (first + at));
}

/** A number of one significant digit, as in "0.1", "30", "10⁴" or "3×10⁴". */
function scientific(value: number): string {
  const [digit, exponent] = value.toExponential(0).split('e').map(Number);
  if (Math.abs(exponent) <= 1) return String(Number(value.toPrecision(1)));
  const raised = String(exponent).replace(/./g, (figure) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(figure)] ?? '⁻');
  return `${digit === 1 ? '' : `${digit}×`}10${raised}`;
}
