/** The geometry of a drawing: the circle of C0, around the origin, with position 0 at the top and the rest clockwise. */

/** The part of the circle that each widened C0 edge takes. */
const WIDENED_TURN = 1 / 90;

export function rounded(value: number): number {
  return Math.round(100 * value) / 100;
}

/**
 * Where each position lies, as a fraction of a turn; position n is 1. The C0 edges in `widened` get room
 * enough to be seen however large n is, and the others share the rest.
 */
export function spaceOut(n: number, widened: ReadonlySet<number>): Float64Array {
  const narrow = (1 - widened.size * WIDENED_TURN) / (n - widened.size);
  const turns = new Float64Array(n + 1);
  for (let at = 0; at < n; at++) turns[at + 1] = turns[at] + (widened.has(at) ? WIDENED_TURN : narrow);
  return turns;
}

export class Ring {
  readonly n: number;
  readonly turns: Float64Array;
  readonly radius: number;

  constructor(turns: Float64Array, radius: number) {
    this.n = turns.length - 1;
    this.turns = turns;
    this.radius = radius;
  }

  /** The length in pixels of the shorter C0 edge at a position. */
  roomAt(at: number): number {
    const width = (edge: number): number => this.turns[edge + 1] - this.turns[edge];
    return 2 * Math.PI * this.radius * Math.min(width(at), width((at || this.n) - 1));
  }

  /** A position's coordinates, or those of a point so far outside it. */
  point(at: number, outside = 0): string {
    return polar(this.turns[at], this.radius + outside);
  }

  arc(from: number, to: number): string {
    return `M${this.point(from)}A${this.radius} ${this.radius} 0 0 1 ${this.point(to)}`;
  }

  /** A stroke across the circle, at the middle of a C0 edge. */
  tick(from: number, to: number): string {
    const middle = (this.turns[from] + this.turns[to]) / 2;
    return `M${polar(middle, this.radius - 2)}L${polar(middle, this.radius + 9)}`;
  }

  /** Bowed inwards, the more so the shorter it is: drawn straight, a short chord would vanish into the circle. */
  chord(from: number, to: number): string {
    const clockwise = this.turns[to] - this.turns[from];
    const span = Math.min(clockwise, 1 - clockwise);
    const middle = this.turns[from] + (clockwise > span ? -span : span) / 2;
    const reach = Math.min(this.radius * Math.tan((Math.PI / 2) * (0.5 - span)) ** 1.3, this.radius - 48);
    return `M${this.point(from)}Q${polar(middle, reach)} ${this.point(to)}`;
  }
}

function polar(turn: number, radius: number): string {
  const angle = 2 * Math.PI * turn;
  return `${rounded(radius * Math.sin(angle))} ${rounded(-radius * Math.cos(angle))}`;
}
