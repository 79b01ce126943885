/** Bull Board, for looking at the raw queue. */
import { createBullBoard } from '@bull-board/api';
import { BullMQAdapter } from '@bull-board/api/bullMQAdapter';
import { HonoAdapter } from '@bull-board/hono';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { BOARD_POLICY, isReading } from './access.ts';
import type { Cluster } from './cluster.ts';

export const BOARD_PATH = '/queue';

/** A way back, which Bull Board would hide in a menu, and a notice that the script shows during an outage. */
const ADDITIONS = `<a href="/" style="position: fixed; inset: auto 1rem 1rem auto; z-index: 10000; padding: 0.6rem 1rem;
  border-radius: 6px; background: #1b5cc8; color: #fff; font: 600 15px system-ui, sans-serif">← Back to the dashboard</a>
<div id="outage" role="alert" hidden style="position: fixed; inset: 0 0 auto; z-index: 10000; padding: 1rem;
  background: #b42318; color: #fff"></div><script src="/assets/health.js"></script>`;

/** Bull Board's page asks another site for fonts. */
const REMOTE_LINK = /<link [^>]*href="(?:https?:)?\/\/[^>]*>/g;

export function queueBoard(cluster: Cluster): Hono {
  const serverAdapter = new HonoAdapter(serveStatic).setBasePath(BOARD_PATH);
  createBullBoard({
    queues: [new BullMQAdapter(cluster.frontier.queue, { readOnlyMode: true })],
    serverAdapter,
    options: { uiConfig: { boardTitle: 'Queue' } },
  });
  return new Hono()
    .use(async (context, next) => {
      // Read-only mode is checked route by route. This also covers whatever a later Bull Board adds.
      if (!isReading(context)) return context.text('The queue is read-only.\n', 405, { Allow: 'GET, HEAD' });
      // Bull Board would show an empty page during an outage, so the dashboard's own notice takes its place.
      if (!context.req.path.startsWith(`${BOARD_PATH}/static/`))
        await cluster.ask((model) => model.runCount());
      await next();
      if (context.res.ok && context.res.headers.get('Content-Type')?.startsWith('text/html')) {
        const page = (await context.res.text())
          .replace(REMOTE_LINK, '')
          .replace('</body>', `${ADDITIONS}</body>`);
        context.res = await context.html(page, 200, { 'Content-Security-Policy': BOARD_POLICY });
      }
      return undefined;
    })
    .use('/api/*', (_context, next) => cluster.ask(next))
    .route('/', serverAdapter.registerPlugin());
}
