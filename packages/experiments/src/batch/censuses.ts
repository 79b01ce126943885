/**
 * A spec's runs with `summary`. Each gives one record for a whole file, or for all the seeds of a family at one size.
 * `batch run` streams the graphs to the workers, so neither Redis nor the batch's limits bound their number.
 */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type Coordinator, segmentsOf } from '@blue-branch/engine';
import { type Chunk, type Label, READ_BYTES, type ReadOptions, splitSource } from '@blue-branch/graph';
import type { Shard } from '@blue-branch/search';
import { summarise } from '../census/summarise.ts';
import {
  type Asked,
  type CensusRun,
  type FamilyBlock,
  idOf,
  keyOfAsked,
  keyOfFamily,
  type Population,
  type Range,
} from './run-list.ts';

/** A chunk of a family's instances has about this many vertices in all. */
const VERTICES_PER_CHUNK = 1 << 17;

export interface FamilyOrigin extends Omit<FamilyBlock, 'seed' | 'count'> {
  readonly seeds: [first: number, last: number][];
}

export function censusRuns(populations: readonly Population[], questions: readonly Asked[]): CensusRun[] {
  return populations.flatMap((population) =>
    questions.map((asked) => ({ id: idOf(population.key, keyOfAsked(asked)), population, asked })),
  );
}

/** The blocks must all be of one family and size. */
export function familyPopulation(blocks: readonly FamilyBlock[]): Population {
  const [{ family, familyOptions, n }] = blocks;
  const seeds = blocks.map(({ seed, count }): [number, number] => [seed, seed + count - 1]);
  return {
    key: `${keyOfFamily(blocks[0])} ${JSON.stringify(seeds)}`,
    origin: { family, n, seeds, familyOptions: familyOptions && { ...familyOptions } },
  };
}

/** The first chunk of a family's graphs with the seeds `from` to `to` - 1. */
export function generatedChunk({ family, familyOptions, n }: FamilyOrigin, { from, to }: Range): Chunk {
  const count = Math.min(Math.ceil(VERTICES_PER_CHUNK / n), to - from);
  const generated = { family, n, seed: from, familyOptions };
  return { file: family, format: 'lcf', line: 1, bytes: new Uint8Array(0), count, generated };
}

function* familyChunks(origin: FamilyOrigin): Generator<Chunk> {
  for (const [first, last] of origin.seeds) {
    for (let from = first; from <= last; ) {
      const chunk = generatedChunk(origin, { from, to: last + 1 });
      yield chunk;
      from += chunk.count;
    }
  }
}

/** Reads the file once for its hash, and keeps nothing of it. */
export async function filePopulation(
  path: string,
  origin: { readonly file: string; readonly cycleFile?: string },
  reading: ReadOptions,
  cycle: readonly Label[] | undefined,
): Promise<Population> {
  const bytes = (): AsyncIterable<Buffer> => createReadStream(path, { highWaterMark: READ_BYTES });
  const hash = createHash('sha256');
  for await (const piece of bytes()) hash.update(piece);
  if (reading.undirected) hash.update('undirected');
  return {
    key: `file ${JSON.stringify([origin.file, origin.cycleFile, reading.format, cycle])} ${hash.digest('hex')}`,
    origin: { ...origin, inputFormat: reading.format, undirected: reading.undirected },
    cycle,
    chunks: () => splitSource(bytes(), reading),
  };
}

/** The run's record, or a shard's part of it. An abort throws its reason. */
export async function censusRecord(
  coordinator: Coordinator,
  census: CensusRun,
  shard: Shard | undefined,
  version: string,
): Promise<string> {
  const { signal, onNotice } = coordinator.setting;
  const { id, population, asked } = census;
  const { origin, cycle } = population;
  const { question, timeout } = asked;
  const chunks = population.chunks?.() ?? familyChunks(origin as FamilyOrigin);
  const input = { segments: segmentsOf(chunks), cycle, digest: () => id };
  const summary = await summarise(
    coordinator,
    { ...question, shard },
    input,
    (undecided) => {
      const name = origin.file ?? `${origin.family}, n = ${origin.n}`;
      for (const { result } of undecided) {
        if (!signal?.aborted)
          onNotice?.(`${name}: #${result.index} is undecided: ${result.error ?? result.status}`);
      }
    },
    timeout && 1000 * timeout,
  );
  signal?.throwIfAborted();
  return JSON.stringify({ ...summary, ...censusStamp(census, version) });
}

/** What turns a summary into a batch's record. */
export function censusStamp({ id, population, asked }: CensusRun, version: string): object {
  const { task: _, method, ...options } = asked.question;
  return { method, id, ...population.origin, options, timeout: asked.timeout, version };
}
