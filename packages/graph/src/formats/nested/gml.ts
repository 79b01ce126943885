/** Michael Himsolt's GML: keys with values, where a value may be more of them in brackets. */
import type { Instance } from '../../instance.ts';
import { WEIGHT } from '../parts/edge-buffer.ts';
import { NodesAndEdges } from '../parts/nodes.ts';
import { Fault } from '../parts/text.ts';
import { Tokens } from './tokens.ts';

export function looksLikeGml(opening: string): boolean {
  return /^(?:\w+[ \t]+(?:"[^"]*"|[\d.]+)\s+){0,5}graph\s*\[/i.test(opening);
}

export function readGml(bytes: Buffer): Instance {
  const tokens = new Tokens(bytes, 0, 'GML');
  let graph: NodesAndEdges | undefined;
  while (tokens.kind !== 'end') {
    const { offset } = tokens;
    if (tokens.name().toLowerCase() !== 'graph') readValue(tokens);
    else if (graph) throw new Fault('a second graph; a GML file holds one', offset);
    else graph = readGraph(tokens);
  }
  if (!graph) throw new Fault('the GML has no "graph ["', 0);
  return graph.finish();
}

function readGraph(tokens: Tokens): NodesAndEdges {
  const graph = new NodesAndEdges(0);
  tokens.take('[');
  while (!tokens.accept(']')) {
    const { offset } = tokens;
    const key = tokens.name().toLowerCase();
    if (key !== 'node' && key !== 'edge') {
      if (readValue(tokens) === '1' && key === 'directed') graph.isDirected = true;
      continue;
    }
    const fields: Partial<Record<'id' | 'label' | 'name' | 'source' | 'target', string>> = {};
    tokens.take('[');
    while (!tokens.accept(']')) {
      const field = tokens.name().toLowerCase();
      const value = readValue(tokens);
      if (/^(?:id|label|name|source|target)$/.test(field)) fields[field as keyof typeof fields] = value;
      else if (field === 'isgroup' && value === '1')
        throw new Fault('a nested graph; ungroup its nodes', offset);
      else if (key === 'edge' && WEIGHT.test(field)) graph.ignoreWeight(Number(value));
    }
    if (key === 'node') graph.addNode(fields.id, fields.label ?? fields.name, offset);
    else graph.addEdge(fields.source, fields.target, offset);
  }
  return graph;
}

/** Reads a word or a string, or passes a list. */
function readValue(tokens: Tokens): string | undefined {
  if (!tokens.accept('[')) return tokens.name();
  for (let depth = 1; depth > 0; ) {
    if (tokens.accept('[')) depth++;
    else if (tokens.accept(']')) depth--;
    else tokens.name();
  }
  return undefined;
}
