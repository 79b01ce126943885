/** From a spec to a batch. Everything is checked, and every file read, before anything runs. */
import { createReadStream } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import {
  FAMILIES,
  FAMILY_OPTIONS,
  type Family,
  type FamilyOptions,
  familySize,
  fileFault,
  INPUT_FORMATS,
  InputError,
  type Label,
  parseCycle,
  splitSource,
} from '@blue-branch/graph';
import {
  kindOf,
  makeQuestion,
  OPTION_NAMES,
  oneOf,
  positiveNumber,
  QUESTION_NAMES,
  wholeNumber,
  yesOrNo,
} from '@blue-branch/search';
import { BatchBuilder, type Seeds } from './batch-builder.ts';
import { filePopulation } from './censuses.ts';
import type { Asked, LoadedBatch } from './run-list.ts';
import { Field } from './spec-field.ts';
import { type FileBytes, findFile, type SpecFiles } from './spec-files.ts';
import { familyOptionsIn, seedsListed, sizesIn } from './spec-ranges.ts';
import { SPEC_ATTACHMENT } from './stored-batch.ts';

const SPEC_VERSION = 1;
const MAX_SPEC_KIB = 256;
const MAX_NAME_LENGTH = 200;
const MAX_QUESTIONS = 1000;

const SPEC_KEYS = ['version', 'name', 'timeout', 'maxSteps', 'cycles', 'instances', 'runs'];
const FAMILY_KEYS = ['family', 'n', 'seeds', ...Object.keys(FAMILY_OPTIONS)];
const FILE_KEYS = ['file', 'cycle', 'format', 'undirected'];
const RUN_OPTIONS = OPTION_NAMES.filter(
  (name) => !QUESTION_NAMES.some((task) => kindOf(task).options[name]?.notInSpec),
);

/** A spec in a file, whose own files are relative to it; or one as an object, with files relative to the process. */
export async function readSpec(spec: string | object): Promise<LoadedBatch> {
  if (typeof spec !== 'string') return batchOf(new Field(spec, () => 'spec'), '.');
  const pieces: Buffer[] = [];
  try {
    // One byte more than is allowed shows that there is too much.
    for await (const piece of createReadStream(spec, { end: 1024 * MAX_SPEC_KIB })) pieces.push(piece);
  } catch (error) {
    throw new InputError(`${spec}: ${fileFault(error)}`);
  }
  const bytes = Buffer.concat(pieces);
  checkSize(bytes.length, spec);
  // Windows PowerShell writes UTF-16.
  const encoding = bytes.toString('hex', 0, 2) === 'fffe' ? 'utf-16le' : 'utf-8';
  return parseSpec(new TextDecoder(encoding).decode(bytes), spec, dirname(spec));
}

export async function parseSpec(
  text: string,
  name = 'spec',
  files: SpecFiles = new Map(),
): Promise<LoadedBatch> {
  checkSize(Buffer.byteLength(text), name);
  const { parseSpecText } = await import('./spec-text.ts');
  return batchOf(parseSpecText(text, name), files, text);
}

function checkSize(bytes: number, name: string): void {
  if (bytes > 1024 * MAX_SPEC_KIB) {
    throw new InputError(`${name}: a spec may take ${MAX_SPEC_KIB} KiB; graphs go in files that it names`);
  }
}

async function batchOf(spec: Field, files: SpecFiles, written?: string): Promise<LoadedBatch> {
  // The version is read first, since a newer version may have keys that are unknown here.
  const version = spec.at('version').optional(wholeNumber(1)) ?? SPEC_VERSION;
  if (version > SPEC_VERSION) {
    throw spec.at('version').fault(`${version} is from a newer release; upgrade blue-branch to run it`);
  }
  spec.allow(SPEC_KEYS);
  const name = spec.at('name').optional(text(MAX_NAME_LENGTH)) ?? 'batch';
  if (!/[^\p{Z}\p{C}]/u.test(name))
    throw spec.at('name').fault('is blank; give a name, or leave the key out');
  const cycles = spec.at('cycles').optional(yesOrNo) ?? false;
  const entries = spec.at('instances').items();
  const asked = askedIn(spec);
  const inventing = asked.filter(({ question }) => kindOf(question.task).invents);
  if (inventing.length > 0 && inventing.length < asked.length) {
    throw spec
      .at('runs')
      .fault(`${inventing[0].question.task} reads no instances, so it needs a spec of its own`);
  }
  const builder = new BatchBuilder(asked);
  const filesRead = new Set<string>();
  for (const entry of entries) {
    if (inventing.length > 0) addBlanks(builder, entry, inventing);
    else if (entry.at('file').value === undefined) addFamily(builder, entry);
    else await addFile(builder, entry, files, filesRead);
  }
  builder.attach(SPEC_ATTACHMENT, written ?? JSON.stringify(spec.value, undefined, 2));
  return builder.finish(name, cycles);
}

function askedIn(spec: Field): Asked[] {
  const timeout = spec.at('timeout').optional(positiveNumber);
  const maxSteps = spec.at('maxSteps').optional(wholeNumber(0));
  const asked: Asked[] = [];
  for (const run of spec.at('runs').items()) {
    const given = run.allow(['task', ...RUN_OPTIONS, 'timeout']);
    const task = run.at('task').required(oneOf(QUESTION_NAMES));
    // A linear question has never taken the spec's limit, and the ids of its records depend on that.
    const inherited = kindOf(task).options.maxSteps && kindOf(task).nature !== 'linear' ? { maxSteps } : {};
    for (const { value: method } of run.at('method').oneOrMore()) {
      if (asked.length === MAX_QUESTIONS) throw spec.at('runs').fault(`may have ${MAX_QUESTIONS} items`);
      asked.push({
        question: run.blaming(() => makeQuestion(task, { ...inherited, ...given, method })),
        timeout: run.at('timeout').optional(positiveNumber) ?? timeout,
      });
    }
  }
  return asked;
}

function addFamily(builder: BatchBuilder, entry: Field): void {
  entry.allow(entry.at('family').value === undefined ? [...FAMILY_KEYS, ...FILE_KEYS] : FAMILY_KEYS);
  if (entry.at('family').value === undefined) throw entry.fault('needs a family or a file');
  const family = entry.at('family').required(oneOf(FAMILIES));
  for (const familyOptions of familyOptionsIn(entry, family))
    addSeeds(builder, entry, family, familyOptions, sizesIn(entry.at('n'), family, familyOptions));
}

/** Questions that invent their instances are given only sizes and seeds. Random instances stand for those. */
function addBlanks(builder: BatchBuilder, entry: Field, asked: readonly Asked[]): void {
  entry.allow(['n', 'seeds']);
  const sizes = sizesIn(entry.at('n'), 'random');
  for (const { question } of asked) {
    for (const n of sizes) entry.at('n').blaming(() => kindOf(question.task).invents?.sizeOf(question, n));
  }
  addSeeds(builder, entry, 'random', undefined, sizes);
}

function addSeeds(
  builder: BatchBuilder,
  entry: Field,
  family: Family,
  familyOptions: FamilyOptions | undefined,
  sizes: readonly number[],
): void {
  const seeds = entry.at('seeds');
  const listed = seeds.isMap || Array.isArray(seeds.value) ? seedsListed(seeds) : undefined;
  const count = listed ? undefined : seeds.optional(wholeNumber(1));
  for (const n of sizes) {
    const distinct = familySize(family, n);
    const wanted = Math.min(distinct, count ?? (family === 'all' ? distinct : 1));
    // A family without seeds has one instance, whatever seeds it is given.
    const ranges: Seeds[] = listed && (distinct > 1 || family === 'all') ? listed : [[0, wanted - 1]];
    if (ranges.some(([, last]) => last >= distinct)) {
      throw seeds.fault(`family ${family} has the seeds 0 to ${distinct - 1} at n = ${n}`);
    }
    entry.blaming(() => builder.addFamily({ family, familyOptions, n }, ranges));
  }
}

async function addFile(
  builder: BatchBuilder,
  entry: Field,
  files: SpecFiles,
  read: Set<string>,
): Promise<void> {
  entry.allow(FILE_KEYS);
  const path = (value: unknown): string => posix.normalize(text()(value));
  const file = entry.at('file').required(path);
  const cycleFile = entry.at('cycle').optional(path);
  const format = entry.at('format').optional(oneOf(INPUT_FORMATS));
  const reading = { file, format, undirected: entry.at('undirected').optional(yesOrNo) };
  const key = JSON.stringify([file, cycleFile]);
  if (read.has(key)) return;
  read.add(key);

  async function using(field: Field, name: string, use: (bytes: FileBytes) => Promise<void>): Promise<void> {
    try {
      await use(await findFile(files, name));
    } catch (error) {
      throw error instanceof InputError ? field.blamed(error) : field.fault(`${name}: ${fileFault(error)}`);
    }
  }

  let cycle: Label[] | undefined;
  if (cycleFile !== undefined) {
    await using(entry.at('cycle'), cycleFile, async (bytes) => {
      cycle = await parseCycle(await buffer(bytes()), cycleFile);
      builder.addFirstCycle(cycleFile, cycle);
    });
  }
  await using(entry.at('file'), file, async (bytes) => {
    if (builder.needs.population) {
      if (typeof files !== 'string')
        throw new InputError('a summary of a file is fed by its command; use "batch run"');
      builder.addPopulation(await filePopulation(resolve(files, file), { file, cycleFile }, reading, cycle));
    }
    if (!builder.needs.segments) return;
    let index = 0;
    for await (const chunk of splitSource(builder.hashing(bytes()), reading)) {
      builder.addSegment(
        { chunk, index, from: 0, to: chunk.count },
        { file, cycleFile, inputFormat: format },
      );
      index += chunk.count;
    }
    if (index === 0) throw new InputError(`there is no graph in ${file}`);
  });
}

/** YAML reads `name: 2024` as a number, which will do. */
function text(longest = 4096): (value: unknown) => string {
  return (value) => {
    const given = typeof value === 'number' ? String(value) : value;
    if (typeof given === 'string' && given !== '' && given.length <= longest) return given;
    throw new InputError(`must be text of 1 to ${longest} characters`);
  };
}
