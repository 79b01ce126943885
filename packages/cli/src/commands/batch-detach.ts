/** `--detach`: a command's input and question, sent to the cluster as a batch. */
import { BatchBuilder, BatchCoordinator, batchRun } from '@blue-branch/experiments';
import { formatInstance } from '@blue-branch/graph';
import { inventedProblems, kindOf, OptionError, type Question } from '@blue-branch/search';
import { settingOf } from '../settings.ts';
import { type Flags, withEnvironment } from './flags.ts';
import { openInput } from './input.ts';

const CANNOT_DETACH = {
  list: 'a listing needs its reader',
  summary: 'a census is fed by its command',
  trace: 'a trace is made in this process',
  checkpoint: 'Redis keeps the frontier itself',
  shard: 'the workers share the work themselves',
};

/** Gives the batch's id. */
export async function detach(files: string[], flags: Flags, question: Question): Promise<string> {
  for (const [flag, reason] of Object.entries(CANNOT_DETACH)) {
    if (flags[flag] !== undefined) throw new OptionError('detach', `cannot go with --${flag}: ${reason}`);
  }
  const setting = settingOf(withEnvironment(flags));
  if (setting.redis === undefined) throw new OptionError('detach', 'needs a cluster: give --redis URL');
  // A batch is made of instances, so there each seed has one that gives only the size.
  const sizes = kindOf(question.task).invents && inventedProblems(question, flags.seeds);
  const lcf = sizes ? [formatInstance(sizes[0].instance, 'lcf').repeat(sizes.length)] : flags.lcf;
  const input = await openInput(files, { ...flags, lcf });
  return BatchCoordinator.with(setting, async (coordinator) => {
    await coordinator.frontier();
    const builder = new BatchBuilder([{ question, timeout: setting.timeoutMs && setting.timeoutMs / 1000 }]);
    // An index counts through the whole input, so it is a place in a file only if there is no other.
    const file = files.length === 1 && files[0] !== '-' && flags.lcf === undefined ? files[0] : undefined;
    const cycleFile = input.cycle && String(flags.cycle);
    if (input.cycle) builder.addFirstCycle(String(flags.cycle), input.cycle);
    for await (const segment of input.segments) builder.addSegment(segment, { file, cycleFile });
    const loaded = builder.finish(file ? `${question.task} ${file}` : question.task, true);
    return coordinator.submit(batchRun(loaded, setting.pace, { ordered: true }));
  });
}
