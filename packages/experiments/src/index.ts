export { BatchBuilder } from './batch/batch-builder.ts';
export { BatchCoordinator, type BatchProgress, type BatchSetting } from './batch/batch-coordinator.ts';
export {
  findRun,
  freedText,
  fullStatus,
  markedIfPartial,
  recordLines,
  saveIntoFolder,
  stoppedResult,
} from './batch/cluster-batches.ts';
export { type Extension, extendedRun } from './batch/extend-batch.ts';
export { instanceOfRecord } from './batch/read-back.ts';
export { type BatchOutcome, runIntoFolder } from './batch/run-batch.ts';
export { BATCH_KIND, type LoadedBatch, RunList, recordsOf } from './batch/run-list.ts';
export { parseSpec, readSpec } from './batch/spec.ts';
export {
  type BatchCounts,
  type BatchStatus,
  measureOf,
  promotedOf,
  type RunInProgress,
  statusOf,
} from './batch/status.ts';
export { batchRun, SPEC_ATTACHMENT } from './batch/stored-batch.ts';
export { csvHeader, csvRow } from './csv.ts';
export { mergeShards } from './merge.ts';
export { readRecords } from './read-records.ts';
export * from './record.ts';
export { familyWords, repeatCaveat, repeatCommand } from './repeat-command.ts';
export { type DrawnPanel, drawFigure } from './report/canvas.ts';
export { LIVE_FIGURES } from './report/figures.ts';
export { growthFits } from './report/growth.ts';
export { decimal, escapeMarkup, textWidth, wrapText } from './report/markup.ts';
export { Summary } from './report/summary.ts';
export { writeReport } from './report/write-report.ts';
export { instanceName, optionsName, questionName } from './run-names.ts';
export { type Finding, verifyResults } from './verify-results.ts';
