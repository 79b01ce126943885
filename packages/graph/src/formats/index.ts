export { lcfOfChords } from './codes/lcf.ts';
export { lostConstraints } from './constraints.ts';
export { withCycle } from './cycle.ts';
export { parseCycle } from './cycle-file.ts';
export {
  formatInstance,
  holdsMany,
  INPUT_FORMATS,
  type InputFormat,
  OUTPUT_FORMATS,
  type OutputFormat,
  writeInstance,
} from './format.ts';
export { instanceFromEdges } from './from-edges.ts';
export { type PackedInstance, packInstance, unpackInstance } from './packed.ts';
export { asBuffer } from './parts/text.ts';
export { ChunkCursor, parseChunk } from './stream/chunk-cursor.ts';
export { Joiner } from './stream/joiner.ts';
export type { Chunk, Entry, ReadOptions } from './stream/records.ts';
export {
  LOCAL_CHUNK_BYTES,
  LOCAL_READ_BYTES,
  parseInstances,
  READ_BYTES,
  splitSource,
} from './stream/source.ts';
