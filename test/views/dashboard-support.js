/** A dashboard process on loopback, and plain HTTP to it. `fetch` would not send a Host of our choosing. */
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { linesOf, start, until } from '../support/cli.js';

/** Starts a dashboard on a free port, and resolves when it has printed its URL. */
export async function startDashboard({ flags }, args = [], env = {}) {
  const running = start(['dashboard', ...flags, '--port', 0, ...args], {
    env: { BLUE_BRANCH_DASHBOARD_TOKEN: '', ...env },
  });
  await until(
    'the dashboard to start',
    () => running.stdout.endsWith('\n') || running.child.exitCode !== null,
  );
  if (!running.stdout) throw new Error(`the dashboard did not start: ${running.stderr}`);
  const { origin } = new URL(running.stdout);

  /** Resolves to `{ status, headers, body }`. It follows no redirect. */
  function ask(path, { body, ...options } = {}) {
    return new Promise((resolve, reject) => {
      const read = (response) =>
        text(response).then(
          (body) => resolve({ status: response.statusCode, headers: response.headers, body }),
          reject,
        );
      request(`${origin}${path}`, { agent: false, ...options }, read)
        .on('error', reject)
        .end(body);
    });
  }

  /** Sends a form, as one of the dashboard's own pages does unless other headers are given. */
  const post = (path, fields = {}, headers = { Origin: origin }) =>
    ask(path, {
      method: 'POST',
      headers: { 'Content-Type': 'application/x-www-form-urlencoded', ...headers },
      body: String(new URLSearchParams(fields)),
    });

  /** Submits a spec, given as an object, and resolves to the path of the batch's page. */
  async function submit(spec) {
    const { status, headers, body } = await post('/runs', { spec: JSON.stringify(spec) });
    if (status !== 303) throw new Error(`the spec was refused with ${status}: ${/id="fault".*/.exec(body)}`);
    return headers.location;
  }

  /** Asks for a page until it holds the text, and resolves to it. */
  const showing = (path, wanted) =>
    until(`${path} to show "${wanted}"`, async () => {
      const { body } = await ask(path);
      return body.includes(wanted) && body;
    });

  return Object.assign(running, { origin, ask, post, submit, showing });
}

/** The value of one line of the metrics page. */
export const gauge = async (dashboard, name) =>
  Number(
    linesOf((await dashboard.ask('/metrics')).body)
      .find((line) => line.startsWith(`${name} `))
      ?.split(' ')[1],
  );
