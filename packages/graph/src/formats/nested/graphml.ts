/** GraphML, and GEXF, whose nodes and edges are the same elements. */
import { createRequire } from 'node:module';
import type { SaxesTagPlain } from 'saxes';
import type { Instance } from '../../instance.ts';
import { WEIGHT } from '../parts/edge-buffer.ts';
import { NodesAndEdges } from '../parts/nodes.ts';
import { Fault, GREATER_THAN, quoted, skipSpace, textOf } from '../parts/text.ts';

const DEEPEST_ELEMENT = 100;
/** The most bytes from one tag to the next. yEd puts whole images there. */
const LONGEST_PIECE = 1 << 26;

export function looksLikeGraphml(opening: string): boolean {
  return opening[0] === '<' && /<(?:\w+:)?(?:graphml|gexf)[\s>]/.test(opening);
}

/** saxes reads no DTD and expands no entity but XML's own five, so no file can make it open another. */
export function readGraphml(bytes: Buffer): Instance {
  // Loading the parser for every command would slow its start.
  const { SaxesParser }: typeof import('saxes') = createRequire(import.meta.url)('saxes');
  const parser = new SaxesParser({ position: false });
  const elements = new Elements();
  parser.on('opentag', (tag) => elements.open(tag as SaxesTagPlain));
  parser.on('text', (text) => elements.text(text));
  parser.on('closetag', () => elements.close());
  parser.on('error', ({ message }) => {
    const cause =
      elements.offset === bytes.length ? 'is truncated' : `is not well formed: ${quoted(message)}`;
    throw new Fault(`the XML ${cause}`, elements.offset);
  });
  // A piece for each tag tells where in the bytes each event is.
  for (let start = skipSpace(bytes, 0, bytes.length), end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(GREATER_THAN, start) + 1 || bytes.length;
    if (end - start > LONGEST_PIECE) throw new Fault('an XML element is over 64 megabytes long', start);
    elements.offset = end - 1;
    parser.write(textOf(bytes, start, end));
  }
  elements.offset = bytes.length;
  parser.close();
  return elements.finish();
}

class Elements {
  offset = 0;
  readonly #graph = new NodesAndEdges(0);
  /** The names of the open elements, without their prefixes. */
  readonly #path: string[] = [];
  /** The ids of the keys that hold weights, and whether the open element is data of one. */
  readonly #weightKeys = new Set<string>();
  #isInWeight = false;
  #graphs = 0;
  #isDirectedByDefault = false;

  open({ name, attributes }: SaxesTagPlain): void {
    const { offset } = this;
    const element = name.slice(name.indexOf(':') + 1);
    const parent = this.#path.at(-1);
    // Data may hold any XML, with elements of any name.
    const isData = this.#path.includes('data');
    if (this.#path.push(element) > DEEPEST_ELEMENT)
      throw new Fault(`elements are nested over ${DEEPEST_ELEMENT} deep`, offset);
    if (isData) return;
    if (element === 'node') this.#graph.addNode(attributes.id, attributes.label, offset);
    else if (element === 'edge') {
      const { source, target, directed, type, weight } = attributes;
      this.#graph.addEdge(source, target, offset);
      const own = directed ?? type;
      this.#graph.isDirected ||= own ? own === 'true' || own === 'directed' : this.#isDirectedByDefault;
      if (weight) this.#graph.ignoreWeight(Number(weight));
    } else if (element === 'data')
      this.#isInWeight = parent === 'edge' && this.#weightKeys.has(attributes.key);
    else if (element === 'key' && WEIGHT.test(attributes['attr.name'] ?? '') && this.#weightKeys.size < 100)
      this.#weightKeys.add(attributes.id);
    else if (element === 'hyperedge')
      throw new Fault('the GraphML has a hyperedge; the graph must be simple', offset);
    else if (element === 'graph') {
      if (this.#graphs++ > 0)
        throw new Fault('a second or nested graph; keep one <graph> in the file', offset);
      this.#isDirectedByDefault = (attributes.edgedefault ?? attributes.defaultedgetype) === 'directed';
    }
  }

  text(text: string): void {
    if (this.#isInWeight) this.#graph.ignoreWeight(Number.parseFloat(text));
  }

  close(): void {
    this.#path.pop();
    this.#isInWeight = false;
  }

  finish(): Instance {
    if (this.#graphs === 0) throw new Fault('the XML has no <graph>', 0);
    return this.#graph.finish();
  }
}
