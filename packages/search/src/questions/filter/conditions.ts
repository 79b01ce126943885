/** What a filter can ask of a graph. */
import { InputError } from '@blue-branch/graph';
import { oneOf } from '../../core/option-values.ts';

export const PROPERTIES = [
  'edge-in',
  'edge-out',
  'pair-in',
  'pair-out',
  'in-out',
  'hypohamiltonian',
] as const;

export type Property = (typeof PROPERTIES)[number];

export interface FilterOptions {
  /** A range, as `cyclesRange` writes it. */
  readonly cycles?: string;
  readonly property?: readonly Property[];
  readonly invert?: boolean;
}

/** The options as a judge needs them. Without `cycles` the range is 0 to Infinity. */
export interface Conditions {
  readonly least: number;
  readonly most: number;
  readonly properties: readonly Property[];
}

export function conditionsOf({ cycles = ':', property = [] }: FilterOptions): Conditions {
  const [least, most = least] = cycles.split(':');
  return { least: Number(least), most: most === '' ? Infinity : Number(most), properties: property };
}

/** nauty's way to write a range: 3, 1:, :2 or 3:6. */
export function cyclesRange(value: unknown): string {
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
  const { least, most } = conditionsOf({ cycles: text });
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
