/** A folder of saved frontiers, with one file for each problem that outlasted its first slice. */
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { BlueBranchError, fileFault, InputError } from '@blue-branch/graph';
import { fingerprintOf, type Problem, type Result } from '@blue-branch/search';
import type { NewRun } from '../protocol.ts';
import { writeWhole } from '../write-whole.ts';

/** The version of a checkpoint file. Version 1 differs only in holding tasks of format 1, which workers upgrade. */
const CHECKPOINT_FORMAT = 2;
/** The name of a save that is under way, or was killed. */
const DRAFT = /^[a-z-]+-[0-9a-f]{16}\.json\.[0-9a-f]+\.tmp$/;
/** A command that starts on the same folder sweeps away a draft in the making too, and the save is then repeated. */
const MOST_SAVE_TRIES = 5;

type Saved = { readonly result: Result } | Pick<NewRun, 'phaseData' | 'tasks' | 'counters'>;

export class Checkpoint {
  readonly #file: string;

  /** Makes the folder and clears it of drafts. One that cannot be written is so refused before any work is done. */
  static prepare(folder: string): void {
    try {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
      for (const name of readdirSync(folder))
        if (DRAFT.test(name)) rmSync(join(folder, name), { force: true });
    } catch (error) {
      throw new InputError(`cannot keep checkpoints in ${folder}: ${fileFault(error)}`);
    }
  }

  constructor(folder: string, problem: Problem) {
    const { task, shard, maxSteps, sequential, echo } = problem.question;
    const name = digest(JSON.stringify([fingerprintOf(problem), shard, maxSteps, sequential, echo]));
    this.#file = join(folder, `${task}-${name}.json`);
  }

  load(): Saved | undefined {
    if (!existsSync(this.#file)) return undefined;
    const damaged = new InputError(`${this.#file} is damaged; delete it to start this run again`);
    let content: { format?: unknown; checksum?: unknown; saved: Saved } | null;
    try {
      content = JSON.parse(readFileSync(this.#file, 'utf8'));
    } catch {
      throw damaged;
    }
    if (Number(content?.format) > CHECKPOINT_FORMAT)
      throw new InputError(`${this.#file} is from a newer release`);
    if (!content?.saved || content.checksum !== digest(JSON.stringify(content.saved))) throw damaged;
    // What failed may succeed under other settings, such as more memory, so it starts again.
    return 'result' in content.saved && content.saved.result.status === 'failed' ? undefined : content.saved;
  }

  /** Replaces the file in one step, so that a kill at any moment leaves a whole one. */
  save(saved: Saved): void {
    const text = JSON.stringify(saved);
    const content = `{"format":${CHECKPOINT_FORMAT},"checksum":"${digest(text)}","saved":${text}}`;
    for (let tries = 1; ; tries++) {
      try {
        writeWhole(this.#file, content);
        return;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || tries === MOST_SAVE_TRIES)
          throw new BlueBranchError(`cannot save the checkpoint ${this.#file}: ${fileFault(error)}`);
      }
    }
  }
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
