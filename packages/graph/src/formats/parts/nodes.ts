/** Graphs as GML and GraphML give them: a list of nodes, and edges that refer to those by id. */
import type { Instance, Label } from '../../instance.ts';
import { nameOf } from './edge-buffer.ts';
import { LabelledEdges, labelOfText, renamed } from './labels.ts';
import { Fault, quoted } from './text.ts';

export class NodesAndEdges extends LabelledEdges {
  readonly #ids: Label[] = [];
  readonly #names: (Label | undefined)[] = [];

  addNode(id: string | undefined, name: string | undefined, offset: number): void {
    if (id === undefined) throw new Fault('a node has no id', offset);
    const label = labelOfText(id);
    this.declare(this.codeOf(label, offset), offset);
    this.#ids.push(label);
    this.#names.push(name ? labelOfText(name) : undefined);
  }

  addEdge(source: string | undefined, target: string | undefined, offset: number): void {
    if (source === undefined || target === undefined)
      throw new Fault('an edge lacks its source or its target', offset);
    this.addLabels(labelOfText(source), labelOfText(target), offset);
  }

  /** The names are the labels, if they tell all vertices apart. Otherwise the ids are. */
  override finish(): Instance {
    const byId = super.finish();
    const names = new Array<Label | undefined>(byId.n);
    const isListed = new Uint8Array(byId.n);
    for (const [node, id] of this.#ids.entries()) {
      const vertex = byId.vertexOf(id);
      if (isListed[vertex]++ > 0) throw new Fault(`two nodes have the id ${quoted(String(id))}`, 0);
      names[vertex] = this.#names[node];
    }
    const stray = this.#ids.length > 0 ? isListed.indexOf(0) : -1;
    if (stray >= 0)
      throw new Fault(`an edge ends at ${nameOf(byId, stray)}, which is not among the nodes`, 0);
    return (!names.includes(undefined) && renamed(byId, names as Label[])) || byId;
  }
}
