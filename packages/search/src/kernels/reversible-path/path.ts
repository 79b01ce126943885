/** A sequence of distinct vertices from 0..n-1 that can be rotated. It starts empty. */
export interface ReversiblePath {
  clear(): void;
  append(vertex: number): void;
  /** Reverses everything after `pivot`, which must not be last, and returns the new last vertex. */
  reverseAfter(pivot: number): number;
  reverse(): void;
  /** The vertices in order, as a fresh array. */
  toArray(): Int32Array;
}
