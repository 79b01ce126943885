import { InputError } from '../errors.ts';
import type { Instance } from '../instance.ts';
import { writeAdjacency } from './adjacency.ts';
import { writeDimacs } from './dimacs.ts';
import { writeEdgeList } from './edge-list.ts';
import { OUTPUT_FORMATS, type OutputFormat } from './format.ts';
import { writeJson } from './json.ts';
import { writeLcf } from './lcf.ts';
import { writeGraph6, writeSparse6 } from './nauty.ts';
import { quoted } from './text.ts';
import { writeHcp } from './tsplib.ts';

const WRITERS: Record<OutputFormat, (instance: Instance) => Generator<string>> = {
  lcf: writeLcf,
  graph6: writeGraph6,
  sparse6: writeSparse6,
  hcp: writeHcp,
  dimacs: writeDimacs,
  edges: writeEdgeList,
  adjacency: writeAdjacency,
  json: writeJson,
};

/** The instance as text, in pieces, ending in a newline. If the format cannot hold it, no piece comes. */
export function* writeInstance(instance: Instance, format: OutputFormat): Generator<string> {
  if (!OUTPUT_FORMATS.includes(format)) {
    throw new InputError(`${quoted(String(format))} cannot be written; use ${OUTPUT_FORMATS.join(', ')}`);
  }
  yield* WRITERS[format](instance);
}

/** The instance as text, ending in a newline. */
export function formatInstance(instance: Instance, format: OutputFormat): string {
  let text = '';
  for (const piece of writeInstance(instance, format)) text += piece;
  return text;
}
