/** Michael Himsolt's GML: keys with values, where a value may be more of them in brackets. */
import type { Instance } from '../../instance.ts';
import { WEIGHT } from '../parts/edge-buffer.ts';
import { NodesAndEdges } from '../parts/nodes.ts';
import { Scanner } from '../parts/scanner.ts';

export const GML = /^(?:\w+[ \t]+(?:"[^"]*"|[\d.]+)\s+){0,5}graph\s*\[/i;

export function readGml(bytes: Buffer): Instance {
  const scanner = new Scanner(bytes, { name: 'the GML' });
  let graph: NodesAndEdges | undefined;
  while (scanner.peek()) {
    if (readKey(scanner) !== 'graph') readValue(scanner);
    else if (graph) throw scanner.fault('a second graph; a GML file holds one');
    else graph = readGraph(scanner);
  }
  if (!graph) throw scanner.fault('the GML has no "graph ["');
  return graph.finish();
}

function readGraph(scanner: Scanner): NodesAndEdges {
  const graph = new NodesAndEdges(0);
  scanner.take('[');
  while (!scanner.accept(']')) {
    const [offset, key] = [scanner.at, readKey(scanner)];
    if (key !== 'node' && key !== 'edge') {
      if (readValue(scanner) === '1' && key === 'directed') graph.isDirected = true;
      continue;
    }
    const fields: Partial<Record<'id' | 'label' | 'name' | 'source' | 'target', string>> = {};
    scanner.take('[');
    while (!scanner.accept(']')) {
      const [field, value] = [readKey(scanner), readValue(scanner)];
      if (/^(?:id|label|name|source|target)$/.test(field)) fields[field as keyof typeof fields] = value;
      else if (field === 'isgroup' && value === '1') throw scanner.fault('a nested graph; ungroup its nodes');
      else if (key === 'edge' && WEIGHT.test(field)) graph.ignoreWeight(Number(value));
    }
    if (key === 'node') graph.addNode(fields.id, fields.label ?? fields.name, offset);
    else graph.addEdge(fields.source, fields.target, offset);
  }
  return graph;
}

function readKey(scanner: Scanner): string {
  return readName(scanner).toLowerCase();
}

function readName(scanner: Scanner): string {
  if (scanner.match(/[-+\w.\x80-\xff]+/y)) return scanner.matched();
  if (!scanner.match(/"[^"]*"/y)) throw scanner.unexpected('a name');
  const text = scanner.matched(1).replace(/&#(\d{1,6});/g, (_, code) => String.fromCodePoint(Number(code)));
  return text.replaceAll('&quot;', '"').replaceAll('&amp;', '&');
}

/** Reads a word or a string, or passes a list. */
function readValue(scanner: Scanner): string | undefined {
  if (!scanner.accept('[')) return readName(scanner);
  for (let depth = 1; depth > 0; ) {
    if (scanner.accept('[')) depth++;
    else if (scanner.accept(']')) depth--;
    else readName(scanner);
  }
  return undefined;
}
