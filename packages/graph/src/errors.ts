/** Every error that Blue Branch raises on purpose. Its message is one line, fit to show to a user. */
export class BlueBranchError extends Error {
  override name = 'BlueBranchError';
}

/** A graph, cycle, option or file that cannot be used. The message names the cause. */
export class InputError extends BlueBranchError {
  override name = 'InputError';
}

/** The text of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Why a file could not be read or written, without its name. */
export function fileFault(error: unknown): string {
  // Node's message reads "ENOENT: no such file or directory, open 'name'".
  return /^E[A-Z]+: ([^,]+)/.exec(messageOf(error))?.[1] ?? messageOf(error);
}
