export * from './claim.ts';
export * from './cnf.ts';
export * from './limits.ts';
export * from './obstacle.ts';
export * from './proof.ts';
export { insist, Refusal } from './reading.ts';
export * from './refutation.ts';
export * from './shrinking.ts';
export type { Witnesses } from './witnesses.ts';
