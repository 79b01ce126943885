/** The share of graphs that are Hamiltonian, that have only one cycle, and so on, against n or an option. */
import { counted } from '@blue-branch/graph';
import { countIn, isCountSummary } from '../census/count-summary.ts';
import { type AnyRecord, isAboutPaths } from '../record.ts';
import { variableAxis } from './axes.ts';
import {
  type Figure,
  type LegendEntry,
  LOOKS,
  lineMark,
  namesOf,
  nudgedLook,
  type Panel,
  type Point,
  sweepPanels,
  symbolMark,
} from './canvas.ts';
import { decimal } from './markup.ts';
import { wilsonInterval } from './statistics.ts';
import { entry, type Place, type Sweep, sweepsOf } from './sweeps.ts';

/** Each completes "Graphs that …". */
const PROPERTIES = {
  hamiltonian: 'are Hamiltonian',
  unique: 'have exactly one cycle',
  traceable: 'have a Hamiltonian path',
  passed: 'pass the filter',
} as const;

type Property = keyof typeof PROPERTIES;

/** The graphs that are neither `yes` nor `no` are undecided. */
interface Votes {
  graphs: number;
  yes: number;
  no: number;
}

/** How many graphs have each property that their question decides, at each place. */
export class Shares {
  readonly #votes = new Map<string, { place: Place; property: Property; votes: Votes }>();

  /** `key` names the place. */
  add(record: AnyRecord, place: Place, key: string): void {
    const vote = (property: Property, graphs: number, yes: number, no: number): void => {
      const { votes } = entry(this.#votes, `${key} ${property}`, () => ({
        place,
        property,
        votes: { graphs: 0, yes: 0, no: 0 },
      }));
      votes.graphs += graphs;
      votes.yes += yes;
      votes.no += no;
    };
    const { task, status, options } = record;
    const exists = isAboutPaths(record) ? 'traceable' : 'hamiltonian';
    const is = (...statuses: string[]): number => Number(statuses.includes(status));
    if (place.n === 0 || status === 'invalid') return;
    if (task === 'find') vote(exists, 1, is('found'), is('not-hamiltonian', 'not-traceable'));
    else if (task === 'filter') vote('passed', 1, is('passed'), is('rejected'));
    else if (task === 'solve') {
      vote(exists, 1, is('found', 'unique'), is('not-hamiltonian'));
      vote('unique', 1, is('unique'), is('found', 'not-hamiltonian'));
    } else if (task === 'count') {
      const { graphs, undecided, stopped, none, one } = countsOf(record);
      vote(exists, graphs, graphs - undecided - none, none);
      // A count that stopped at its first cycle does not tell whether there is a second.
      const open = undecided + ((options?.limit ?? 1) === 1 ? stopped : 0);
      if (exists === 'hamiltonian') vote('unique', graphs, one, graphs - open - one);
    }
  }

  sweeps(wanted: Property): Sweep<Votes>[] {
    const own = [...this.#votes.values()].filter(({ property }) => property === wanted);
    return sweepsOf(own.map(({ place, votes }) => [place, votes]));
  }
}

/** Of a summary, or of one graph's count. `none` and `one` are the graphs with so many cycles. */
function countsOf(record: AnyRecord): Record<'graphs' | 'undecided' | 'stopped' | 'none' | 'one', number> {
  if (isCountSummary(record)) {
    const { graphs, undecided, stopped = 0, histogram } = record;
    const graphsWith = (wanted: number): number => histogram.find(([cycles]) => cycles === wanted)?.[1] ?? 0;
    return { graphs, undecided, stopped, none: graphsWith(0), one: graphsWith(1) };
  }
  const total = record.status === 'counted' ? countIn(record) : undefined;
  const stopped = Number(record.status === 'stopped');
  return {
    graphs: 1,
    undecided: Number(total === undefined) - stopped,
    stopped,
    none: Number(total === 0),
    one: Number(total === 1),
  };
}

const UNDECIDED_ENTRY: LegendEntry = {
  look: { colour: '#555555', symbol: 'circle', hollow: true },
  name: 'hollow: some graphs are undecided',
  note: 'the bar allows for either answer',
};

export const shareFigure: Figure<{ shares: Shares }> = {
  name: 'share',
  heading: 'Answers',
  caption: `Symbols are shares of the graphs that were decided, and bars are Wilson’s 95% intervals for a random sample. Graphs
that were cut off or failed count as “no” for a bar’s lower end, and as “yes” for its upper end. Where a line crosses 50%
once, the legend gives the place, by linear interpolation.`,
  panels: ({ shares }) =>
    (Object.keys(PROPERTIES) as Property[]).flatMap((property) =>
      sweepPanels(shares.sweeps(property))
        .filter((group) => isAny(group, 'yes') && isAny(group, 'no'))
        .map((group) => sharePanel(group, property)),
    ),
};

function isAny(group: Sweep<Votes>[], answer: 'yes' | 'no'): boolean {
  return group.some(({ points }) => points.some(([, votes]) => votes[answer] > 0));
}

const isDecided = ({ graphs, yes, no }: Votes): boolean => yes + no === graphs;

function percentages(points: Sweep<Votes>['points']): Point[] {
  return points
    .filter(([, { yes, no }]) => yes + no > 0)
    .map(([x, { yes, no }]) => [x, (100 * yes) / (yes + no)]);
}

function sharePanel(group: Sweep<Votes>[], property: Property): Panel {
  const all = group.flatMap(({ points }) => points);
  const { title, names } = namesOf(`Graphs that ${PROPERTIES[property]}`, group);
  const legend: LegendEntry[] = group.map(({ points, variable }, at) => {
    const graphs = counted(
      points.reduce((sum, [, votes]) => sum + votes.graphs, 0),
      'graph',
    );
    const half = halfway(percentages(points));
    const note =
      half === undefined ? graphs : `${graphs}; 50% near ${variable}\u00a0=\u00a0${decimal(half, 3)}`;
    return { look: LOOKS[at], name: names[at], note };
  });
  if (!all.every(([, votes]) => isDecided(votes))) legend.push(UNDECIDED_ENTRY);
  return {
    title,
    x: variableAxis(
      group[0].variable,
      all.map(([x]) => x),
    ),
    y: {
      label: 'graphs (%), with 95% intervals',
      domain: [0, 100],
      ticks: [0, 25, 50, 75, 100],
      text: String,
    },
    marks: (plot) =>
      group.map(({ points }, at) => {
        const look = nudgedLook(at, group.length);
        return [
          plot.ruleX(points, {
            x: ([x]) => x,
            y1: ([, { yes, graphs }]) => 100 * wilsonInterval(yes, graphs)[0],
            y2: ([, { no, graphs }]) => 100 * wilsonInterval(graphs - no, graphs)[1],
            stroke: look.colour,
            strokeWidth: 1.2,
            dx: look.dx,
          }),
          lineMark(plot, percentages(points), look),
          [false, true].map((hollow) =>
            symbolMark(plot, percentages(points.filter(([, votes]) => isDecided(votes) !== hollow)), {
              ...look,
              hollow,
            }),
          ),
        ];
      }),
    legend,
  };
}

/** Where a line crosses 50%, if it does so once. */
function halfway(line: Point[]): number | undefined {
  const crossings = line.slice(1).flatMap(([x, y], at) => {
    const [lastX, lastY] = line[at];
    return lastY < 50 === y < 50 ? [] : [lastX + ((x - lastX) * (50 - lastY)) / (y - lastY)];
  });
  return crossings.length === 1 ? crossings[0] : undefined;
}
