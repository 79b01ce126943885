// Every search thread loads this, so it imports nothing of batches or reports.
export * from './count-summary.ts';
export * from './input-hash.ts';
export * from './summarise.ts';
