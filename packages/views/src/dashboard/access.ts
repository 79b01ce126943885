/** Who may ask the dashboard for what. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { OptionError } from '@blue-branch/search';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { tokenPage } from './pages/layout.ts';

const SHORTEST_TOKEN = 16;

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

/** Takes the token as a bearer. A browser trades it for a cookie, through the form or in the URL of the overview. */
export function tokenNeeded(token: string, smallBodiesOnly: MiddlewareHandler): Hono {
  const pass = digest(`cookie ${token}`).toString('hex');
  // Cookies ignore ports, so dashboards on one host with different tokens need different names.
  const cookie = `blue-branch-${digest(pass).toString('hex', 0, 4)}`;
  const refuse = (context: Context, next: string, wasWrong: boolean): Response | Promise<Response> =>
    context.html(tokenPage(next, wasWrong), 401, { 'WWW-Authenticate': 'Bearer' });

  function signIn(context: Context, offered: string, next: string): Response | Promise<Response> {
    if (!isSecret(offered, token)) return refuse(context, next, true);
    const secure = context.req.header('X-Forwarded-Proto') === 'https';
    setCookie(context, cookie, pass, { httpOnly: true, sameSite: 'Strict', secure });
    return context.redirect(next, 303);
  }

  return new Hono()
    .get('/sign-in', (context) => context.redirect('/', 303))
    .post('/sign-in', ownOriginOnly, smallBodiesOnly, async (context) => {
      const form = new URLSearchParams(await context.req.text());
      return signIn(context, form.get('token')?.trim() ?? '', ownAddress(form.get('next') ?? '/'));
    })
    .post('/sign-out', ownOriginOnly, (context) => {
      deleteCookie(context, cookie);
      return context.redirect('/', 303);
    })
    .use(async (context: Context, next) => {
      const { req } = context;
      const offered = req.path === '/' ? req.query('token') : undefined;
      // A "+" that was pasted into a URL arrives as a space, and a token has no spaces.
      if (offered !== undefined) return signIn(context, offered.replaceAll(' ', '+'), '/');
      const hasCookie = isSecret(getCookie(context, cookie), pass);
      context.set('hasCookie', hasCookie);
      if (hasCookie || isSecret(bearerOf(context), token)) return next();
      const { pathname, search } = new URL(req.url);
      return refuse(context, isReading(context) ? ownAddress(pathname + search) : '/', false);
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

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
