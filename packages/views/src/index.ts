export { drawResult } from './draw-result.ts';
export { checkDrawable } from './drawing.ts';
