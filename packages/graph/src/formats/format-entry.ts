import type { Instance } from '../instance.ts';
import type { Line } from './parts/text.ts';

/** One entry in the list of formats. */
export interface Format {
  /** Reads the one instance in a span. A format that holds one graph is always given all the bytes. */
  read(bytes: Buffer, start: number, end: number, settings: string): Instance;
  write?(instance: Instance): Generator<string>;

  /** The signs by which it is recognised, strongest first. This one starts the header of a binary format. */
  mark?: string;
  /** Whether the input's opening is this format's. */
  opens?: Pick<RegExp, 'test'>;
  /** Whether one of the first lines can only be this format's. */
  hasLine?(line: Line): boolean;
  /** Whether the first lines together are this format's. */
  hasRows?(lines: string[], bytes: Buffer): boolean;
  /** Whether to try its reader on the whole input. Its checks must be such as other files do not pass by chance. */
  mayHaveRows?(lines: string[]): boolean;

  /** Where the next instance starts, if more than blank lines may come before it. */
  start?(bytes: Buffer, from: number): number;
  /** Where the instance that starts here ends, if a file may hold several. */
  end?(bytes: Buffer, start: number, isLast: boolean, settings: string): number;
  /** Whether an instance is sure to end with its first line, which ends here. Most can then be cut in one scan. */
  endsWithLine?(bytes: Buffer, end: number): boolean;
  /** What a span and the settings before it lay down for later instances, in the format's own words. */
  settings?(bytes: Buffer, start: number, end: number, earlier: string): string;
}
