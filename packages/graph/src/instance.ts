import { graphOfChords } from './chords.ts';
import type { InputError } from './errors.ts';
import { forEachEdge, type Graph, identity } from './graph.ts';

/** A vertex's name in the user's input. */
export type Label = number | string;

/** @internal Each vertex's label, or the first of consecutive numbers. Numeric labels ascend with the vertex. */
export type Labels = number | readonly Label[];

/** @internal The edges that an input says every cycle must have, and those that none may have. */
export type Constraints = Readonly<Partial<Record<'keepEdge' | 'avoidEdge', readonly [Label, Label][]>>>;

/** @internal What an input says besides its graph and C0. */
export interface Remarks {
  readonly constraints?: Constraints;
  readonly notice?: string;
  /** The refusal of an input with an edge that runs one way, unless its directions are to be ignored. */
  readonly oneWay?: InputError;
  /** The refusal of an input that may as well mean another graph, unless its format was named. */
  readonly doubt?: InputError;
}

/** A graph with its labels and, if the input gave one, a verified Hamiltonian cycle C0. */
export class Instance {
  /** The number of vertices. */
  readonly n: number;
  /** @internal */
  readonly graph: Graph;
  /** @internal */
  readonly labels: Labels;
  /** @internal The vertices in the order of C0. */
  readonly c0: Int32Array | undefined;
  /** @internal The chord array, if the instance was made from one: C0 is then 0..n-1. */
  readonly mate: Int32Array | undefined;
  /** @internal */
  readonly constraints: Constraints | undefined;
  /** What the input held and the graph does not, such as weights, in a sentence for the user. */
  readonly notice: string | undefined;
  /** @internal */
  readonly oneWay: InputError | undefined;
  /** @internal */
  readonly doubt: InputError | undefined;
  #vertexByLabel: Map<string, number> | undefined;

  /** @internal The caller vouches that the graph is simple and that `c0` is a Hamiltonian cycle of it. */
  constructor(graph: Graph, labels: Labels, c0?: Int32Array, mate?: Int32Array, remarks?: Remarks) {
    this.n = graph.n;
    this.graph = graph;
    this.labels = labels;
    this.c0 = c0;
    this.mate = mate;
    this.constraints = remarks?.constraints;
    this.notice = remarks?.notice;
    this.oneWay = remarks?.oneWay;
    this.doubt = remarks?.doubt;
  }

  /** @internal This instance with further remarks. */
  remarked({ constraints = this.constraints, notice, oneWay = this.oneWay, doubt }: Remarks): Instance {
    const notices = [this.notice, notice].filter(Boolean).join('; ') || undefined;
    return new Instance(this.graph, this.labels, this.c0, this.mate, {
      constraints,
      notice: notices,
      oneWay,
      doubt: this.doubt ?? doubt,
    });
  }

  /** @internal The instance of a valid chord array, labelled from 0. */
  static ofChords(mate: Int32Array): Instance {
    return new Instance(graphOfChords(mate), 0, identity(mate.length), mate);
  }

  /** Every edge once, as a pair of labels. */
  edges(): [Label, Label][] {
    const edges: [Label, Label][] = [];
    forEachEdge(this.graph, (low, high) => edges.push([this.labelOf(low), this.labelOf(high)]));
    return edges;
  }

  /** The labels along C0, or undefined if the input gave no cycle. */
  cycle(): Label[] | undefined {
    return this.c0 && this.labelsOf(this.c0);
  }

  /** @internal */
  labelOf(vertex: number): Label {
    return typeof this.labels === 'number' ? this.labels + vertex : this.labels[vertex];
  }

  /** @internal */
  labelsOf(vertices: Int32Array): Label[] {
    const labels = new Array<Label>(vertices.length);
    for (let at = 0; at < vertices.length; at++) labels[at] = this.labelOf(vertices[at]);
    return labels;
  }

  /** @internal The vertex with this label, or -1. A number and its decimal text are the same label. */
  vertexOf(label: Label): number {
    if (typeof this.labels !== 'number') {
      this.#vertexByLabel ??= new Map(this.labels.map((own, vertex) => [String(own), vertex]));
      return this.#vertexByLabel.get(String(label)) ?? -1;
    }
    if (typeof label === 'string' && label !== String(Number(label))) return -1;
    const vertex = Number(label) - this.labels;
    return Number.isInteger(vertex) && vertex >= 0 && vertex < this.n ? vertex : -1;
  }
}
