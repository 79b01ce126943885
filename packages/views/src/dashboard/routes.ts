/** Every address that the dashboard answers, in the order in which a request meets the checks. */

import { RedisError, type RunView } from '@blue-branch/engine';
import { BATCH_KIND } from '@blue-branch/experiments';
import { InputError, messageOf } from '@blue-branch/graph';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { contextStorage } from 'hono/context-storage';
import { isReading, loopbackHostsOnly, ownOriginOnly, protectiveHeaders, tokenNeeded } from './access.ts';
import { ASSETS } from './assets/index.ts';
import type { Cluster } from './cluster.ts';
import { DOWNLOAD_FORMATS, download } from './download.ts';
import { metricsOf } from './metrics.ts';
import type { Monitor } from './monitor.ts';
import { batchPage } from './pages/batch.ts';
import { runInProgressPage } from './pages/in-progress.ts';
import { messagePage, outagePage } from './pages/layout.ts';
import { failedRuns, type Listing, listingPath, overviewPage, runsMatching } from './pages/overview.ts';
import { CYCLE_FIELDS, recordPage, singleRunPage } from './pages/run.ts';
import { BOARD_PATH, queueBoard } from './queue-board.ts';
import { queryOf } from './record-index.ts';
import { Results, type Row } from './results.ts';
import { submitting } from './submitting.ts';
import { MOST_FORM_BYTES, TOO_LARGE, uploadBytes, uploadNames } from './uploads.ts';

/** Room for the longest spec with every byte percent-encoded. */
const MOST_REQUEST_BYTES = 1 << 20;
/** The overview gives a batch's digest this long to find the reasons for its failures. */
const REASONS_WAIT_MS = 50;

const SVG = { 'Content-Type': 'image/svg+xml' };

export function routes(
  cluster: Cluster,
  monitor: Monitor,
  token: string | undefined,
  warn: (message: string) => void,
): Hono {
  const results = new Results(cluster, warn);
  const app = new Hono({ strict: false }).use(protectiveHeaders, contextStorage());
  if (token === undefined) app.use(loopbackHostsOnly);

  app.get('/healthz', async (context) => {
    const isUp = await unlessOutage(cluster.ask((model) => model.runCount()));
    return isUp === undefined ? context.text('Redis does not answer\n', 503) : context.text('ok\n');
  });
  for (const { path, type, content } of ASSETS) {
    app.get(path, (context) => context.body(content, 200, { 'Content-Type': type }));
  }

  const smallBodiesOnly = bodiesUpTo(MOST_REQUEST_BYTES, 'A request may take 1 MiB.');
  const uploadsToo = bodiesUpTo(MOST_FORM_BYTES, TOO_LARGE);
  if (token !== undefined) app.route('/', tokenNeeded(token, smallBodiesOnly));
  app.use(ownOriginOnly, (context, next) => {
    const mayHaveFiles = context.req.header('Content-Type')?.startsWith('multipart/form-data');
    return (mayHaveFiles ? uploadsToo : smallBodiesOnly)(context, next);
  });

  app.get('/metrics', async (context) => {
    const registry = metricsOf(await unlessOutage(monitor.read()));
    return context.body(await registry.metrics(), 200, { 'Content-Type': registry.contentType });
  });
  app.route(BOARD_PATH, queueBoard(cluster));
  app.route('/', submitting(cluster, monitor, results));

  app.get('/', async (context) => {
    const reading = await monitor.read();
    const failures = await Promise.all(
      failedRuns(reading.runs).map(async (run) => {
        if (run.view.kind !== BATCH_KIND) return { run };
        const digest = results.digest(run.view);
        await digest.advance(run.view.records, REASONS_WAIT_MS);
        return { run, digest };
      }),
    );
    const shown = { reading, history: monitor.history, failures, listing: listingOf(context) };
    return context.html(overviewPage(cluster.frontier.prefix, shown));
  });

  app.get('/runs/:id', async (context) => {
    const run = await monitor.find(context.req.param('id'));
    const { view } = run;
    const origin = await results.origin(view);
    if (run.status.total === 1) {
      const record = view.discarded > 0 ? undefined : await results.record(view, 0);
      const drawing = record && (await results.drawing(view, { position: 0, record }));
      return context.html(singleRunPage(run, origin, record && drawing && { record, drawing }));
    }
    const [query, page, digest] = [queryOf(context.req.query()), pageOf(context), results.digest(view)];
    const found = await results.page(view, query, page);
    // The page waits neither for the digest nor for the plots. A later refresh shows them.
    setImmediate(() => {
      void digest.advance(view.records);
      digest.redraw().catch((error: unknown) => warn(messageOf(error)));
    });
    return context.html(batchPage(run, { query, page, digest, origin, ...found }));
  });

  const viewOf = (id: string): Promise<RunView> => cluster.ask((model) => model.find(id));

  app.post('/runs/:id/cancel', async (context) => {
    const { id } = await viewOf(context.req.param('id'));
    await cluster.ask((_model, frontier) => frontier.end(id, 'cancelled'));
    monitor.noteChange();
    const isOnOverview = context.req.query('page') !== undefined;
    return context.redirect(isOnOverview ? listingPath(listingOf(context)) : `/runs/${id}`, 303);
  });

  async function deleteRuns(
    context: Context,
    views: readonly RunView[],
    listing: Listing,
  ): Promise<Response> {
    for (const { id } of views) await cluster.ask((_model, frontier) => frontier.remove(id));
    monitor.noteChange();
    return context.redirect(listingPath(listing), 303);
  }
  app.post('/runs/:id/delete', async (context) =>
    deleteRuns(context, [await viewOf(context.req.param('id'))], listingOf(context)),
  );
  app.post('/delete-finished', async (context) => {
    // What has ended since the page asked for a confirmation was not confirmed.
    const endedBy = Number(context.req.query('endedBy') ?? Infinity);
    monitor.noteChange();
    const views = runsMatching((await monitor.read()).runs, listingOf(context).search).map(
      ({ view }) => view,
    );
    const finished = views.filter(({ endedAt }) => endedAt !== undefined && endedAt <= endedBy);
    return deleteRuns(context, finished, { page: 1, search: '' });
  });

  app.get('/runs/:id/running/:record{[0-9a-f]+}', async (context) => {
    const { id, record } = context.req.param();
    const batch = await monitor.find(id);
    if (batch.status.running?.some((run) => run.id === record))
      return context.html(runInProgressPage(batch, record));
    // The view is read again, since the run may have ended after the first.
    const position = await results.positionOf(
      await viewOf(id),
      record,
      countIn(context.req.query('after')) ?? 0,
    );
    if (position !== undefined) return context.redirect(`/runs/${id}/results/${position}`, 303);
    return context.html(runInProgressPage(batch, record));
  });

  app.get('/runs/:id/files/:number{[0-9]+}', async (context) => {
    const [{ id }, number] = [await viewOf(context.req.param('id')), Number(context.req.param('number'))];
    const name = (await uploadNames(cluster, id)).at(number);
    if (name === undefined) throw new InputError(`${id} has no such file`);
    return context.body(new Uint8Array(await uploadBytes(cluster, id, number)), 200, {
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name).replaceAll("'", '%27')}`,
    });
  });

  for (const format of DOWNLOAD_FORMATS) {
    app.get(`/runs/:id/results.${format.extension}`, async (context) => {
      const view = await viewOf(context.req.param('id'));
      return download(
        context,
        view.records < Number(view.about.runs) ? `${view.id}-incomplete` : view.id,
        format,
        await results.lines(view),
        warn,
      );
    });
  }
  app.get('/runs/:id/:file{[a-z0-9-]+\\.svg}', async (context) => {
    const view = await viewOf(context.req.param('id'));
    // A page names the version that it means, and is content with any that is as new.
    const records = Math.min(countIn(context.req.query('results')) ?? Infinity, view.records);
    const plots = view.kind === BATCH_KIND ? await results.digest(view).plotsOf(records) : undefined;
    const panel = plots?.panels.find(({ name }) => `${name}.svg` === context.req.param('file'));
    if (panel) return context.body(panel.svg, 200, SVG);
    throw new InputError(`the results of ${view.id} so far give no such plot`);
  });

  async function rowOf(view: RunView, digits: string): Promise<Row> {
    const position = Number(digits);
    const record = await results.record(view, position);
    if (!record) throw new InputError(`${view.id} has no result number ${digits}`);
    return { position, record };
  }

  app.get('/runs/:id/results/:position{[0-9]+}', async (context) => {
    const run = await monitor.find(context.req.param('id'));
    const row = await rowOf(run.view, context.req.param('position'));
    return context.html(recordPage(run, row, await results.drawing(run.view, row)));
  });
  app.get('/runs/:id/results/:position{[0-9]+}/drawing.svg', async (context) => {
    const view = await viewOf(context.req.param('id'));
    const drawing = await results.drawing(view, await rowOf(view, context.req.param('position')));
    if ('lack' in drawing) throw new InputError(drawing.lack);
    return context.body(drawing.svg, 200, SVG);
  });

  for (const field of [undefined, ...CYCLE_FIELDS]) {
    const file = field ? `${field}.txt` : 'result.json';
    app.get(`/runs/:id/results/:position{[0-9]+}/${file}`, async (context) => {
      const view = await viewOf(context.req.param('id') ?? '');
      const { position, record } = await rowOf(view, context.req.param('position') ?? '');
      const text = field ? record[field]?.join('\n') : JSON.stringify(record);
      if (text === undefined) throw new InputError(`the result has no ${field}`);
      return context.body(`${text}\n`, 200, {
        'Content-Type': `${field ? 'text/plain' : 'application/json'}; charset=utf-8`,
        'Content-Disposition': `attachment; filename="${view.id}-${position}-${file}"`,
      });
    });
  }

  app.notFound((context) => context.html(messagePage('Not found', 'the dashboard has no such page'), 404));
  app.onError((error, context) => {
    if (error instanceof RedisError) {
      if (isReading(context) && !context.req.path.includes('.')) return context.html(outagePage(error), 503);
      // The outage page asks for an address each second, which must be neither a change nor a file.
      const address = (/^\/runs\/\w+/.exec(context.req.path)?.[0] ?? '/') as `/${string}`;
      return context.html(
        outagePage(error, {
          address,
          advice: 'If it was a change or a download that you asked for, try again when it is back.',
        }),
        503,
      );
    }
    if (error instanceof InputError) return context.html(messagePage('Not found', error.message), 404);
    warn(`${context.req.method} ${context.req.routePath} failed: ${error.message}`);
    return context.html(messagePage('Something went wrong', "the dashboard's log has the cause"), 500);
  });
  return app;
}

async function unlessOutage<Value>(answer: Promise<Value>): Promise<Value | undefined> {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof RedisError) return undefined;
    throw error;
  }
}

function bodiesUpTo(maxSize: number, refusal: string): MiddlewareHandler {
  return bodyLimit({
    maxSize,
    onError: (context) => context.text(`${refusal}\n`, 413, { Connection: 'close' }),
  });
}

/** A whole number above 0. */
function countIn(text = ''): number | undefined {
  return /^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined;
}

function pageOf({ req }: Context): number {
  return countIn(req.query('page')) ?? 1;
}

function listingOf(context: Context): Listing {
  return { page: pageOf(context), search: context.req.query('search')?.trim() ?? '' };
}
