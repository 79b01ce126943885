/** Typed arrays as text, for JSON that travels between threads and machines. Words are little-endian. */
import { InputError } from './errors.ts';

export function pack(values: Uint8Array | Int32Array): string {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64');
}

export function unpackBytes(text: unknown): Uint8Array {
  if (typeof text !== 'string') throw new InputError('stored data lacks an array');
  return Buffer.from(text, 'base64');
}

export function unpackInts(text: unknown): Int32Array {
  const bytes = unpackBytes(text);
  if (bytes.length % 4 !== 0) throw new InputError('stored data holds a truncated array');
  const values = new Int32Array(bytes.length / 4);
  new Uint8Array(values.buffer).set(bytes);
  return values;
}
