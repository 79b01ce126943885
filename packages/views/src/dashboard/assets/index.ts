/** All that a page loads besides its figures. It is part of the bundle. */
import { keepDraft } from './keep-draft.ts';
import { keepLive } from './keep-live.ts';
import { sendForm } from './send-form.ts';
import style from './style.css' with { type: 'text' };
import { watchHealth } from './watch-health.ts';

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32" fill="none" stroke-linecap="round">
<circle cx="16" cy="16" r="13" stroke="#8593a6" stroke-width="3"/>
<path d="M7 7 21 28M28 11 7 25" stroke="#2f74e0" stroke-width="4"/></svg>`;

/** The browser gets these functions' source, so they may use nothing from outside themselves. */
function script(path: string, ...parts: (() => void)[]): { path: string; type: string; content: string } {
  return {
    path,
    type: 'text/javascript; charset=utf-8',
    content: parts.map((part) => `(${part})();\n`).join(''),
  };
}

export const ASSETS = [
  { path: '/assets/style.css', type: 'text/css; charset=utf-8', content: style },
  script('/assets/live.js', keepLive, keepDraft, sendForm),
  script('/assets/health.js', watchHealth),
  { path: '/assets/icon.svg', type: 'image/svg+xml', content: ICON },
];
