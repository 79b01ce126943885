import type { InputError } from '../errors.ts';
import type { Family, FamilyOptions } from '../families/index.ts';
import type { Instance } from '../instance.ts';

export const INPUT_FORMATS = [
  'lcf',
  'graph6',
  'sparse6',
  'hcp',
  'dimacs',
  'planar-code',
  'edges',
  'adjacency',
  'json',
] as const;

export type InputFormat = (typeof INPUT_FORMATS)[number];

/** planar_code holds an embedding, which an instance does not have. */
export type OutputFormat = Exclude<InputFormat, 'planar-code'>;

export const OUTPUT_FORMATS: readonly OutputFormat[] = INPUT_FORMATS.filter(
  (format) => format !== 'planar-code',
);

/** Whether instances written one after another read back as several. */
export function holdsMany(format: InputFormat): boolean {
  return format !== 'hcp' && format !== 'dimacs' && format !== 'edges';
}

/** Whole instances cut from an input and not yet parsed: plain data, for any thread or machine. */
export interface Chunk {
  file: string;
  format: InputFormat;
  /** The number of its first line. planar_code has no lines, so there each graph counts as one. */
  line: number;
  /** The instances in it, at least 1. */
  count: number;
  bytes: Uint8Array;
  /** Why the input could not be read from here on. */
  error?: string;
  /** In place of bytes: the instances are a family's, with the seeds from `seed` on. */
  generated?: { family: Family; n: number; seed: number; familyOptions?: FamilyOptions };
}

/** One instance of an input, or why it cannot be used, with the line on which it starts. */
export interface Entry {
  line: number;
  instance: Instance | InputError;
}

export interface ReadOptions {
  /** The input's name in messages. */
  file?: string;
  /** By default the format is recognised by content. */
  format?: InputFormat;
}

/** A cutter's answer when the instance may go on past the bytes at hand. */
export const UNFINISHED = -1;
