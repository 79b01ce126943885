/** How figures show the bound that Deligkas, Mertzios, Spirakis and Zamaraev claim for their own tree, and for nothing else. */
import type { Look } from './canvas.ts';

export const PAPER_BASE = 1.23103;
export const BOUND_NAME = `${PAPER_BASE}ⁿ, the paper’s bound for its own tree`;
export const BOUND_LINE: Look = { colour: '#999999', dash: 'none' };
/** At a single size there is no line to draw. */
export const BOUND_POINT: Look = { colour: '#999999', symbol: 'wye' };
/** How far above the data the axis may reach in order to show the bound. */
export const BOUND_HEADROOM = 1000;
