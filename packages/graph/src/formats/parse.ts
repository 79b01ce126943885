import { InputError } from '../errors.ts';
import type { Instance } from '../instance.ts';
import { readLcf } from './codes/lcf.ts';
import { readNauty } from './codes/nauty.ts';
import { readPlanarCode } from './codes/planar-code.ts';
import type { Chunk, InputFormat } from './format.ts';
import { readJson } from './nested/json.ts';
import { Fault } from './parts/text.ts';
import { readAdjacency } from './rows/adjacency.ts';
import { readDimacs } from './rows/dimacs.ts';
import { readEdgeList } from './rows/edge-list.ts';
import { readHcp } from './rows/tsplib.ts';
import type { Records } from './stream/records.ts';

/** Reads the one instance in a span. A format that holds one graph is always given all the bytes. */
type Reader = (bytes: Buffer, start: number, end: number) => Instance;

const READERS: Record<InputFormat, Reader> = {
  lcf: readLcf,
  graph6: readNauty,
  sparse6: readNauty,
  hcp: readHcp,
  dimacs: readDimacs,
  'planar-code': readPlanarCode,
  edges: readEdgeList,
  adjacency: readAdjacency,
  json: readJson,
};

/** Reads the instance at which the cursor stands. A bad one gives an error that names its line. */
export function readRecord({ file, format }: Chunk, bytes: Buffer, records: Records): Instance | InputError {
  try {
    return READERS[format](bytes, records.start, records.end);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const line =
      error instanceof Fault ? records.lineAt(Math.min(error.offset, records.end - 1)) : records.line;
    return new InputError(`${file}:${line}: ${error.message}`);
  }
}
