/** The library. Everything here keeps working in every later release. */
export { type Progress, RedisError } from '@blue-branch/engine';
export type { BatchOutcome, BatchProgress, BatchRecord, BatchStatus } from '@blue-branch/experiments';
export type { CountSummary } from '@blue-branch/experiments/census';
export {
  BlueBranchError,
  type Family,
  InputError,
  type InputFormat,
  type Instance,
  instanceFromEdges,
  type Label,
  type OutputFormat,
  withCycle,
} from '@blue-branch/graph';
export type { Method, Property, Result, Status } from '@blue-branch/search';
export {
  type BatchClusterOptions,
  type BatchSpec,
  type BatchWaitOptions,
  batchResults,
  batchStatus,
  cancelBatch,
  checkBatch,
  deleteBatch,
  deleteFinishedBatches,
  extendBatch,
  listBatches,
  type RunBatchOptions,
  runBatch,
  saveBatch,
  submitBatch,
  waitForBatch,
  writeReport,
} from './library/batches.ts';
export { type HuntOptions, hunt } from './library/hunt.ts';
export {
  formatInstance,
  type GenerateOptions,
  generate,
  parseInstance,
  type ReadOptions,
  readCycle,
  readInstances,
} from './library/instances.ts';
export {
  type CountOptions,
  type CountSummaryOptions,
  count,
  countSummary,
  type FilterOptions,
  type FindOptions,
  filter,
  find,
  type LongCycleOptions,
  longCycle,
  type SolveOptions,
  solve,
  type TreeOptions,
  tree,
  type Verification,
  verify,
} from './library/questions.ts';
export { type RunningWorker, startWorker, type WorkerOptions } from './library/worker.ts';
