/**
 * Constraints, and the literals that they force by *propagation*: one that has only as many literals left as it needs
 * forces them all. The negation of a literal l is l ^ 1.
 */

/** At least so many of these literals hold. They must be distinct, unless one is enough. */
export interface AtLeast {
  readonly least: number;
  readonly literals: readonly number[];
}

/** A stored constraint is its `least`, which is 0 once it is forgotten, then where it ends, and then its literals. */
const END = 1;
const LITERALS = 2;

export class Knowledge {
  isContradictory = false;
  readonly #isTrue: Uint8Array;
  /** The true literals, in the order in which they were found. */
  readonly #trail: number[] = [];
  #store = new Int32Array(0);
  #stored = 0;
  /**
   * A constraint can force nothing while none of its first `least + 1` literals is false, so it *watches* those. Each
   * literal has the places of its watchers, each followed by a literal whose truth makes it needless to look.
   */
  readonly #watchers: number[][];
  #effort = 0;

  constructor(variables: number) {
    this.#isTrue = new Uint8Array(2 * variables);
    this.#watchers = Array.from(this.#isTrue, () => []);
  }

  /** Gives its place in the store, unless it is settled already. */
  add({ least: given, literals: all }: AtLeast): number | undefined {
    const literals = all.filter((literal) => !this.#isTrue[literal] && !this.#isTrue[literal ^ 1]);
    const least = given - all.filter((literal) => this.#isTrue[literal]).length;
    this.#effort += 100 + 20 * all.length;
    if (least <= 0) return undefined;
    if (literals.length <= least) {
      this.isContradictory ||= literals.length < least || !this.#assume(literals);
      return undefined;
    }
    const place = this.#stored;
    this.#stored += LITERALS + literals.length;
    if (this.#stored > this.#store.length) {
      const larger = new Int32Array(2 * this.#stored);
      larger.set(this.#store);
      this.#store = larger;
    }
    this.#store.set([least, this.#stored, ...literals], place);
    for (const literal of literals.slice(0, least + 1)) this.#watchers[literal].push(place, literal);
    return place;
  }

  /** This only saves time. What the constraint has forced stays true. */
  forget(place: number | undefined): void {
    if (place !== undefined) this.#store[place] = 0;
  }

  /** Whether denying all these literals leads to a contradiction. */
  implies(clause: readonly number[]): boolean {
    const known = this.#trail.length;
    const follows = this.isContradictory || !this.#assume(clause.map((literal) => literal ^ 1));
    for (const literal of this.#trail.splice(known)) this.#isTrue[literal] = 0;
    return follows;
  }

  takeEffort(): number {
    const effort = this.#effort;
    this.#effort = 0;
    return effort;
  }

  /** Makes these literals true, with all that they force. False at a contradiction. */
  #assume(literals: readonly number[]): boolean {
    let next = this.#trail.length;
    if (!literals.every((literal) => this.#set(literal))) return false;
    while (next < this.#trail.length) if (!this.#visit(this.#trail[next++] ^ 1)) return false;
    return true;
  }

  #set(literal: number): boolean {
    if (this.#isTrue[literal ^ 1]) return false;
    if (!this.#isTrue[literal]) this.#trail.push(literal);
    this.#isTrue[literal] = 1;
    return true;
  }

  /** Each constraint that watches a literal which is now false watches another instead. If it has none, it forces the rest. */
  #visit(falsified: number): boolean {
    const isTrue = this.#isTrue;
    const store = this.#store;
    const watchers = this.#watchers[falsified];
    this.#effort += 1 + 2 * watchers.length;
    for (let at = watchers.length - 2; at >= 0; at -= 2) {
      if (isTrue[watchers[at + 1]]) continue;
      const place = watchers[at];
      const least = store[place];
      if (least > 0) {
        const first = place + LITERALS;
        const end = store[place + END];
        let own = first;
        while (store[own] !== falsified) own++;
        // A clause holds if its other watched literal does.
        const excuse = least === 1 ? store[own === first ? first + 1 : first] : falsified;
        watchers[at + 1] = excuse;
        if (isTrue[excuse]) continue;
        let spare = first + least + 1;
        while (spare < end && isTrue[store[spare] ^ 1]) spare++;
        this.#effort += (spare - first) >> 2;
        if (spare === end) {
          for (let other = first; other <= first + least; other++)
            if (other !== own && !this.#set(store[other])) return false;
          continue;
        }
        this.#watchers[store[spare]].push(place, least === 1 ? excuse : store[spare]);
        store[own] = store[spare];
        store[spare] = falsified;
      }
      watchers[at] = watchers[watchers.length - 2];
      watchers[at + 1] = watchers[watchers.length - 1];
      watchers.pop();
      watchers.pop();
    }
    return true;
  }
}
