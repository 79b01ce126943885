/**
 * Writing a file so that a full disk or a kill leaves the old content or the new, and never a part. The packages
 * write-file-atomic and atomically will not do: they ignore a short write, and would rename a draft over a device.
 */
import {
  accessSync,
  chmodSync,
  constants,
  lstatSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';

/** Writes a draft beside the file, named `FILE.RANDOM.tmp`, and renames it. Throws what `node:fs` throws. */
export function writeWhole(path: string, content: string): void {
  const file = replaceable(path);
  if (file === undefined) {
    writeFileSync(path, content);
    return;
  }
  const mode = statSync(file, { throwIfNoEntry: false })?.mode;
  const draft = `${file}.${process.getBuiltinModule('node:crypto').randomBytes(4).toString('hex')}.tmp`;
  try {
    writeFileSync(draft, content, { flush: true });
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/**
 * The file that a draft may take the place of, behind any link. There is none for a device, a pipe or an open
 * descriptor, nor if the file or its folder is read-only: those are written, or refused, in place.
 */
function replaceable(path: string): string | undefined {
  if (/^\/(dev\/(std|fd\/)|proc\/)/.test(resolve(path))) return undefined;
  try {
    if (!lstatSync(path, { throwIfNoEntry: false })) return path;
    const file = realpathSync(path);
    for (const written of [file, dirname(file)]) accessSync(written, constants.W_OK);
    return statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}
