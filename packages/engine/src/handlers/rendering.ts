/** Results become text on the thread that found them, since objects would cost more to send than to solve. */
import type { Problem, Result, Status } from '@blue-branch/search';

/** Some results as text. The engine keeps it in order, and does not know where it goes. */
export interface Rendered {
  text: string;
  /** Text that the renderer keeps apart from the answers, such as complaints. */
  remarks: string;
  /** The statuses among those results, each once. */
  readonly statuses: Status[];
}

/** The caller's way of writing. Both methods append. */
export interface Renderer {
  result(rendered: Rendered, result: Result): void;
  cycles(rendered: Rendered, problem: Problem, cycles: readonly Int32Array[]): void;
}

export function nothingRendered(): Rendered {
  return { text: '', remarks: '', statuses: [] };
}

export function renderResult(renderer: Renderer, result: Result, rendered = nothingRendered()): Rendered {
  if (!rendered.statuses.includes(result.status)) rendered.statuses.push(result.status);
  renderer.result(rendered, result);
  return rendered;
}
