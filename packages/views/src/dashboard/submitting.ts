/** The forms that start a batch. Asking about some graphs only writes the spec for the user. */
import { DEFAULT_PACE, type NewRun, RedisError, type RunView } from '@blue-branch/engine';
import { type Extension, extendedRun, recordsOf } from '@blue-branch/experiments';
import { grouped, InputError } from '@blue-branch/graph';
import { parseOption, positiveNumber } from '@blue-branch/search';
import { type Context, Hono } from 'hono';
import { askedSpec } from './asked-spec.ts';
import { OverloadError, runChore } from './chores.ts';
import type { Cluster } from './cluster.ts';
import type { Monitor } from './monitor.ts';
import { askPage } from './pages/ask-form.ts';
import { refusalPage } from './pages/form.ts';
import { type Markup, sentence } from './pages/parts.ts';
import { specPage } from './pages/spec-form.ts';
import type { Results } from './results.ts';
import { textIn, type Uploads, uploadsIn, uploadsOf, withinLimits, withUploads } from './uploads.ts';

/** Extending walks over every run, in the thread that also serves the pages. */
const MOST_EXTENDED_RUNS = 1_000_000;

export function submitting(cluster: Cluster, monitor: Monitor, results: Results): Hono {
  const viewOf = (id: string): Promise<RunView> => cluster.ask((model) => model.find(id));
  const submit = (run: NewRun): Promise<string> => cluster.ask((_model, frontier) => frontier.submit(run));

  /** Leads to the batch that `start` makes, or else gives a page with the reason. */
  async function respond(
    context: Context,
    start: () => Promise<string>,
    refused: (fault: string) => Markup,
  ): Promise<Response> {
    try {
      const id = await start();
      monitor.noteChange();
      return context.redirect(`/runs/${id}`, 303);
    } catch (error) {
      return context.html(refused(faultOf(error)), error instanceof InputError ? 400 : 503);
    }
  }

  /** Starts a batch that takes over the finished results of an earlier one, and stops that one. */
  async function extend(earlier: RunView, extension: Extension, uploads: Uploads): Promise<string> {
    const runs = extension.wider ? recordsOf(extension.wider) : Number(earlier.about.runs);
    if (runs > MOST_EXTENDED_RUNS)
      throw new InputError(`past ${grouped(MOST_EXTENDED_RUNS)} runs, use blue-branch batch extend`);
    const run = await extendedRun(cluster.frontier, earlier, extension, DEFAULT_PACE);
    const id = await submit(withUploads(run, uploads));
    await cluster.ask((_model, frontier) => frontier.end(earlier.id, 'cancelled'));
    return id;
  }

  /** A spec that was put back in the form may name the files of the batch that it came from. */
  async function submitSpec(form: FormData): Promise<string> {
    const earlier = form.has('from') ? await viewOf(textIn(form, 'from')) : undefined;
    const inherited = earlier ? await uploadsOf(cluster, earlier.id) : [];
    const given = {
      spec: textIn(form, 'spec'),
      uploads: withinLimits(new Map([...inherited, ...(await uploadsIn(form, 'files'))])),
    };
    if (!earlier || !form.has('keep')) return submit(await runChore('plan', given));
    return extend(earlier, { wider: await runChore('read', given) }, given.uploads).catch(
      (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(
          `${sentence(error.message)} To start afresh, untick “Keep its finished results”.`,
        );
      },
    );
  }

  return new Hono()
    .get('/ask', (context) => context.html(askPage()))
    .post('/ask', (context) =>
      respond(
        context,
        async () => submit(await runChore('plan', await askedSpec(await formOf(context)))),
        // The user has not seen the spec, so its lines and keys would tell them nothing.
        (fault) => refusalPage(fault.replace(/^spec:\d+: (instances\S*: )?/, '')),
      ),
    )
    .get('/new', async (context) => {
      const from = context.req.query('from');
      if (!from) return context.html(specPage({}));
      const { view, status } = await monitor.find(from);
      const { spec, files } = await results.origin(view);
      if (spec === undefined) throw new InputError(`Redis has no spec of ${from}`);
      return context.html(specPage({ text: spec, earlier: { status, files } }));
    })
    .get('/runs', (context) => context.redirect('/'))
    .post('/runs', async (context) => {
      const form = await formOf(context);
      return respond(
        context,
        () => submitSpec(form),
        (fault) => specPage({ text: textIn(form, 'spec'), fault }),
      );
    })
    .post('/runs/:id/extend', (context) => {
      async function raiseTimeout(): Promise<string> {
        const timeout = parseOption('timeout', textIn(await formOf(context), 'timeout'), positiveNumber);
        const earlier = await viewOf(context.req.param('id'));
        return extend(earlier, { timeout }, await uploadsOf(cluster, earlier.id));
      }
      return respond(context, raiseTimeout, refusalPage);
    });
}

/** A body that is no form reads as an empty one. */
function formOf({ req }: Context): Promise<FormData> {
  return req.formData().catch(() => new FormData());
}

function faultOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (error instanceof OverloadError)
    return `The input was not read: ${error.message}. Try again, or use the command line.`;
  // A Redis that was only slow may yet store the batch.
  if (error instanceof RedisError)
    return `${sentence(error.message)} Submit again if the batch does not appear in the list.`;
  throw error;
}
