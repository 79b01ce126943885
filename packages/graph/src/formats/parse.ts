import { InputError } from '../errors.ts';
import type { Instance } from '../instance.ts';
import { readLcf } from './codes/lcf.ts';
import { readNauty } from './codes/nauty.ts';

import { MULTI_CODE, PLANAR_CODE, readPlantriAscii } from './codes/plantri.ts';
import type { Chunk, InputFormat } from './format.ts';
import { readDot } from './nested/dot.ts';
import { readGml } from './nested/gml.ts';
import { readGraphml } from './nested/graphml.ts';
import { readJson, readLiteral } from './nested/literal.ts';
import { Fault } from './parts/text.ts';

import { readAdjacency } from './rows/adjacency.ts';
import { readDimacs } from './rows/dimacs.ts';
import { readEdgeList } from './rows/edge-list.ts';
import { readMatrix } from './rows/matrix.ts';
import { readMetis } from './rows/metis.ts';
import { readLeda, readLgl, readPajek } from './rows/sections.ts';
import { readShowg } from './rows/showg.ts';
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
  edges: readEdgeList,
  adjacency: readAdjacency,
  json: readJson,
  'planar-code': PLANAR_CODE.read,
  'multi-code': MULTI_CODE.read,
  'plantri-ascii': readPlantriAscii,
  showg: readShowg,
  dreadnaut: readShowg,
  matrix: readMatrix,
  metis: readMetis,
  lgl: readLgl,
  pajek: readPajek,
  leda: readLeda,
  literal: readLiteral,
  dot: readDot,
  gml: readGml,
  graphml: readGraphml,
};

/** Whether the first instance in these bytes is sound in this format. */
export function readsAs(format: InputFormat, bytes: Buffer): boolean {
  const records = new Records(bytes, format, 1, true);
  try {
    return records.next() && READERS[format](bytes, records.start, records.end).n > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Reads the instance at which the cursor stands. A bad one gives an error that names its line. */
export function readRecord(
  { file, format, undirected }: Chunk,
  bytes: Buffer,
  records: Records,
): Instance | InputError {
  try {
    const instance = READERS[format](bytes, records.start, records.end);
    if (instance.oneWay && !undirected) throw instance.oneWay;
    return instance;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const line =
      error instanceof Fault ? records.lineAt(Math.min(error.offset, records.end - 1)) : records.line;
    return new InputError(`${file}:${line}: ${error.message}`);
  }
}
