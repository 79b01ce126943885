/** What comes with a form. Its files stay with their batch, so that it can be repeated and extended. */
import { gunzipSync } from 'node:zlib';
import type { NewRun } from '@blue-branch/engine';
import { InputError, pack, unpackBytes } from '@blue-branch/graph';
import type { Cluster } from './cluster.ts';

/** By their names, which have no folder. */
export type Uploads = Map<string, Uint8Array>;

export const MOST_UPLOAD_MIB = 8;
/** The uploads, and room for the longest spec and the other fields. */
export const MOST_FORM_BYTES = (MOST_UPLOAD_MIB + 1) << 20;
export const TOO_LARGE = `An upload may take ${MOST_UPLOAD_MIB} MiB, once unpacked. For more, give the file to a command with --redis and --detach.`;
const MOST_FILES = 100;

/** The attachment that lists the names. File number i is in "upload-i". */
const NAMES = 'uploads';

/** A browser sends each line break of a text as two characters. */
export function textIn(form: FormData, field: string): string {
  const value = form.get(field);
  return typeof value === 'string' ? value.replaceAll('\r\n', '\n') : '';
}

/** The files chosen in one field of a form. A field that was left alone sends one with no name. */
export async function uploadsIn(form: FormData, field: string): Promise<Uploads> {
  const uploads: Uploads = new Map();
  for (const file of form.getAll(field)) {
    if (typeof file === 'string' || !file.name) continue;
    const name = file.name.replace(/.*\//s, '');
    if (uploads.has(name)) throw new InputError(`two files are called ${name}; rename one`);
    uploads.set(name, new Uint8Array(await file.arrayBuffer()));
  }
  return uploads;
}

/** Throws an InputError if the files are past the limits. */
export function withinLimits(uploads: Uploads): Uploads {
  if (uploads.size > MOST_FILES) throw new InputError(`an upload may have ${MOST_FILES} files`);
  let room = MOST_UPLOAD_MIB << 20;
  for (const [name, bytes] of uploads) {
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    try {
      room -= (isGzip ? gunzipSync(bytes, { maxOutputLength: room + 1 }) : bytes).length;
    } catch (error) {
      throw new InputError(
        error instanceof RangeError ? TOO_LARGE : `${name}: the gzip data is damaged or cut short`,
      );
    }
    if (room < 0) throw new InputError(TOO_LARGE);
  }
  return uploads;
}

export function withUploads(run: NewRun, uploads: Uploads): NewRun {
  const files = [...uploads.values()];
  if (files.length === 0) return run;
  const packed = Object.fromEntries(files.map((bytes, number) => [`upload-${number}`, pack(bytes)]));
  return {
    ...run,
    attachments: { ...run.attachments, ...packed, [NAMES]: JSON.stringify([...uploads.keys()]) },
  };
}

export async function uploadNames(cluster: Cluster, id: string): Promise<string[]> {
  return JSON.parse((await cluster.ask((model) => model.attachment(id, NAMES))) ?? '[]');
}

export async function uploadsOf(cluster: Cluster, id: string): Promise<Uploads> {
  const uploads: Uploads = new Map();
  for (const name of await uploadNames(cluster, id))
    uploads.set(name, await uploadBytes(cluster, id, uploads.size));
  return uploads;
}

export async function uploadBytes(cluster: Cluster, id: string, number: number): Promise<Uint8Array> {
  return unpackBytes(await cluster.ask((model) => model.attachment(id, `upload-${number}`)));
}

export interface Submission {
  readonly spec: string;
  readonly uploads: Uploads;
}
