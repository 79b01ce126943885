import { gzipSync } from 'node:zlib';
import { readRecords } from '@blue-branch/experiments';
import { InputError } from '@blue-branch/graph';
import { afterAll, expect, test } from 'vitest';
import { batchRecord, collect, jsonLines, scratchFolder } from '../support/records.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

const records = [
  { schema: 1, index: 0, n: 4, status: 'counted', task: 'count', cycles: 3 },
  batchRecord({ file: 'é.s6' }),
];
const [first, second] = records.map((record) => JSON.stringify(record));
const read = (content, warn) => collect(readRecords(scratch.write('r.jsonl', content), warn));

test.each([
  ['plain lines', jsonLines(records)],
  ['no last line end', `${first}\n${second}`],
  ['byte order marks, CRLF and blank lines', `\uFEFF${first}\r\n\r\n  \n\uFEFF${second}\r\n`],
  ['gzip', gzipSync(jsonLines(records))],
  ['joined gzip files', Buffer.concat([gzipSync(`${first}\n`), gzipSync(`${second}\n`)])],
  ['traces and listed cycles', `{"trace":1}\n${first}\n{"index":0,"cycle":[0,1,2,3]}\n${second}\n`],
])('reads %s', async (_, content) => {
  expect(await read(content, expect.unreachable)).toEqual(records);
});

test('an empty file has no records', async () => {
  expect(await read('')).toEqual([]);
});

test('a line and its characters survive being cut into chunks', async () => {
  const long = [batchRecord({ file: '字'.repeat(100_000) }), ...records];
  expect(await read(long)).toEqual(long);
});

test('a half-written last line is a warning, and anywhere else an error', async () => {
  const warnings = [];
  expect(await read(`${first}\n${second.slice(0, 30)}`, (line) => warnings.push(line))).toEqual([records[0]]);
  expect(warnings).toEqual([expect.stringMatching(/r\.jsonl:2: the last line is half written/)]);
  await expect(read(`${second.slice(0, 30)}\n${first}\n`)).rejects.toThrow(/r\.jsonl:1: not a result/);
});

test.each([
  ['C~', /:2: not a result/],
  ['[1]', /:2: not a result/],
  ['{"name":"x"}', /:2: not a result: "schema" is missing/],
  ['{"schema":2,"outcome":"new"}', /:2: schema 2 is from a newer release/],
  [first.replace('counted', 'done'), /"status" is malformed/],
  [first.replace('3}', '"3e9"}'), /"cycles" is malformed/],
  [first.replace('"n":4', '"n":"<b>"'), /"n" is malformed/],
  [first.replace('counted', 'shard'), /"shard" is missing/],
])('refuses %s', async (line, message) => {
  const error = await read(`${first}\n${line}`).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a file that cannot be read is named', async () => {
  await expect(collect(readRecords(scratch.path('absent')))).rejects.toThrow(/absent: no such file/);
  await expect(collect(readRecords(scratch.path('.')))).rejects.toThrow(/is a folder/);
  await expect(read(gzipSync(jsonLines(records)).subarray(0, 40))).rejects.toThrow(/gzip data is cut short/);
});
