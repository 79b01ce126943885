import type { InputError } from '../errors.ts';
import type { Family, FamilyOptions } from '../families/index.ts';
import type { Instance } from '../instance.ts';

export const OUTPUT_FORMATS = [
  'lcf',
  'graph6',
  'sparse6',
  'hcp',
  'dimacs',
  'edges',
  'adjacency',
  'json',
] as const;

export const INPUT_FORMATS = [
  ...OUTPUT_FORMATS,
  'planar-code',
  'multi-code',
  'plantri-ascii',
  'showg',
  'dreadnaut',
  'matrix',
  'metis',
  'lgl',
  'pajek',
  'leda',
  'literal',
  'dot',
  'gml',
  'graphml',
] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];
export type InputFormat = (typeof INPUT_FORMATS)[number];

const ONE_GRAPH_A_FILE = [
  'hcp',
  'dimacs',
  'edges',
  'metis',
  'lgl',
  'pajek',
  'leda',
  'gml',
  'graphml',
] as const;

export type OneGraphFormat = (typeof ONE_GRAPH_A_FILE)[number];

/** Whether instances written one after another read back as several. */
export function holdsMany(format: InputFormat): format is Exclude<InputFormat, OneGraphFormat> {
  return !ONE_GRAPH_A_FILE.some((single) => single === format);
}

/** Whether a format is bytes and not text. It then has no lines, and each graph counts as one. */
export function isBinary(format: InputFormat | undefined): boolean {
  return format === 'planar-code' || format === 'multi-code';
}

/** Whole instances cut from an input and not yet parsed: plain data, for any thread or machine. */
export interface Chunk {
  file: string;
  format: InputFormat;
  /** The number of its first line. In a binary format each graph counts as a line. */
  line: number;
  /** The instances in it, at least 1. */
  count: number;
  bytes: Uint8Array;
  /** Whether an arc counts as an edge. */
  undirected?: boolean;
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
  /** Take every arc for an edge. By default a directed graph is refused. */
  undirected?: boolean;
}

/** A cutter's answer when the instance may go on past the bytes at hand. */
export const UNFINISHED = -1;
