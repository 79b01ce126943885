import { InputError, parseChunk, parseInstances, splitSource } from '@blue-branch/graph';
import { expect } from 'vitest';

export const K4 = ['0 1', '0 2', '0 3', '1 2', '1 3', '2 3'];
export const K4_FROM_1 = ['1 2', '1 3', '1 4', '2 3', '2 4', '3 4'];

/** An instance's edges as sorted text, to compare graphs by their labels. */
export function edgesOf(instance) {
  return instance
    .edges()
    .map((edge) => edge.map(String).sort().join(' '))
    .sort();
}

export function labelsOf(instance) {
  return Array.from({ length: instance.n }, (_, vertex) => instance.labelOf(vertex));
}

export function degreesOf({ graph: { n, offsets } }) {
  return Array.from({ length: n }, (_, vertex) => offsets[vertex + 1] - offsets[vertex]);
}

/** The one instance in an input. */
export function read(input, format, undirected) {
  const entries = parseInstances(input, { file: 'in', format, undirected });
  for (const { instance } of entries) if (instance instanceof Error) throw instance;
  expect(entries).toHaveLength(1);
  return entries[0].instance;
}

/** Why the one instance in an input is refused. */
export function refusal(input, format) {
  const entries = parseInstances(input, { file: 'in', format });
  expect(entries).toHaveLength(1);
  expect(entries[0].instance).toBeInstanceOf(InputError);
  return entries[0].instance.message;
}

/** Each entry's line, with its edges or its message. */
export function outline(entries) {
  return entries.map(({ line, instance }) => [line, instance.message ?? edgesOf(instance)]);
}

/** The chunks of an input that arrives `size` bytes at a time, through one buffer that is filled again. */
export async function chunksOf(input, size, format) {
  const bytes = Buffer.from(input);
  async function* source() {
    const buffer = Buffer.alloc(size);
    for (let at = 0; at < bytes.length; at += size) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
  }
  const chunks = [];
  for await (const chunk of splitSource(source(), { file: 'in', format })) chunks.push(chunk);
  return chunks;
}

export async function streamed(input, size, format) {
  return (await chunksOf(input, size, format)).flatMap((chunk) => [...parseChunk(structuredClone(chunk))]);
}

/** An instance's rows as planar_code, without a header. `order` is 'LE' or 'BE' for 16-bit entries. */
export function planarCode({ graph: { n, offsets, neighbours } }, order) {
  const entries = [n];
  for (let vertex = 0; vertex < n; vertex++) {
    entries.push(...neighbours.subarray(offsets[vertex], offsets[vertex + 1]).map((other) => other + 1), 0);
  }
  if (!order) return Buffer.from(entries);
  const bytes = Buffer.alloc(1 + 2 * entries.length);
  for (const [at, entry] of entries.entries()) bytes[`writeUInt16${order}`](entry, 1 + 2 * at);
  return bytes;
}
