/** Who may ask the dashboard for what. */
import { createHash, randomUUID, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { OptionError } from '@blue-branch/search';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { downloadPage, tokenPage } from './pages/layout.ts';

const SHORTEST_TOKEN = 16;
/** One more sign-in ends the oldest. */
const MOST_SIGN_INS = 10_000;

/** The addresses that a browser saves and does not show. The first group is the page that offers them. */
const DOWNLOAD = /^(\/runs\/\w+)\/(results\.\w+|results\/\d+\/\w+\.(txt|json)|files\/\d+)$/;

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "connect-src 'self'",
  "form-action 'self'",
  "frame-ancestors 'none'",
];

/** Nothing inline, and nothing from elsewhere. */
const PAGE_POLICY = [...POLICY, "style-src 'self'", "img-src 'self'", "base-uri 'none'"].join('; ');

/** Bull Board has inline styles and images, and a base element. Its scripts get no more room than ours. */
export const BOARD_POLICY = [
  ...POLICY,
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "base-uri 'self'",
].join('; ');

/** Refuses to listen beyond this machine without a token, and refuses a weak token anywhere. */
export function checkExposure(host: string, token: string | undefined): void {
  if (host === '') throw new OptionError('host', 'must be an address or a name');
  if (token === undefined && !isLoopback(host)) {
    throw new OptionError(
      'host',
      `${JSON.stringify(host)} is not loopback, so it needs a token of at least ${SHORTEST_TOKEN} characters in BLUE_BRANCH_DASHBOARD_TOKEN or --token`,
    );
  }
  if (token !== undefined && (token.length < SHORTEST_TOKEN || /[^!-~]/.test(token))) {
    throw new OptionError(
      'token',
      `(or BLUE_BRANCH_DASHBOARD_TOKEN) must have at least ${SHORTEST_TOKEN} characters, all ASCII and none a space`,
    );
  }
}

export const protectiveHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  const { headers } = context.res;
  if (!headers.has('Content-Security-Policy')) headers.set('Content-Security-Policy', PAGE_POLICY);
  headers.set('Cache-Control', 'no-store');
  headers.set('Cross-Origin-Resource-Policy', 'same-origin');
  // With no-referrer, a browser would send our own forms with the Origin "null".
  headers.set('Referrer-Policy', 'same-origin');
  headers.set('X-Content-Type-Options', 'nosniff');
};

/** Another site can point a name of its own at 127.0.0.1, and would then count as the same origin. */
export const loopbackHostsOnly: MiddlewareHandler = async (context, next) => {
  const name = context.req.header('Host')?.replace(/:\d+$/, '') ?? '';
  if (isLoopback(name.replace(/^\[(.*)\]$/, '$1'))) return next();
  return context.text(
    'Without a token, the dashboard answers only to localhost and loopback addresses.\n',
    403,
  );
};

/**
 * Takes the token as a bearer. A browser trades it for a cookie, through the form or in the URL of the overview.
 * Each sign-in has a secret of its own, which only this process knows, so that signing out can end it.
 */
export function tokenNeeded(token: string, smallBodiesOnly: MiddlewareHandler): Hono {
  /** The digests of those secrets, oldest first. */
  const signIns = new Set<string>();
  // Cookies ignore ports, so each dashboard on a host needs a name of its own.
  const cookieOf = ({ req }: Context): string => `blue-branch-${hex(`${req.header('Host')}`).slice(0, 8)}`;
  const signInOf = (context: Context): string => hex(getCookie(context, cookieOf(context)) ?? '');
  const refuse = (context: Context, next: string, wasWrong: boolean): Response | Promise<Response> =>
    context.html(tokenPage(next, wasWrong), 401, { 'WWW-Authenticate': 'Bearer' });

  function signIn(context: Context, offered: string, next: string): Response | Promise<Response> {
    if (!isSecret(offered, token)) return refuse(context, next, true);
    const secure = context.req.header('X-Forwarded-Proto') === 'https';
    const secret = randomUUID();
    signIns.delete(signInOf(context));
    signIns.add(hex(secret));
    const [oldest] = signIns;
    if (signIns.size > MOST_SIGN_INS) signIns.delete(oldest);
    setCookie(context, cookieOf(context), secret, { httpOnly: true, sameSite: 'Strict', secure });
    return context.redirect(next, 303);
  }

  return new Hono()
    .get('/sign-in', (context) => context.redirect('/', 303))
    .post('/sign-in', ownOriginOnly, smallBodiesOnly, async (context) => {
      const form = new URLSearchParams(await context.req.text());
      return signIn(context, form.get('token')?.trim() ?? '', ownAddress(form.get('next') ?? '/'));
    })
    .post('/sign-out', ownOriginOnly, (context) => {
      signIns.delete(signInOf(context));
      deleteCookie(context, cookieOf(context));
      return context.redirect('/', 303);
    })
    .use(async (context: Context, next) => {
      const { req } = context;
      const offered = req.path === '/' ? req.query('token') : undefined;
      // A "+" that was pasted into a URL arrives as a space, and a token has no spaces.
      if (offered !== undefined) return signIn(context, offered.replaceAll(' ', '+'), '/');
      const hasCookie = signIns.has(signInOf(context));
      context.set('hasCookie', hasCookie);
      if (hasCookie || isSecret(bearerOf(context), token)) return next();
      const { pathname, search } = new URL(req.url);
      // A browser that is sent straight to a download goes on showing the form.
      const wanted = DOWNLOAD.test(pathname) ? `/download?file=${pathname}` : pathname + search;
      return refuse(context, isReading(context) ? ownAddress(wanted) : '/', false);
    })
    .get('/download', (context) => {
      const [file, page] = DOWNLOAD.exec(context.req.query('file') ?? '') ?? [];
      if (!file) return context.redirect('/', 303);
      return context.html(downloadPage(file, page), 200, { Refresh: `0; url=${file}` });
    });
}

/** The address if it is a path on this site, or else the overview. A browser reads "//" and "/\" as another site. */
function ownAddress(address: string): string {
  return /^\/(?![/\\])[!-~]*$/.test(address) ? address : '/';
}

/** A browser names the page that a change comes from. A program may send a bearer instead, which no form can. */
export const ownOriginOnly: MiddlewareHandler = async (context, next) => {
  if (isReading(context)) return next();
  const [origin, host] = [context.req.header('Origin'), context.req.header('Host')?.toLowerCase()];
  const own = origin === `http://${host}` || origin === `https://${host}`;
  if (own || (origin === undefined && bearerOf(context) !== undefined)) return next();
  return context.text("A change needs the dashboard's own address in its Origin header.\n", 403);
};

export function isReading({ req }: Context): boolean {
  return req.method === 'GET' || req.method === 'HEAD';
}

function isLoopback(host: string): boolean {
  const family = isIP(host);
  return family === 0
    ? host.toLowerCase() === 'localhost'
    : LOOPBACK.check(host, family === 4 ? 'ipv4' : 'ipv6');
}

function bearerOf({ req }: Context): string | undefined {
  return /^Bearer +(\S+)$/i.exec(req.header('Authorization') ?? '')?.[1];
}

/** Compares digests, so that the time taken tells neither the secret's content nor its length. */
function isSecret(offered: string | undefined, secret: string): boolean {
  return offered !== undefined && timingSafeEqual(digest(offered), digest(secret));
}

function hex(text: string): string {
  return digest(text).toString('hex');
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
