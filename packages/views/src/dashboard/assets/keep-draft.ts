/** Keeps what was typed into a form's text area for as long as the tab is open. It runs in the browser. */
export function keepDraft(): void {
  /** The browser's store holds a few megabytes. */
  const LONGEST_DRAFT = 1_000_000;
  let known: HTMLTextAreaElement | undefined;

  function adopt(): void {
    const field = document.querySelector<HTMLTextAreaElement>('textarea[data-draft]');
    if (!field || field === known) return;
    known = field;
    field.value = sessionStorage.getItem(field.id) ?? field.value;
    field.addEventListener('input', () => {
      if (field.value.length <= LONGEST_DRAFT) sessionStorage.setItem(field.id, field.value);
    });
  }

  adopt();
  document.addEventListener('refreshed', adopt);
}
