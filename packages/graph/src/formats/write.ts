import { InputError } from '../errors.ts';
import type { Instance } from '../instance.ts';
import { writeLcf } from './codes/lcf.ts';
import { writeGraph6, writeSparse6 } from './codes/nauty.ts';
import { OUTPUT_FORMATS, type OutputFormat } from './format.ts';
import { writeJson } from './nested/json.ts';
import { quoted } from './parts/text.ts';
import { writeAdjacency } from './rows/adjacency.ts';
import { writeDimacs } from './rows/dimacs.ts';
import { writeEdgeList } from './rows/edge-list.ts';
import { writeHcp } from './rows/tsplib.ts';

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
