export { parseCycle, withCycle } from './cycle.ts';
export type { Chunk, Entry, InputFormat, OutputFormat } from './format.ts';
export { holdsMany, INPUT_FORMATS, OUTPUT_FORMATS } from './format.ts';
export { instanceFromEdges } from './from-edges.ts';
export { lcfOfChords } from './lcf.ts';
export { type PackedInstance, packInstance, unpackInstance } from './packed.ts';
export { parseChunk } from './parse.ts';
export { parseInstances, splitSource } from './source.ts';
export { formatInstance, writeInstance } from './write.ts';
