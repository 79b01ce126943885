/**
 * Sends a batch's form without leaving the page, so that a refusal loses nothing: no server can put a chosen file
 * back into a form. It runs in the browser.
 */
export function sendForm(): void {
  /** Resolves to the batch's address, or to what is wrong. */
  async function send(form: HTMLFormElement): Promise<URL | Element | string> {
    const body = new FormData(form);
    const bytes = [...body.values()].reduce((sum, value) => sum + new Blob([value]).size, 0);
    // The server hangs up on such a request, and the browser would not pass on its reason.
    if (bytes > Number(form.dataset.mostBytes)) return form.dataset.tooLarge ?? '';
    const response = await fetch(form.action, { method: 'POST', body });
    if (response.ok) return new URL(response.url);
    if (response.status === 401) return 'You are signed out. Sign in again in another tab, then submit.';
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    return page.querySelector('#fault > *') ?? page.querySelector('main, body')?.textContent ?? '';
  }

  function selectLine(field: HTMLTextAreaElement, number: number): void {
    const lines = field.value.split('\n');
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    field.focus();
    field.setSelectionRange(start, start + lines[number - 1].length);
    field.scrollTop = (field.scrollHeight * (number - 3)) / lines.length;
  }

  document.addEventListener('submit', async (event) => {
    const form = event.target as HTMLFormElement;
    const [fault, field] = [form.querySelector('#fault'), form.querySelector('textarea')];
    if (!fault) return;
    event.preventDefault();
    // A second click, while the first is still on its way, would start a second batch.
    if (form.ariaBusy) return;
    form.ariaBusy = 'true';
    fault.replaceChildren();
    const end = await send(form).catch(() => 'The dashboard does not answer, or a chosen file has changed.');
    if (end instanceof URL) return location.assign(end);
    form.ariaBusy = null;
    fault.append(end);
    if (field && end instanceof HTMLElement && end.dataset.line) selectLine(field, Number(end.dataset.line));
    fault.scrollIntoView({ block: 'nearest' });
  });
  addEventListener('pageshow', () => document.querySelector('form[aria-busy]')?.removeAttribute('aria-busy'));
}
