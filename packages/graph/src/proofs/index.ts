export * from './claim.ts';
export * from './obstacle.ts';
export * from './shrinking.ts';
