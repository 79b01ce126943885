/** Text in pages and drawings. */
import { grouped } from '@blue-branch/graph';

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Text made safe for HTML or XML, in an element or a quoted attribute. What XML forbids becomes U+FFFD. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[&<>"']/g, (character) => ENTITIES[character])
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}

/**
 * The most width that text may take, in ems. No font is at hand to measure it, so the figures are those of
 * DejaVu Sans, the widest face that a viewer is likely to fall back on.
 */
export function textWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (/[ ijl.,:;'|/]/.test(character)) width += 0.34;
    else if (/[frt()-]/.test(character)) width += 0.42;
    else if (/[a-ln-vx-z\d]/.test(character)) width += 0.64;
    else width += /[A-LN-VX-Z]/.test(character) ? 0.79 : 1.02;
  }
  return width;
}

/** Lines no wider than `ems`, broken at ordinary spaces where possible. Text past `mostLines` gives way to an ellipsis. */
export function wrapText(text: string, ems: number, mostLines: number): string[] {
  const lines = [''];
  for (const word of text.trim().split(/[^\S\u00a0]+/)) {
    for (const piece of textWidth(word) <= ems ? [` ${word}`] : [' ', ...word]) {
      const longer = (lines[lines.length - 1] + piece).trimStart();
      if (textWidth(longer) <= ems) lines[lines.length - 1] = longer;
      else if (lines.length < mostLines) lines.push(piece.trimStart());
      else return lines.with(-1, `${[...lines[mostLines - 1]].slice(0, -1).join('')}…`);
    }
  }
  return lines;
}

/** A measured value to so many significant digits, with its thousands marked. */
export function decimal(value: number, digits: number): string {
  const [whole, fraction] = String(Number(Math.abs(value).toPrecision(digits))).split('.');
  return `${value < 0 ? '−' : ''}${grouped(whole)}${fraction ? `.${fraction}` : ''}`;
}
