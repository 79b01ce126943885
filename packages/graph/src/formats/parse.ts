import { InputError } from '../errors.ts';
import type { Instance } from '../instance.ts';
import { readLcf } from './codes/lcf.ts';
import { readNauty } from './codes/nauty.ts';
import { readPlanarCode } from './codes/planar-code.ts';
import type { Chunk, Entry, InputFormat } from './format.ts';
import { readJson } from './nested/json.ts';
import { asBuffer, Fault } from './parts/text.ts';
import { readAdjacency } from './rows/adjacency.ts';
import { readDimacs } from './rows/dimacs.ts';
import { readEdgeList } from './rows/edge-list.ts';
import { readHcp } from './rows/tsplib.ts';
import { Records } from './stream/records.ts';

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

/** The chunk's instances, exactly `count` of them. A bad one is an error in its entry, and stops no other. */
export function* parseChunk(chunk: Chunk): Generator<Entry> {
  const { file, format, count } = chunk;
  const bytes = asBuffer(chunk.bytes);
  const read = READERS[format];
  const records = new Records(bytes, format, chunk.line, true);
  for (let index = 0; index < count; index++) {
    let instance: Instance | InputError;
    try {
      if (chunk.error !== undefined) throw new InputError(chunk.error);
      if (!records.next()) throw new InputError('the stored input lacks this instance');
      instance = read(bytes, records.start, records.end);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const line =
        error instanceof Fault ? records.lineAt(Math.min(error.offset, records.end - 1)) : records.line;
      instance = new InputError(`${file}:${line}: ${error.message}`);
    }
    yield { line: records.line, instance };
  }
}
