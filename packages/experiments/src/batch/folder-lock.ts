/**
 * Keeps two commands out of one result folder. Each makes an empty file named after itself, and then looks for
 * others. So no lock is ever taken over, and a dead command's file is merely passed by.
 */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BlueBranchError, InputError } from '@blue-branch/graph';

/** A process on another machine cannot be looked at, so it shows that it lives by touching its file. */
const TOUCH_MS = 2000;
const SILENCE_MS = 20_000;
/** Two that start together see each other, so both step back and try again. */
const TRIES = 4;
const LONGEST_PAUSE_MS = 100;

const LOCK_NAME = /^\.lock-(\w+)-(\d+)-(\d*)$/;
const MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

export class FolderLock {
  readonly #path: string;
  readonly #timer: NodeJS.Timeout;

  static async take(folder: string): Promise<FolderLock> {
    const own = `.lock-${MACHINE}-${process.pid}-${birthOf(process.pid) ?? ''}`;
    for (let tries = 1; ; tries++) {
      let holder: string | undefined = own;
      if (!readdirSync(folder).includes(own)) {
        writeFileSync(join(folder, own), '');
        holder = readdirSync(folder).find((name) => name !== own && isHeld(folder, name));
        if (holder === undefined) return new FolderLock(join(folder, own));
        rmSync(join(folder, own));
      }
      const [, machine, pid] = LOCK_NAME.exec(holder) ?? [];
      // A job that was moved from a machine that died must not fail for its own old lock.
      if (machine !== MACHINE && (await fallsSilent(join(folder, holder)))) continue;
      if (machine !== MACHINE || tries >= TRIES) {
        const where = machine === MACHINE ? '' : ' on another machine';
        throw new InputError(
          `${folder} is in use by process ${pid}${where}; let it end, or use another folder`,
        );
      }
      await sleep(Math.random() * LONGEST_PAUSE_MS);
    }
  }

  private constructor(path: string) {
    this.#path = path;
    this.#timer = setInterval(() => this.#touch(), TOUCH_MS).unref();
  }

  /** Throws if this process was taken for dead, as after a long suspension. */
  confirm(): void {
    if (!this.#touch())
      throw new BlueBranchError(`${this.#path} is gone: another command may have the folder`);
  }

  release(): void {
    clearInterval(this.#timer);
    rmSync(this.#path, { force: true });
  }

  #touch(): boolean {
    try {
      utimesSync(this.#path, new Date(), new Date());
      return true;
    } catch {
      return false;
    }
  }
}

/** Whether this is the lock of a live command. A dead one's is removed. */
function isHeld(folder: string, name: string): boolean {
  const [, machine, pid, birth] = LOCK_NAME.exec(name) ?? [];
  if (!machine) return false;
  const path = join(folder, name);
  const held = machine === MACHINE ? isAlive(Number(pid), birth) : Date.now() - touchedAt(path) < SILENCE_MS;
  if (!held) rmSync(path, { force: true });
  return held;
}

/** Waits until another machine's lock is touched, or has been silent for too long and is removed. */
async function fallsSilent(path: string): Promise<boolean> {
  const before = touchedAt(path);
  const deadline = Math.min(before, Date.now()) + SILENCE_MS;
  while (Date.now() < deadline && touchedAt(path) === before) await sleep(LONGEST_PAUSE_MS);
  if (touchedAt(path) > before) return false;
  rmSync(path, { force: true });
  return true;
}

function touchedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function isAlive(pid: number, birth: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  return birth === '' || birthOf(pid) === birth;
}

/** On Linux, when a live process began. It tells the holder from a later process with its number. */
function birthOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return undefined;
  }
}
