/** Reading, making and writing instances. */
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import {
  type Chunk,
  type Family,
  type FamilyOptions,
  fileFault,
  generateInstance,
  INPUT_FORMATS,
  InputError,
  type InputFormat,
  Instance,
  type Label,
  OUTPUT_FORMATS,
  type OutputFormat,
  parseChunk,
  parseCycle,
  parseInstances,
  splitSource,
  formatInstance as write,
} from '@blue-branch/graph';
import { oneOf, parseOption } from '@blue-branch/search';
import { refuseUnknown } from '../settings.ts';

const READ_BYTES = 1 << 18;

export interface ReadOptions {
  /** By default the format is recognised from the content. */
  format?: InputFormat;
}

export interface GenerateOptions extends FamilyOptions {
  n: number;
  /** The default is 0. */
  seed?: number;
}

/** The one instance in a text or in a file's bytes. Throws an InputError that names the line and the cause. */
export function parseInstance(input: string | Uint8Array, options: ReadOptions = {}): Instance {
  refuseUnknown(options, ['format']);
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) {
    throw new InputError('an instance must be an Instance, or text or bytes in one of the input formats');
  }
  const entries = parseInstances(input, { file: 'input', format: inputFormatOf(options.format) });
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
  refuseUnknown(options, ['format', 'onInvalid']);
  for await (const chunk of chunksOfFile(file, inputFormatOf(options.format))) {
    for (const { instance } of parseChunk(chunk)) {
      if (instance instanceof Instance) yield instance;
      else if (options.onInvalid) options.onInvalid(instance);
      else throw instance;
    }
  }
}

/** The labels in a TSPLIB tour or a plain list, for `withCycle`. */
export async function readCycle(file: string): Promise<Label[]> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new InputError(`${file}: ${fileFault(error)}`);
  });
  return parseCycle(bytes, file);
}

export function formatInstance(instance: Instance, format: OutputFormat): string {
  return write(toInstance(instance), parseOption('format', format, oneOf(OUTPUT_FORMATS)));
}

/** A family's instance, with C0 = 0, 1, …, n-1 if it has one. The same arguments always give the same instance. */
export function generate(family: Family, { n, seed, ...options }: GenerateOptions): Instance {
  return generateInstance(family, n, seed, options);
}

/** @internal */
export function toInstance(input: Instance | string): Instance {
  return input instanceof Instance ? input : parseInstance(input);
}

/** @internal */
export function inputFormatOf(format: unknown): InputFormat | undefined {
  return format === undefined ? undefined : parseOption('inputFormat', format, oneOf(INPUT_FORMATS));
}

/** @internal */
export function chunksOfFile(file: string, format: InputFormat | undefined): AsyncGenerator<Chunk> {
  return splitSource(createReadStream(file, { highWaterMark: READ_BYTES }), { file, format });
}
