// Nothing here loads threads or BullMQ. Those are behind the package's other entry points.
export { startClock } from './clock.ts';
export { answer, answerOnThreads } from './coordinator/answer.ts';
export { Coordinator, type Setting } from './coordinator/coordinator.ts';
export { drain } from './coordinator/follow.ts';
export {
  durationText,
  type Measure,
  mayEndAnyMoment,
  type Progress,
  ProgressMeter,
  timeLeftText,
} from './coordinator/progress.ts';
export { enterSharedRoom } from './coordinator/shared-room.ts';
export { Stream } from './coordinator/stream.ts';
export { cpuMicrosSince, threadCpuMs } from './cpu-time.ts';
export { RedisError } from './errors.ts';
export { answerSegment, CHUNK_KIND, chunkHandler } from './handlers/chunk.ts';
export { countersOf, stepsCounted, workOf } from './handlers/counters.ts';
export { EnclosedSearch, type EnclosedState } from './handlers/enclosed-search.ts';
export { firstSlice } from './handlers/first-slice.ts';
export * from './handlers/rendering.ts';
export { searchHandler } from './handlers/search-handler.ts';
export { type RecordRules, readInput, SEARCH_KIND, stampedLine } from './handlers/search-run.ts';
export * from './handlers/segment.ts';
export { CODE_RANGE_MB, threadsFor } from './machine.ts';
export * from './protocol.ts';
export { boundedMemory } from './table-memory.ts';
export { writeWhole } from './write-whole.ts';
