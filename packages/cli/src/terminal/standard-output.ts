/** Standard output that loses nothing in silence. */
import { closeSync, fstatSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';

const DESCRIPTOR = 1;

/**
 * Node's own stream ignores it when a file takes only a part of a write, as on a disk that is filling up. This one
 * writes the rest or fails, and after a failure writes no more, so that the file has no hole.
 */
export function standardOutput(): Writable {
  if (!fstatSync(DESCRIPTOR).isFile()) return process.stdout;
  return new Writable({
    write(bytes: Buffer, _encoding, done) {
      try {
        writeFileSync(DESCRIPTOR, bytes);
      } catch (error) {
        return done(error as Error);
      }
      done();
    },
  });
}

/** Throws if a write has failed after all. A network file system may report a full disk only now. */
export function closeStandardOutput(): void {
  if (fstatSync(DESCRIPTOR).isFile()) closeSync(DESCRIPTOR);
}
