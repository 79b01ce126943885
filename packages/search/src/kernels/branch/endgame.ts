/**
 * Counts the ways to finish a cycle inside a fixed region of the graph, once every vertex outside it is inner.
 *
 * Which edges may still be taken depends only on which vertices of the region are inner: the *position*. Each
 * way to take them links the paths' ends in pairs: a *routing*. The search meets one position again and again
 * with its paths paired differently, so the routings are found once and then only tried for a single cycle.
 *
 *      paths      a=====b   c=====d          a=====b   c=====d
 *      routing    |     '---'     |          '-----'   '-----'
 *                 '---------------'
 *                     one cycle                  two subtours
 *
 * The table is emptied when it reaches a fixed ceiling, or the bound on memory. What it holds changes no count.
 */
import { IN, OUT } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import { INNER, type Paths } from './paths.ts';

/** A position is two words of this many bits. */
const WORD_BITS = 30;
export const LARGEST_REGION = 2 * WORD_BITS;

/** The ceiling: about 40 MB in all. */
const MOST_POSITIONS = 1 << 18;
const MOST_LINKS = 24 << 20;
/** Memory is taken in grains of this many bytes. The first is free, so that the search can always go on. */
const GRAIN = 1 << 20;
/** A slot of the table: the position's two words, where its routings begin in `links`, and 1 + their number. */
const SLOT = 4;
/** Only with so few ends do routings repeat often enough to be worth merging. */
const MERGE_UP_TO_ENDS = 8;
const MOST_WAYS = 255;

export class Endgame {
  readonly #region: Int32Array;
  readonly #n: number;
  readonly #memory: Memory;
  /** The bytes that it has taken from that. */
  #allowed = 0;
  /** Open addressing, at most half full. */
  #slots = new Int32Array(SLOT << 8);
  #positions = 0;
  /** The routings, end to end. For each end, the end that it is linked to; then how many ways give that. */
  #links = new Uint8Array(1 << 12);
  #linksEnd = 0;
  /** The present position's path ends, in the region's order. They are known by their places in this list. */
  readonly #ends = new Int32Array(LARGEST_REGION + 1);
  #endCount = 0;
  /** For each of those vertices, its place. */
  readonly #placeOf: Int32Array;
  /** For each end, the other end of its path. */
  readonly #partner = new Uint8Array(LARGEST_REGION);

  constructor(region: Int32Array, n: number, memory: Memory) {
    this.#region = region;
    this.#memory = memory;
    this.#n = n;
    this.#placeOf = new Int32Array(n);
  }

  /** The Hamiltonian cycles that extend the paths, which need a port for each vertex of the region. */
  count(paths: Paths): number {
    const { farEnd } = paths;
    const region = this.#region;
    const ends = this.#ends;
    const placeOf = this.#placeOf;
    let endCount = 0;
    let low = 0;
    let high = 0;
    // No `if` here, since no processor could predict it: every vertex is written, and only an end is kept.
    for (let at = 0; at < region.length; at++) {
      const vertex = region[at];
      const far = farEnd[vertex];
      high = (high << 1) | (low >> (WORD_BITS - 1));
      low = ((low << 1) | (far >>> 31)) & ((1 << WORD_BITS) - 1);
      ends[endCount] = vertex;
      placeOf[vertex] = endCount;
      endCount += -(far ^ vertex) >>> 31;
    }
    this.#endCount = endCount;
    for (let end = 0; end < endCount; end++) this.#partner[end] = placeOf[farEnd[ends[end]]];
    let slot = this.#slotOf(low, high);
    if (this.#slots[slot + 3] === 0) slot = this.#learn(paths, low, high);
    return this.#countCycles(this.#slots[slot + 2], this.#slots[slot + 3] - 1);
  }

  /** Follows routing and paths in turn from end 0. They make one cycle if it comes back no sooner than it must. */
  #countCycles(start: number, routings: number): number {
    const links = this.#links;
    const partner = this.#partner;
    const endCount = this.#endCount;
    const stride = endCount + 1;
    let cycles = 0;
    // Each step waits for the one before, so two routings are followed side by side.
    for (let one = start, two = start + (routings - 1) * stride; one <= two; one += stride, two -= stride) {
      let end = 0;
      let twin = 0;
      let cameBack = 0;
      // Negative from the start if the two are one routing, which must count once.
      let twinCameBack = two - one - 1;
      for (let met = 2; met < endCount; met += 2) {
        end = partner[links[(one + end) | 0]];
        twin = partner[links[(two + twin) | 0]];
        cameBack |= end - 1;
        twinCameBack |= twin - 1;
      }
      cycles += (links[one + endCount] & ~(cameBack >> 31)) + (links[two + endCount] & ~(twinCameBack >> 31));
    }
    return cycles;
  }

  /** The slot that holds a position, or the empty one where it belongs. */
  #slotOf(low: number, high: number): number {
    const slots = this.#slots;
    const mask = slots.length - SLOT;
    let slot = (Math.imul(low ^ Math.imul(high, 0x2c1b3c6d), 0x61c88647) >>> Math.clz32(mask)) & mask;
    while (slots[slot + 3] !== 0 && (slots[slot] !== low || slots[slot + 1] !== high))
      slot = (slot + SLOT) & mask;
    return slot;
  }

  /** Finds and stores the routings of the present position, and returns its slot. */
  #learn(paths: Paths, low: number, high: number): number {
    this.#makeRoom();
    const { farEnd, closesAt } = paths;
    const ends = this.#ends;
    const start = this.#linksEnd;
    // The routings must serve any pairing, so meanwhile each end's path leads to a port of its own.
    for (let end = 0; end < this.#endCount; end++) farEnd[ends[end]] = this.#n + end;
    paths.closesAt = -1;
    this.#findRoutings(paths, 0, start);
    paths.closesAt = closesAt;
    for (let end = 0; end < this.#endCount; end++) farEnd[ends[end]] = ends[this.#partner[end]];
    this.#positions++;
    return this.#store(low, high, start, 1 + (this.#linksEnd - start) / (this.#endCount + 1));
  }

  /** The recursion is no deeper than the region is large. */
  #findRoutings(paths: Paths, from: number, start: number): void {
    const region = this.#region;
    let at = from;
    while (at < region.length && paths.farEnd[region[at]] === INNER) at++;
    if (at === region.length) {
      this.#addRouting(paths.farEnd, start);
      return;
    }
    const { edgesIn } = paths;
    const neighbour = paths.undecidedNeighbour(region[at], 2);
    if (paths.decide(region[at], neighbour, IN)) this.#findRoutings(paths, at, start);
    paths.undo(edgesIn);
    if (paths.decide(region[at], neighbour, OUT)) this.#findRoutings(paths, at, start);
    paths.undo(edgesIn);
  }

  #addRouting(farEnd: Int32Array, start: number): void {
    const n = this.#n;
    const endCount = this.#endCount;
    if (this.#linksEnd + endCount >= this.#links.length) {
      const links = new Uint8Array(2 * this.#links.length);
      links.set(this.#links);
      this.#links = links;
    }
    const links = this.#links;
    const fresh = this.#linksEnd;
    for (let end = 0; end < endCount; end++) links[fresh + end] = farEnd[n + end] - n;
    if (endCount <= MERGE_UP_TO_ENDS && this.#merge(fresh, start)) return;
    links[fresh + endCount] = 1;
    this.#linksEnd += endCount + 1;
  }

  /** Counts the fresh routing as one more way to an equal one of this position, if there is one. */
  #merge(fresh: number, start: number): boolean {
    const links = this.#links;
    const endCount = this.#endCount;
    for (let at = fresh - endCount - 1; at >= start; at -= endCount + 1) {
      let end = 0;
      while (end < endCount && links[at + end] === links[fresh + end]) end++;
      if (end < endCount) continue;
      if (links[at + endCount] === MOST_WAYS) return false;
      links[at + endCount]++;
      return true;
    }
    return false;
  }

  #store(low: number, high: number, start: number, size: number): number {
    const slot = this.#slotOf(low, high);
    this.#slots[slot] = low;
    this.#slots[slot + 1] = high;
    this.#slots[slot + 2] = start;
    this.#slots[slot + 3] = size;
    return slot;
  }

  /** Both arrays double when they are full, so it takes enough for that beforehand. */
  #mayGrow(): boolean {
    const needed = 2 * (4 * SLOT * 2 * (this.#positions + 1) + this.#linksEnd);
    if (needed <= this.#allowed + GRAIN) return true;
    if (!this.#memory.take(GRAIN)) return false;
    this.#allowed += GRAIN;
    return true;
  }

  #makeRoom(): void {
    const old = this.#slots;
    if (this.#positions === MOST_POSITIONS || this.#linksEnd > MOST_LINKS || !this.#mayGrow()) {
      old.fill(0);
      this.#positions = 0;
      this.#linksEnd = 0;
    } else if (2 * SLOT * this.#positions === old.length) {
      this.#slots = new Int32Array(2 * old.length);
      for (let slot = 0; slot < old.length; slot += SLOT) {
        if (old[slot + 3] !== 0) this.#store(old[slot], old[slot + 1], old[slot + 2], old[slot + 3]);
      }
    }
  }
}
