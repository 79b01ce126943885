/** Matches stored results to their instances, and checks the evidence of each. */
import { normalize, resolve } from 'node:path';
import { type Item, itemsOf, type Segment } from '@blue-branch/engine';
import {
  formulaOf,
  generateInstance,
  InputError,
  type Instance,
  type Label,
  messageOf,
} from '@blue-branch/graph';
import { checkResult, kindOf } from '@blue-branch/search';
import type { AnyRecord } from './record.ts';

/** `unchecked` is a result with no evidence, such as a count, which only a search could confirm. */
export interface Finding {
  readonly index: number;
  /** A batch record's, whose index alone does not name it. */
  readonly id?: string;
  readonly status: 'verified' | 'unchecked' | 'refused' | 'invalid';
  readonly error?: string;
  /** For a result whose proof has passed: the lines of its DIMACS formula, or why it has none. */
  readonly formula?: () => Iterable<string> | string;
}

/** Where the instances are. */
export interface InstanceSource {
  /** The files that were named, if any. */
  readonly files: readonly string[];
  /** Whether the user named any input. If not, it is opened only once a result calls for it. */
  readonly isNamed: boolean;
  /** Whether it gives only some of the instances, so that a result without one is passed over. */
  readonly isPartial: boolean;
  open(): Promise<{ segments: AsyncIterable<Segment>; cycle?: readonly Label[] }>;
}

/** One finding for each result, and a refusal for each instance that has none. */
export async function* verifyResults(
  results: AsyncIterable<AnyRecord>,
  source: InstanceSource,
): AsyncGenerator<Finding> {
  let instances = source.isNamed ? await Instances.read(source) : undefined;
  let isEmpty = true;
  for await (const result of results) {
    const { index, id, family, n = 0, seed, familyOptions, file } = result;
    isEmpty = false;
    if (result.task && kindOf(result.task).invents) {
      yield {
        index,
        id,
        status: 'unchecked',
        error: `a ${result.task} has no cycle; its command repeats its steps`,
      };
    } else if (family !== undefined) {
      yield judge(result, () => generateInstance(family, n, seed, familyOptions));
    } else if (file !== undefined && isAnotherFile(file, source.files)) {
      yield { index, id, status: 'unchecked', error: `its graph is in ${file}` };
    } else {
      instances ??= await Instances.read(source);
      const item = instances.take(index);
      if (item) yield judge(result, () => item.instance(), item.place);
      else if (!source.isPartial)
        yield { index, id, status: 'refused', error: 'the input has no such instance' };
    }
  }
  if (isEmpty) instances ??= await Instances.read(source);
  for (const index of instances?.untaken() ?? [])
    yield { index, status: 'refused', error: 'it has no result' };
}

/** A record names its file as the spec did, from the spec's folder, so only the end of a path can be compared. */
function isAnotherFile(file: string, [given = '-', ...others]: readonly string[]): boolean {
  if (others.length > 0)
    throw new InputError("a batch numbers each file's graphs from 0; verify one file at a time");
  return given !== '-' && !resolve(given).endsWith(normalize(`/${file}`));
}

/** The input's instances, by index. */
class Instances {
  readonly #cycle: readonly Label[] | undefined;
  readonly #segments: Segment[] = [];
  readonly #taken = new Set<number>();
  /** The segment of the last result, parsed. Results mostly come in input order. */
  #items: Item[] = [];

  static async read(source: InstanceSource): Promise<Instances> {
    const { segments, cycle } = await source.open();
    const instances = new Instances(cycle);
    for await (const segment of segments) instances.#segments.push(segment);
    return instances;
  }

  private constructor(cycle: readonly Label[] | undefined) {
    this.#cycle = cycle;
  }

  take(index: number): Item | undefined {
    if (!this.#items[index - this.#items[0]?.index]) {
      const segment = this.#segments.find(
        ({ index: first, from, to }) => index >= first + from && index < first + to,
      );
      this.#items = segment ? [...itemsOf(segment, this.#cycle)] : [];
    }
    this.#taken.add(index);
    return this.#items[index - this.#items[0]?.index];
  }

  *untaken(): Generator<number> {
    for (const { index: first, from, to } of this.#segments) {
      for (let index = first + from; index < first + to; index++) if (!this.#taken.has(index)) yield index;
    }
  }
}

function judge(result: AnyRecord, instanceOf: () => Instance, place = ''): Finding {
  const { index, id, status, cycle = result.path } = result;
  try {
    const instance = instanceOf();
    if (status === 'found' && !cycle && id !== undefined)
      return {
        index,
        id,
        status: 'refused',
        error: 'the record has no cycle; put "cycles: true" in the spec',
      };
    const check = checkResult(instance, result);
    const isProved = check.status === 'verified' && result.proof !== undefined;
    return { index, id, ...check, ...(isProved && { formula: () => formulaOf(instance, result) }) };
  } catch (error) {
    return { index, id, status: 'invalid', error: place + messageOf(error) };
  }
}
