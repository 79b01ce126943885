// Nothing here loads threads or BullMQ. Those are behind the package's other entry points.
export { startClock } from './clock.ts';
export { answer } from './coordinator/answer.ts';
export { Coordinator, type Setting } from './coordinator/coordinator.ts';
export { drain } from './coordinator/follow.ts';
export { durationText, type Progress, ProgressMeter, timeLeftText } from './coordinator/progress.ts';
export { Stream } from './coordinator/stream.ts';
export { RedisError } from './errors.ts';
export {
  CHUNK_KIND,
  chunkHandler,
  entryError,
  nothingPrinted,
  type Printed,
  type Printer,
  problemOf,
  type Stretch,
} from './handlers/chunk.ts';
export { countersOf, stepsCounted, workOf } from './handlers/counters.ts';
export { searchHandler } from './handlers/search-handler.ts';
export { readInput, SEARCH_KIND, stampedLine, type Terms, tryInPlace } from './handlers/search-run.ts';
export * from './protocol.ts';
