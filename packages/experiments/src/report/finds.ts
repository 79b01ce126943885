/** The best instances that hunts have found: their steps against n, and a drawing of the winner. */
import { countedPlainly, Instance, parseInstances } from '@blue-branch/graph';
import { type KnownFamily, knownFamilies, type Method, type Result } from '@blue-branch/search';
import type { AnyRecord } from '../record.ts';
import { logAxis, variableAxis } from './axes.ts';
import {
  CHART_HEIGHT,
  type Figure,
  type LegendEntry,
  LOOKS,
  lineMark,
  type Panel,
  type Point,
  symbolMark,
  WIDTH,
} from './canvas.ts';
import { BOUND_HEADROOM, BOUND_LINE, BOUND_NAME, BOUND_POINT, PAPER_BASE } from './paper-bound.ts';
import { extent } from './statistics.ts';

type Find = Pick<Result, 'graph'> & { readonly n: number; readonly steps: number };

/** The finds for one objective and method: the best at each size. */
class Hunt {
  readonly objective: NonNullable<Result['objective']>;
  readonly method: Method | undefined;
  readonly #best = new Map<number, Find>();
  /** Measuring takes a moment, and a live page draws again and again. */
  #known: { readonly sizes: string; readonly families: KnownFamily[] } | undefined;

  constructor(objective: Hunt['objective'], method: Method | undefined) {
    this.objective = objective;
    this.method = method;
  }

  /** The graph's text breaks a tie, so that the winner does not depend on the order of the records. */
  offer(find: Find): void {
    const { steps = -1, graph = '' } = this.#best.get(find.n) ?? {};
    if (find.steps > steps || (find.steps === steps && (find.graph ?? '') < graph))
      this.#best.set(find.n, find);
  }

  get finds(): Find[] {
    return [...this.#best.values()].sort((first, second) => first.n - second.n);
  }

  /** They reach a little beyond the finds, since a family has only some of the sizes. */
  knownFamilies(): KnownFamily[] {
    const [least, most] = extent([...this.#best.keys()]);
    const sizes = `${least} ${most}`;
    if (this.#known?.sizes !== sizes) {
      const families = knownFamilies(this.objective, this.method, [least - 4, most + 4]);
      this.#known = { sizes, families: families.filter(({ points }) => points.length > 0) };
    }
    return this.#known.families;
  }
}

export class Finds {
  readonly #hunts = new Map<string, Hunt>();

  add({ objective, method, n, steps, graph }: AnyRecord): void {
    if (!objective || n === undefined || steps === undefined) return;
    const name = objective === 'solve' ? `solve ${method ?? 'auto'}` : objective;
    const hunt = this.#hunts.get(name) ?? new Hunt(objective, method);
    this.#hunts.set(name, hunt);
    hunt.offer({ n, steps, graph });
  }

  all(): [name: string, hunt: Hunt][] {
    return [...this.#hunts].sort(([first], [second]) => first.localeCompare(second, 'en'));
  }
}

export const findsFigure: Figure<{ finds: Finds }> = {
  name: 'finds',
  heading: 'Best finds',
  caption: `The most steps that any seed found at each size, beside the hardest known families, which are measured for this
report. A find is a lower bound on the worst case, and proves no rate. The drawing shows the find with the most steps:
C0 runs clockwise from vertex 0, where the search starts.`,
  panels: ({ finds }) =>
    finds.all().flatMap(([name, hunt]) => [bestPanel(name, hunt), ...winnerPanel(name, hunt)]),
};

function bestPanel(name: string, hunt: Hunt): Panel {
  const best = { name: 'best found', points: hunt.finds.map(({ n, steps }): Point => [n, steps]) };
  const curves = [best, ...hunt.knownFamilies()].map(({ name, points }, at) => ({
    name,
    look: LOOKS[at],
    points: points.map(([n, steps]): Point => [n, Math.max(1, steps)]),
  }));
  const sizes = curves.flatMap(({ points }) => points.map(([n]) => n));
  const bound = [...new Set(extent(sizes))].map((n): Point => [n, PAPER_BASE ** n]);
  const drawn = curves.flatMap(({ points }) => points.map(([, steps]) => steps));
  const x = variableAxis('n', sizes);
  // The bound is a straight line unless n is on a log scale. Far above the finds, it would flatten them.
  const isNear = x.type !== 'log' && bound.every(([, steps]) => steps <= BOUND_HEADROOM * extent(drawn)[1]);
  const look = bound.length > 1 ? BOUND_LINE : BOUND_POINT;
  if (isNear) curves.push({ name: BOUND_NAME, look, points: bound });
  const legend: LegendEntry[] = isNear
    ? curves
    : [...curves, { name: BOUND_NAME, look, note: 'off the chart' }];
  return {
    title: `Best finds against n: ${name}`,
    x,
    y: logAxis('steps', extent(curves.flatMap(({ points }) => points.map(([, steps]) => steps)))),
    marks: (plot) =>
      curves
        .toReversed()
        .map(({ points, look }) => [lineMark(plot, points, look), symbolMark(plot, points, look)]),
    legend,
  };
}

function winnerPanel(name: string, hunt: Hunt): Panel[] {
  const { n, steps, graph } = hunt.finds.reduce((best, find) => (find.steps > best.steps ? find : best));
  const mate = chordsIn(graph);
  if (mate?.length !== n) return [];
  const radius = CHART_HEIGHT / 2 - 14;
  const at = (position: number, distance = radius): Point => [
    WIDTH / 2 + distance * Math.sin((2 * Math.PI * position) / n),
    CHART_HEIGHT / 2 - distance * Math.cos((2 * Math.PI * position) / n),
  ];
  const vertices = Array.from(mate, (_, vertex) => at(vertex));
  /** A chord bows towards the centre, so that a short one stands clear of the circle. */
  const bowed = (from: number, to: number): Point[] => {
    const middle = (from + to + (to - from > n / 2 ? n : 0)) / 2;
    const span = Math.min(to - from, n - to + from) / n;
    return [vertices[from], at(middle, 0.85 * radius * (1 - 2 * span) ** 1.5), vertices[to]];
  };
  const [chord, start, , cycle] = LOOKS;
  return [
    {
      title: `The winner for ${name}: n\u00a0=\u00a0${n}, ${countedPlainly(steps, 'step')}`,
      marks: (plot) => [
        [...mate.entries()]
          .filter(([from, to]) => from < to)
          .map(([from, to]) =>
            plot.line(bowed(from, to), {
              curve: 'basis',
              stroke: chord.colour,
              strokeWidth: n > 100 ? 0.5 : 1.2,
            }),
          ),
        plot.line(vertices, { curve: 'catmull-rom-closed', stroke: cycle.colour }),
        plot.dot(n > 150 ? [] : vertices, { r: 2, fill: '#fff', stroke: cycle.colour, strokeWidth: 1 }),
        symbolMark(plot, [vertices[0]], start),
      ],
      legend: [
        { look: { colour: cycle.colour, dash: 'none' }, name: 'C0' },
        { look: { colour: chord.colour, dash: 'none' }, name: 'chord' },
        { look: { ...start, dash: undefined }, name: 'vertex 0' },
      ],
    },
  ];
}

/** A record may have been edited, and a report on the rest is still of use. */
function chordsIn(graph: string | undefined): Int32Array | undefined {
  const [{ instance } = {}] = parseInstances(graph ?? '');
  return instance instanceof Instance ? instance.mate : undefined;
}
