/** Where the files that a spec names come from. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { posix, resolve } from 'node:path';
import { InputError, READ_BYTES } from '@blue-branch/graph';

/** A folder, or uploads by their names. With uploads, the disk is never read. */
export type SpecFiles = string | ReadonlyMap<string, Uint8Array>;

/** Reads one file from its start, as often as it is called. */
export type FileBytes = () => AsyncIterable<Uint8Array>;

export async function findFile(files: SpecFiles, name: string): Promise<FileBytes> {
  if (typeof files === 'string') {
    const path = resolve(files, name);
    if (!(await stat(path)).isFile()) throw new InputError(`${name} is not a file`);
    return () => createReadStream(path, { highWaterMark: READ_BYTES });
  }
  // A browser sends a file without its folder.
  const bytes = files.get(name) ?? files.get(posix.basename(name));
  if (!bytes) throw new InputError(`${name} is not among the uploaded files`);
  return async function* () {
    for (let at = 0; at < bytes.length; at += READ_BYTES) yield bytes.subarray(at, at + READ_BYTES);
  };
}
