/** Users' text in pages and drawings. */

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

/** A generous estimate of the width of text in a sans-serif face, in ems: no font is at hand to measure it. */
export function textWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (/[ ijlft.,:;'()|/]/.test(character)) width += 0.33;
    else if (/[a-ln-vx-z\d=-]/.test(character)) width += 0.58;
    else width += /[A-LN-VX-Z]/.test(character) ? 0.75 : 1.02;
  }
  return width;
}

/** Lines no wider than `ems`, broken at spaces where possible. Text past `mostLines` gives way to an ellipsis. */
export function wrapText(text: string, ems: number, mostLines: number): string[] {
  const lines = [''];
  for (const word of text.trim().split(/\s+/)) {
    for (const piece of textWidth(word) <= ems ? [` ${word}`] : [' ', ...word]) {
      const longer = (lines[lines.length - 1] + piece).trimStart();
      if (textWidth(longer) <= ems) lines[lines.length - 1] = longer;
      else if (lines.length < mostLines) lines.push(piece.trimStart());
      else return lines.with(-1, `${[...lines[mostLines - 1]].slice(0, -1).join('')}…`);
    }
  }
  return lines;
}
