/** Shows a notice on Bull Board's page for as long as an outage lasts. It runs in the browser. */
export function watchHealth(): void {
  const CHECK_MS = 1000;

  async function check(): Promise<void> {
    const fault = await fetch('/healthz').then(
      ({ ok }) => (ok ? '' : 'Redis does not answer.'),
      () => 'The dashboard does not answer.',
    );
    const notice = document.getElementById('outage');
    if (notice) {
      notice.textContent = fault && `${fault} What this page shows may be out of date.`;
      notice.hidden = !fault;
    }
    setTimeout(check, CHECK_MS);
  }

  setTimeout(check, CHECK_MS);
}
