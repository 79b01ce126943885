/** Keeps Bull Board's page from freezing in silence, in an outage or after a sign-out. It runs in the browser. */
export function watchHealth(): void {
  const CHECK_MS = 1000;

  async function check(): Promise<void> {
    const response = await fetch('/queue', { method: 'HEAD' }).catch(() => undefined);
    if (response?.status === 401) return location.reload();
    const fault = response?.ok ? '' : `${response ? 'Redis' : 'The dashboard'} does not answer.`;
    const notice = document.getElementById('outage');
    if (notice) {
      notice.textContent = fault && `${fault} What this page shows may be out of date.`;
      notice.hidden = !fault;
    }
    setTimeout(check, CHECK_MS);
  }

  setTimeout(check, CHECK_MS);
}
