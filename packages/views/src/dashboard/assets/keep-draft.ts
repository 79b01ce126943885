/** Keeps what was typed into the spec form for as long as the tab is open. It runs in the browser. */
export function keepDraft(): void {
  const KEY = 'spec';
  let known: HTMLTextAreaElement | undefined;

  function adopt(): void {
    const field = document.querySelector<HTMLTextAreaElement>('textarea#spec');
    if (!field || field === known) return;
    known = field;
    if (field.dataset.line) selectLine(field, Number(field.dataset.line));
    // A spec that the server sent back is the latest draft already.
    if (!('returned' in field.dataset)) field.value = sessionStorage.getItem(KEY) ?? field.value;
    field.addEventListener('input', () => sessionStorage.setItem(KEY, field.value));
  }

  function selectLine(field: HTMLTextAreaElement, number: number): void {
    const lines = field.value.split('\n');
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    field.setSelectionRange(start, start + lines[number - 1].length);
    field.scrollTop = (field.scrollHeight * (number - 3)) / lines.length;
    document.getElementById('spec-fault')?.scrollIntoView({ block: 'center' });
  }

  adopt();
  document.addEventListener('refreshed', adopt);
}
