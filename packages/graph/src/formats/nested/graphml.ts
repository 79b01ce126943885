/** GraphML, and GEXF, whose nodes and edges are the same elements. */
import { createRequire } from 'node:module';
import type { SaxesTagPlain } from 'saxes';
import type { Instance } from '../../instance.ts';
import { WEIGHT } from '../parts/edge-buffer.ts';
import { NodesAndEdges } from '../parts/nodes.ts';
import { Fault, GREATER_THAN, quoted, skipBlankLines, textOf } from '../parts/text.ts';

const DEEPEST_ELEMENT = 100;
/** The most bytes from one tag to the next. yEd puts whole images there. */
const LONGEST_PIECE = 1 << 26;

/** saxes reads no DTD and expands no entity but XML's own five, so no file can make it open another. */
export function readGraphml(bytes: Buffer): Instance {
  // Loading the parser for every command would slow its start.
  const { SaxesParser }: typeof import('saxes') = createRequire(import.meta.url)('saxes');
  const parser = new SaxesParser({ position: false });
  const graph = new NodesAndEdges(0);
  /** The names of the open elements, without their prefixes. */
  const path: string[] = [];
  const weightKeys = new Set<string>();
  let [offset, graphs, isInWeight, isDirectedByDefault] = [0, 0, false, false];

  parser.on('opentag', (tag) => {
    const { name, attributes } = tag as SaxesTagPlain;
    const element = name.slice(name.indexOf(':') + 1);
    // Data may hold any XML, with elements of any name.
    const isData = path.includes('data');
    const isNested = path.includes('node') || attributes.pid !== undefined;
    if (path.push(element) > DEEPEST_ELEMENT)
      throw new Fault(`elements are nested over ${DEEPEST_ELEMENT} deep`, offset);
    if (isData) return;
    if ((element === 'graph' && graphs++ > 0) || (isNested && (element === 'node' || element === 'parent'))) {
      throw new Fault(
        'a second or nested graph; keep one <graph> in the file, and ungroup its nodes',
        offset,
      );
    } else if (element === 'graph') {
      isDirectedByDefault = (attributes.edgedefault ?? attributes.defaultedgetype) === 'directed';
    } else if (element === 'node') graph.addNode(attributes.id, attributes.label, offset);
    else if (element === 'edge') {
      const { source, target, directed, type = directed, weight } = attributes;
      graph.addEdge(source, target, offset);
      graph.isDirected ||= type ? /^(?:true|1|directed)$/.test(type) : isDirectedByDefault;
      if (weight) graph.ignoreWeight(Number(weight));
    } else if (element === 'data') isInWeight = path.at(-2) === 'edge' && weightKeys.has(attributes.key);
    else if (element === 'key' && WEIGHT.test(attributes['attr.name'] ?? '') && weightKeys.size < 100)
      weightKeys.add(attributes.id);
    else if (element === 'hyperedge')
      throw new Fault('the GraphML has a hyperedge; the graph must be simple', offset);
  });
  parser.on('text', (text) => isInWeight && graph.ignoreWeight(Number.parseFloat(text)));
  parser.on('closetag', () => {
    path.pop();
    isInWeight = false;
  });
  parser.on('error', ({ message }) => {
    const cause = offset === bytes.length ? 'is truncated' : `is not well formed: ${quoted(message)}`;
    throw new Fault(`the XML ${cause}`, offset);
  });
  // A piece for each tag tells where in the bytes each event is.
  for (let start = skipBlankLines(bytes, 0), end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(GREATER_THAN, start) + 1 || bytes.length;
    if (end - start > LONGEST_PIECE) throw new Fault('an XML element is over 64 megabytes long', start);
    offset = end - 1;
    parser.write(textOf(bytes, start, end));
  }
  offset = bytes.length;
  parser.close();
  if (graphs === 0) throw new Fault('the XML has no <graph>', 0);
  return graph.finish();
}
