export * from './kernel.ts';
export * from './options.ts';
export * from './result.ts';
