/**
 * The pages' one script. It fetches the page again and changes only what differs, so that focus, selection and
 * what was typed all stay. The browser gets this function's source, so it may use nothing from outside itself.
 */
export function keepLive(): void {
  const REFRESH_MS = 1000;
  const PATIENCE_MS = 10_000;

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
    const response = await fetch(address, { signal: AbortSignal.timeout(PATIENCE_MS) });
    const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (response.ok && !fresh.getElementById('page')) {
      // A notice stood in for something that is not one of our pages, and that can be had now.
      document.getElementById('page')?.removeAttribute('data-refresh');
      return location.reload();
    }
    const isStale = response.status >= 500;
    for (const id of isStale ? ['notice'] : ['notice', 'page']) {
      const [shown, next] = [document.getElementById(id), fresh.getElementById(id)];
      if (!shown || !next) throw new Error('something other than the dashboard answered');
      patch(shown, next);
    }
    if (!isStale) document.title = fresh.title;
    document.body.dataset.state = isStale ? 'stale' : 'live';
  }

  async function tick(): Promise<void> {
    const address = document.getElementById('page')?.dataset.refresh;
    if (address === undefined) return;
    if (!document.hidden) {
      await refresh(address || location.href).catch(() => {
        document.body.dataset.state = 'lost';
      });
    }
    setTimeout(tick, REFRESH_MS);
  }

  document.addEventListener('submit', (event) => {
    const question = (event.target as HTMLFormElement).dataset.confirm;
    if (question && !confirm(question)) event.preventDefault();
  });
  setTimeout(tick, REFRESH_MS / 4);
}
