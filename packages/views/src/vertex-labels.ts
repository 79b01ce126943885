/** The labels around a drawing's circle. */
import { escapeMarkup, textWidth } from '@blue-branch/experiments';
import { type Ring, rounded } from './ring.ts';

const LONGEST_LABEL_EMS = 8;
/** The length of the circle that the longest labels leave, in pixels. */
const LEAST_CIRCUMFERENCE = 1550;

/** Up to this many vertices, every label fits in a readable size. */
export const MOST_LABELLED = 170;

export class VertexLabels {
  /** How far the labels reach outside the circle, in pixels. */
  readonly reach: number;
  readonly #fontSize: number;
  /** Whether they stand upright, rather than point away from the centre. */
  readonly #upright: boolean;
  /** By position on C0. */
  readonly #texts = new Map<number, string>();

  /** Takes the `wanted` positions, which ascend, as far as their labels keep clear of one another. */
  constructor(turns: Float64Array, wanted: number[], labelAt: (at: number) => string) {
    const n = turns.length - 1;
    const spacing = LEAST_CIRCUMFERENCE / n;
    const fontSize = n <= MOST_LABELLED ? Math.min(n <= 40 ? 15 : 12, Math.floor(spacing)) : 11;
    let latest = -1;
    for (const at of wanted) {
      const gap = Math.min(turns[at] - latest, 1 + turns[wanted[0]] - turns[at]);
      if (Math.round(gap * LEAST_CIRCUMFERENCE) < fontSize) continue;
      this.#texts.set(at, shortened(labelAt(at)));
      latest = turns[at];
    }
    const widest = fontSize * Math.max(1, ...[...this.#texts.values()].map(textWidth));
    this.#fontSize = fontSize;
    this.#upright = widest <= 2 * fontSize && widest + fontSize <= spacing;
    this.reach = Math.ceil(14 + widest);
  }

  draw(ring: Ring): string[] {
    return [...this.#texts].map(([at, label]) => {
      const onLeft = ring.turns[at] > 0.5;
      const [outside, degrees, anchor] = this.#upright
        ? [22, 0, 'middle']
        : [13, rounded(360 * ring.turns[at] + (onLeft ? 90 : -90)), onLeft ? 'end' : 'start'];
      const place = `translate(${ring.point(at, outside)}) rotate(${degrees})`;
      return `<text transform="${place}" y="0.35em" font-size="${this.#fontSize}" text-anchor="${anchor}">${escapeMarkup(label)}</text>`;
    });
  }
}

/** Long names tend to differ at one end or the other, so the middle goes. */
function shortened(label: string): string {
  if (textWidth(label) <= LONGEST_LABEL_EMS) return label;
  const characters = [...label];
  for (let kept = LONGEST_LABEL_EMS; ; kept--) {
    const short = [...characters.slice(0, kept), '…', ...characters.slice(-kept)].join('');
    if (textWidth(short) <= LONGEST_LABEL_EMS) return short;
  }
}
