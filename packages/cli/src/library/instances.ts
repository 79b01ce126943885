/** Reading, making and writing instances. */
import { open, readFile } from 'node:fs/promises';
import {
  type Family,
  type FamilyOptions,
  fileFault,
  generateInstance,
  INPUT_FORMATS,
  InputError,
  type InputFormat,
  Instance,
  type Label,
  lostConstraints,
  OUTPUT_FORMATS,
  type OutputFormat,
  parseChunk,
  parseCycle,
  parseInstances,
  READ_BYTES,
  splitSource,
  formatInstance as write,
} from '@blue-branch/graph';
import { OptionError, oneOf, parseOption, yesOrNo } from '@blue-branch/search';
import { checkedOptions } from '../settings.ts';

export interface ReadOptions {
  /** By default the format is recognised from the content. */
  format?: InputFormat;
  /** Take every arc for an edge. By default a directed graph is refused. */
  undirected?: boolean;
}

export interface GenerateOptions extends FamilyOptions {
  n: number;
  /** The default is 0. */
  seed?: number;
}

/** The one instance in a text or in a file's bytes. Throws an InputError that names the line and the cause. */
export function parseInstance(input: string | Uint8Array, options: ReadOptions = {}): Instance {
  const reading = readingOf(checkedOptions(options, ['format', 'undirected']));
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) {
    throw new InputError('an instance must be an Instance, or text or bytes in one of the input formats');
  }
  const entries = parseInstances(input, reading);
  const instances = entries.map(({ instance }) => {
    if (instance instanceof InputError) throw instance;
    return instance;
  });
  if (instances.length !== 1) throw new InputError(`the input holds ${instances.length} graphs, not one`);
  return instances[0];
}

/** The instances of a file, in constant memory. A bad one throws its InputError, unless `onInvalid` takes it. */
export async function* readInstances(
  file: string,
  options: ReadOptions & { onInvalid?: (error: InputError) => void } = {},
): AsyncGenerator<Instance> {
  const { onInvalid, ...reading } = checkedOptions(options, ['format', 'undirected', 'onInvalid']);
  for await (const chunk of splitSource(bytesOfFile(checkedPath(file)), { file, ...readingOf(reading) })) {
    for (const { instance } of parseChunk(chunk)) {
      if (instance instanceof Instance) yield instance;
      else if (onInvalid) onInvalid(instance);
      else throw instance;
    }
  }
}

/** The labels in a TSPLIB tour or a plain list, for `withCycle`. */
export async function readCycle(file: string): Promise<Label[]> {
  const bytes = await readFile(checkedPath(file)).catch((error: unknown) => {
    throw new InputError(`${file}: ${fileFault(error)}`);
  });
  return parseCycle(bytes, file);
}

/** The instance as text. Node prints a warning if the format cannot hold the edges that the input fixes or forbids. */
export function formatInstance(instance: Instance, format: OutputFormat): string {
  const [read, known] = [toInstance(instance), parseOption('format', format, oneOf(OUTPUT_FORMATS))];
  const loss = lostConstraints(read, known);
  if (loss) process.emitWarning(loss);
  return write(read, known);
}

/** A family's instance, with C0 = 0, 1, …, n-1 if it has one. The same arguments always give the same instance. */
export function generate(family: Family, options: GenerateOptions): Instance {
  const { n, seed, ...shape } = checkedOptions(options);
  if (n === undefined) throw new OptionError('n', 'is needed');
  return generateInstance(family, n, seed, shape);
}

/** @internal */
export function toInstance(input: Instance | string, options?: ReadOptions): Instance {
  return input instanceof Instance ? input : parseInstance(input, options);
}

/** @internal */
export function readingOf({ format, undirected }: Partial<Record<keyof ReadOptions, unknown>>): ReadOptions {
  return {
    format: format === undefined ? undefined : parseOption('inputFormat', format, oneOf(INPUT_FORMATS)),
    undirected: parseOption('undirected', undirected ?? false, yesOrNo),
  };
}

/** @internal Every piece is in the same buffer, so a long file leaves no garbage. */
export async function* bytesOfFile(file: string, readBytes = READ_BYTES): AsyncGenerator<Uint8Array> {
  const handle = await open(file);
  try {
    const buffer = Buffer.allocUnsafeSlow(readBytes);
    for (;;) {
      const { bytesRead } = await handle.read(buffer, 0, readBytes, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

/** @internal `node:fs` would take a number for an open file, and throw a TypeError at most other things. */
export function checkedPath(file: string): string {
  const given: unknown = file;
  if (given instanceof URL || given instanceof Uint8Array) return file;
  if (typeof given === 'string' && !given.includes('\0')) return file;
  throw new InputError('a file must be given by its path');
}
