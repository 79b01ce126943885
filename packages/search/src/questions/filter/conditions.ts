/** What a filter can ask of a graph. */
import { InputError } from '@blue-branch/graph';
import { oneOf } from '../../core/option-values.ts';
import type { Demand } from '../../kernels/small/demand.ts';
import {
  ANY_CYCLE,
  ANY_PATH,
  PROPERTIES,
  PROPERTY_RULES,
  type Property,
  type PropertyRule,
} from './properties.ts';

export interface FilterOptions {
  /** Ranges, as `countRange` writes them. */
  readonly cycles?: string;
  readonly paths?: string;
  readonly property?: readonly Property[];
  readonly invert?: boolean;
}

/** The options as a judge needs them. */
export interface Conditions {
  /** How many cycles or paths may meet a demand. */
  readonly ranges: readonly { readonly demand: Demand; readonly least: number; readonly most: number }[];
  readonly properties: readonly PropertyRule[];
}

export function conditionsOf({ cycles, paths, property = [] }: FilterOptions): Conditions {
  const rangeOf = (demand: Demand, text?: string): Conditions['ranges'] =>
    text === undefined ? [] : [{ demand, ...endsOf(text) }];
  return {
    ranges: [...rangeOf(ANY_CYCLE, cycles), ...rangeOf(ANY_PATH, paths)],
    properties: property.map((name) => PROPERTY_RULES[name]),
  };
}

/** The first of the properties that is about two edges at a time. */
export function pairedProperty({ property }: FilterOptions): Property | undefined {
  return property?.find((name) => {
    const { edges }: PropertyRule = PROPERTY_RULES[name];
    return edges && edges.pairs !== 'same';
  });
}

function endsOf(range: string): { least: number; most: number } {
  const [least, most = least] = range.split(':');
  return { least: Number(least), most: most === '' ? Infinity : Number(most) };
}

/** nauty's way to write a range: 3, 1:, :2 or 3:6. */
export function countRange(value: unknown): string {
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
  const { least, most } = endsOf(text);
  if (!/^\d{0,15}(:\d{0,15})?$/.test(text) || !/\d/.test(text)) {
    throw new InputError(
      `must be a range such as 3, 1:, :2 or 3:6, below 10^15, not ${JSON.stringify(value)}`,
    );
  }
  if (least > most) throw new InputError(`${text} is an empty range: write the lower end first`);
  return least === most ? String(least) : `${least}:${most === Infinity ? '' : most}`;
}

/** One name or several. They come back in a fixed order, the cheapest to decide first. */
export function properties(value: unknown): Property[] {
  const named = [value].flat().map(oneOf(PROPERTIES));
  return PROPERTIES.filter((property) => named.includes(property));
}
