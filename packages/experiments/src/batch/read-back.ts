/** Reads a batch, and the instances of its records, back from the cluster. */
import type { ReadModel } from '@blue-branch/engine/redis';
import { generateInstance, InputError, type Instance } from '@blue-branch/graph';
import type { AnyRecord } from '../record.ts';
import { type FileBlock, type LoadedBatch, subjectsOf } from './run-list.ts';
import { readBatchInput, SPEC_ATTACHMENT } from './stored-batch.ts';

async function storedBatch(model: ReadModel, id: string): Promise<Omit<LoadedBatch, 'attachments'>> {
  const input = await model.input(id);
  if (input === undefined) throw new InputError(`Redis no longer has the input of batch ${id}`);
  return readBatchInput(input);
}

export async function loadBatch(model: ReadModel, id: string): Promise<LoadedBatch> {
  const { batch, censuses } = await storedBatch(model, id);
  const spec = await model.attachment(id, SPEC_ATTACHMENT);
  const attachments: Record<string, string> = spec === undefined ? {} : { [SPEC_ATTACHMENT]: spec };
  for (const block of batch.blocks) {
    if ('attachment' in block)
      attachments[block.attachment] = (await model.attachment(id, block.attachment)) ?? '';
  }
  return { batch, attachments, censuses };
}

/** The instance that a record of batch `id` is about. Throws an InputError if it was not a usable one. */
export async function instanceOfRecord(model: ReadModel, id: string, record: AnyRecord): Promise<Instance> {
  const { family, n = 0, seed, familyOptions, file, cycleFile, index } = record;
  if (record.seeds) throw new InputError('a summary is about many graphs');
  if (family !== undefined) return generateInstance(family, n, seed, familyOptions);
  const { batch } = await storedBatch(model, id);
  const block = batch.blocks
    .filter((block): block is FileBlock => 'chunk' in block)
    .find(
      (block) => block.file === file && block.cycleFile === cycleFile && index < block.index + block.count,
    );
  if (!block || index < block.index) throw new InputError(`batch ${id} has no such instance`);
  const bytes = await model.attachment(id, block.attachment);
  return subjectsOf(batch, block, () => bytes)(index - block.index).instance();
}
