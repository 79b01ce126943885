/** Results as files, streamed no faster than the client reads them. */
import { Readable } from 'node:stream';
import { csvHeader, csvRow } from '@blue-branch/experiments';
import { messageOf } from '@blue-branch/graph';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type { Lines } from './results.ts';

interface Format {
  readonly extension: string;
  readonly type: string;
  readonly header: string;
  /** From a record's line of JSON to its line in the file. */
  readonly row: (line: string) => string;
}

export const DOWNLOAD_FORMATS: readonly Format[] = [
  { extension: 'jsonl', type: 'application/jsonl', header: '', row: (line) => `${line}\n` },
  { extension: 'csv', type: 'text/csv', header: csvHeader(), row: (line) => csvRow(JSON.parse(line)) },
];

export function download(
  context: Context,
  name: string,
  { extension, type, header, row }: Format,
  lines: Lines,
  warn: (message: string) => void,
): Response {
  const { outgoing }: HttpBindings = context.env;
  async function* pieces(): AsyncGenerator<Buffer> {
    if (header) yield Buffer.from(header);
    try {
      for await (const some of lines) yield Buffer.from(some.map(row).join(''));
    } catch (error) {
      if (!outgoing.destroyed) warn(`a download was cut off: ${messageOf(error)}`);
      // Ending it in the usual way would let a part pass for the whole.
      outgoing.destroy();
    }
  }
  return context.body(Readable.toWeb(Readable.from(pieces(), { highWaterMark: 1 })) as ReadableStream, 200, {
    'Content-Type': `${type}; charset=utf-8`,
    'Content-Disposition': `attachment; filename="${name}.${extension}"`,
  });
}
