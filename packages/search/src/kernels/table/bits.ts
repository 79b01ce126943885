/** Sets of places on a boundary, as bit masks. */

/** The most places that a mask holds. With 30, every mask is one of V8's small integers. */
export const MAX_WIDTH = 30;

export function bitCount(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The place of the lowest bit that is set. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** Moves the bits up to make room for a 0 at each place of `gaps`. */
export function spread(bits: number, gaps: number): number {
  let result = bits;
  for (let rest = gaps; rest !== 0; rest &= rest - 1) result += result & -(rest & -rest);
  return result;
}

/** Removes the places of `gaps`, and moves the other bits down. This undoes `spread`. */
export function squeeze(bits: number, gaps: number): number {
  let result = bits;
  for (let rest = gaps; rest !== 0; rest = (rest & (rest - 1)) >> 1) {
    const below = (rest & -rest) - 1;
    result = (result & below) | ((result >> 1) & ~below);
  }
  return result;
}
