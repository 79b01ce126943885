/** The frame of every page, and the pages that only say what is wrong. */
import type { RedisError } from '@blue-branch/engine';
import { tryGetContext } from 'hono/context-storage';
import { html } from 'hono/html';
import { type Content, type Markup, sentence } from './parts.ts';

interface Frame {
  readonly title: string;
  /** Where the script finds the page's next version: `here` is its own address. Without this it stays as it is. */
  readonly refresh?: 'here' | `/${string}`;
  readonly notice?: Content;
}

export function layout({ title, refresh, notice }: Frame, ...content: Content[]): Markup {
  const live = refresh && html`data-refresh="${refresh === 'here' ? '' : refresh}"`;
  const signOut =
    tryGetContext<{ Variables: { hasCookie?: boolean } }>()?.get('hasCookie') &&
    html`<form method="post" action="/sign-out"><button>Sign out</button></form>`;
  return html`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · Blue Branch</title>
  <link rel="icon" href="/assets/icon.svg">
  <link rel="stylesheet" href="/assets/style.css">
  <script defer src="/assets/live.js"></script>
</head>
<body>
  <header class="top">
    <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="24" height="24">Blue Branch</a>
    <nav id="site" aria-label="Site"><a href="/">Overview</a><a href="/ask">Ask</a><a href="/new">New batch</a>
      <a href="/queue">Queue</a><a href="/metrics">Metrics</a>${signOut}</nav>
  </header>
  <div class="notices"><div id="lost" class="notice bad" role="alert"><strong>The dashboard does not answer.</strong>
    Check that <code>blue-branch dashboard</code> is still running. The workers do not depend on it, and this
    page recovers by itself.</div>
  <div id="notice" role="alert">${notice}</div></div>
  <main id="page" ${live}>${content}</main>
</body>
</html>`;
}

/**
 * It stands in for the page at `address`, or else at its own, and turns into that page when Redis is back.
 * `advice` is about a change that the outage got in the way of.
 */
export function outagePage(
  { message }: RedisError,
  { address, advice }: { address?: `/${string}`; advice?: string } = {},
): Markup {
  const notice = html`<div class="notice bad"><strong>${sentence(message)}</strong>
    Check that it is running and that this machine can reach it. This page recovers by itself. ${advice}</div>`;
  const heading = html`<h1 class="unseen">Redis is down</h1>`;
  return layout({ title: 'Redis is down', refresh: address ?? 'here', notice }, heading);
}

export function messagePage(title: string, message: string): Markup {
  return layout(
    { title },
    html`<div class="card message"><h1>${title}</h1><p>${sentence(message)}</p>
      <p><a href="/">Go to the overview</a></p></div>`,
  );
}

/** Shown while the browser saves a file that was asked for before signing in. */
export function downloadPage(file: string, batchPage: string): Markup {
  return layout(
    { title: 'Signed in' },
    html`<div class="card message"><h1>Signed in</h1><p>Your <a href="${file}">download</a> begins by itself.</p>
      <p><a href="${batchPage}">Go to the batch</a></p></div>`,
  );
}

/**
 * `next` is where signing in leads. Unless a token was just refused, the page refreshes, because a browser withholds
 * the cookie from a visit that began on another site.
 */
export function tokenPage(next: string, wasWrong: boolean): Markup {
  return layout(
    { title: 'Token needed', refresh: wasWrong ? undefined : (next as `/${string}`) },
    html`<form id="token-form" class="card message" method="post" action="/sign-in" data-keep><h1>Token needed</h1>
      <input type="hidden" name="next" value="${next}">
      <p>Enter the token that the dashboard was started with, in <code>BLUE_BRANCH_DASHBOARD_TOKEN</code> or
        <code>--token</code>. A program sends it as <code>Authorization: Bearer</code>.</p>
      ${wasWrong && html`<p class="fault" role="alert">That is not the token.</p>`}
      <div class="controls"><input type="password" name="token" aria-label="Token" required autofocus>
        <button class="primary">Open</button></div></form>`,
  );
}
