/** Results become text on the thread that found them, since objects would cost more to send than to solve. */
import type { ChunkCursor } from '@blue-branch/graph';
import type { Problem, Result, Status } from '@blue-branch/search';

/** Some results as text. The engine keeps it in order, and does not know where it goes. */
export interface Rendered {
  text: string;
  /** Text that the renderer keeps apart from the answers, such as complaints. */
  remarks: string;
  /** The first thing that the input held and that was ignored. */
  notice?: string;
  /** The statuses among those results, each once. */
  statuses: readonly Status[];
  /** The instances that a `totalsOnly` renderer leaves out because they have no answer. */
  undecided?: Undecided[];
}

export interface Undecided {
  readonly result: Result;
  /** The instance as the input had it, a byte to a character. */
  readonly copy: string;
}

/** The caller's way of writing. Its methods append. */
export interface Renderer {
  /** It reads only a result's status and totals, and its text has no record of each instance. */
  readonly totalsOnly?: boolean;
  /** Its text is just the copies of the instances that pass. */
  readonly isCopier?: boolean;
  /** The result may be overwritten after the call. In a stream, the cursor stands at its instance. */
  result(rendered: Rendered, result: Result, cursor?: ChunkCursor): void;
  cycles?(rendered: Rendered, problem: Problem, cycles: readonly Int32Array[]): void;
  /** Appends what it has held back. It is called before the renderer is given another `Rendered`. */
  close?(rendered: Rendered): void;
}

export function nothingRendered(): Rendered {
  return { text: '', remarks: '', statuses: [] };
}

/** About how many characters an undecided instance takes on its way. */
const UNDECIDED_SIZE = 400;

/** In characters, roughly. */
export function sizeOf({ text, remarks, undecided }: Rendered): number {
  return text.length + remarks.length + UNDECIDED_SIZE * (undecided?.length ?? 0);
}

export function addResult(
  renderer: Renderer,
  rendered: Rendered,
  result: Result,
  cursor?: ChunkCursor,
): void {
  // A `push` would change the empty array's kind, for which V8 compiles a stream's loop again.
  if (!rendered.statuses.includes(result.status)) rendered.statuses = rendered.statuses.concat(result.status);
  if (result.notice) rendered.notice ??= result.notice;
  renderer.result(rendered, result, cursor);
}

/** One result by itself. */
export function renderResult(renderer: Renderer, result: Result, cursor?: ChunkCursor): Rendered {
  const rendered = nothingRendered();
  addResult(renderer, rendered, result, cursor);
  renderer.close?.(rendered);
  return rendered;
}

/** For a `totalsOnly` renderer, which must pass over no instance in silence. */
export function setAside(rendered: Rendered, result: Result, cursor?: ChunkCursor): void {
  rendered.undecided ??= [];
  rendered.undecided.push({ result, copy: cursor?.copy() ?? '' });
}
