/**
 * Fetches the page again and changes only what differs, so that focus, selection, the scroll position and what was
 * typed all stay. It runs in the browser.
 */
export function keepLive(): void {
  const REFRESH_MS = 1000;
  const PATIENCE_MS = 10_000;
  /** The number of the latest request. The answer to an earlier one may be of another address, and is dropped. */
  let latest = 0;
  let isNavigating = false;

  /** What makes a node the same one in the next version of the page, wherever it has moved. */
  function identity(node: Node): string | undefined {
    if (node instanceof HTMLOptionElement) return `option ${node.value}`;
    return node instanceof Element && node.id ? node.id : undefined;
  }

  function isSelected(node: Node): boolean {
    const selection = getSelection();
    return selection !== null && !selection.isCollapsed && selection.containsNode(node, true);
  }

  function patch(shown: Node, fresh: Node): void {
    if (shown.isEqualNode(fresh)) return;
    if (!(shown instanceof Element && fresh instanceof Element)) {
      if (!isSelected(shown)) shown.nodeValue = fresh.nodeValue;
      return;
    }
    if (shown.hasAttribute('data-keep')) return;
    for (const name of shown.getAttributeNames()) if (!fresh.hasAttribute(name)) shown.removeAttribute(name);
    for (const { name, value } of fresh.attributes) {
      if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
    }
    patchChildren(shown, fresh);
  }

  /** A node that stays is never moved, since moving it would take its focus. */
  function patchChildren(shown: Element, fresh: Element): void {
    const unmatched = [...shown.childNodes];
    for (const child of [...fresh.childNodes]) {
      const name = identity(child);
      const at = name ? unmatched.findIndex((old) => identity(old) === name) : 0;
      const match = unmatched[at];
      if (match?.nodeName === child.nodeName && identity(match) === name) {
        for (const gone of unmatched.splice(0, at + 1).slice(0, at)) gone.remove();
        patch(match, child);
      } else shown.insertBefore(child, unmatched[0] ?? null);
    }
    for (const gone of unmatched) gone.remove();
  }

  /** During an outage the page keeps what it last knew, dimmed, below the notice. */
  async function refresh(address: string): Promise<void> {
    const request = ++latest;
    const response = await fetch(address, { signal: AbortSignal.timeout(PATIENCE_MS) });
    const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (request !== latest) return;
    if (response.ok && (!fresh.getElementById('page') || response.headers.has('Refresh'))) {
      // A notice stood in for something that the browser must load itself, and that can be had now.
      document.getElementById('page')?.removeAttribute('data-refresh');
      return location.replace(response.url);
    }
    const isStale = response.status >= 500;
    for (const id of isStale ? ['notice'] : ['notice', 'site', 'page']) {
      const [shown, next] = [document.getElementById(id), fresh.getElementById(id)];
      if (!shown || !next) throw new Error('something other than the dashboard answered');
      patch(shown, next);
    }
    if (!isStale) {
      document.title = fresh.title;
      // The page may have led to another, as a run in progress does to its result.
      if (new URL(response.url).pathname !== location.pathname) history.replaceState(null, '', response.url);
      document.dispatchEvent(new Event('refreshed'));
    }
    document.body.dataset.state = isStale ? 'stale' : 'live';
  }

  function noteLoss(): void {
    document.body.dataset.state = 'lost';
  }

  async function tick(): Promise<void> {
    const address = document.getElementById('page')?.dataset.refresh;
    if (address !== undefined && !document.hidden && !isNavigating)
      await refresh(address || location.href).catch(noteLoss);
    setTimeout(tick, REFRESH_MS);
  }

  /** Shows the results that the address asks for, without leaving the page. */
  async function navigate(address?: string): Promise<void> {
    if (address) history.pushState(null, '', address);
    // A shorter list would otherwise pull the page up.
    document.body.style.minHeight = `${scrollY + innerHeight}px`;
    isNavigating = true;
    await refresh(location.href).catch(noteLoss);
    isNavigating = false;
    document.querySelector<HTMLFormElement>('#filter')?.reset();
  }

  document.addEventListener('click', (event) => {
    const link = (event.target as Element).closest<HTMLAnchorElement>('#results a[href]');
    if (link?.pathname !== location.pathname || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    void navigate(link.href);
  });
  addEventListener('popstate', () => document.getElementById('filter') && navigate());

  document.addEventListener('submit', (event) => {
    const form = event.target as HTMLFormElement;
    if (form.id === 'filter') {
      event.preventDefault();
      const chosen = [...new FormData(form)].filter(([, value]) => value) as string[][];
      return void navigate(`?${new URLSearchParams(chosen)}`);
    }
    if (form.dataset.confirm && !confirm(form.dataset.confirm)) event.preventDefault();
  });
  setTimeout(tick, REFRESH_MS / 4);
}
