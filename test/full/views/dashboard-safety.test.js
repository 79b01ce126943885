import { appRoutes } from '@bull-board/api/dist/routes.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cluster, scratch } from '../../support/cli.js';
import { findRedis } from '../../support/redis.js';
import { gauge, startDashboard } from '../../views/dashboard-support.js';

const TOKEN = 'correct+horse/battery=staple';
const SPEC = { instances: [{ family: 'random', n: 20, seeds: 40 }], runs: [{ task: 'solve' }] };
const changesTo = (batch) => [`${batch}/cancel`, `${batch}/delete`, '/delete-finished'];

let redis;
beforeAll(async () => {
  redis = await findRedis();
});
afterAll(() => redis.stop());

test('without a token it answers only to loopback names, and takes changes only from its own pages', async () => {
  const dashboard = await startDashboard(cluster(redis.url));
  const { ask, post, origin } = dashboard;
  expect(dashboard.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  for (const path of ['/', '/metrics', '/healthz', '/queue', '/queue/api/queues']) {
    const statusFor = async (Host) => (await ask(path, { headers: { Host } })).status;
    for (const name of ['localhost:8080', '127.0.0.1', '[::1]:80']) expect(await statusFor(name)).toBe(200);
    for (const name of ['other.test', 'localhost.other.test', '127.0.0.1.other.test:80']) {
      expect(await statusFor(name)).toBe(403);
    }
  }

  const batch = await dashboard.submit(SPEC);
  for (const headers of [{}, { Origin: 'null' }, { Origin: 'http://other.test' }, { Origin: `${origin}0` }]) {
    expect((await post('/runs', { spec: JSON.stringify(SPEC) }, headers)).status).toBe(403);
    for (const path of [...changesTo(batch), '/ask', `${batch}/extend`])
      expect((await post(path, {}, headers)).status).toBe(403);
  }
  for (const path of changesTo(batch)) expect((await ask(path)).status).toBe(404);
  expect(await gauge(dashboard, 'blue_branch_runs{kind="batch",status="running"}')).toBe(1);

  const { headers } = await ask('/');
  expect(headers['content-security-policy']).toContain("default-src 'none'");
  expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|http|data:/);

  dashboard.kill('SIGINT');
  expect((await dashboard.done).status).toBe(0);
});

test('a token comes as a bearer, or once in the URL for a cookie', async () => {
  const { ask, post, origin } = await startDashboard(cluster(redis.url), [], {
    BLUE_BRANCH_DASHBOARD_TOKEN: TOKEN,
  });
  const bearer = { Authorization: `Bearer ${TOKEN}` };
  expect((await ask('/healthz')).status).toBe(200);
  expect((await ask('/?token=wrong')).headers).not.toHaveProperty('set-cookie');

  for (const written of [TOKEN, encodeURIComponent(TOKEN)]) {
    const { status, headers } = await ask(`/?token=${written}`);
    expect([status, headers.location]).toEqual([303, '/']);
    expect(headers['set-cookie'][0]).toMatch(/; HttpOnly; SameSite=Strict$/);
  }
  const [Cookie] = (await ask(`/?token=${TOKEN}`)).headers['set-cookie'][0].split(';');
  expect(Cookie).not.toContain('horse');

  for (const path of ['/', '/metrics', '/queue', '/queue/api/queues']) {
    for (const headers of [{}, { Authorization: `Bearer ${TOKEN}x` }, { Cookie: `${Cookie}0` }]) {
      expect((await ask(path, { headers })).status).toBe(401);
    }
    for (const headers of [bearer, { Cookie }, { ...bearer, Host: 'any.test' }]) {
      expect((await ask(path, { headers })).status).toBe(200);
    }
  }

  const signIn = (next, headers) => post('/sign-in', { token: TOKEN, next }, headers);
  expect((await signIn('/runs/x?page=2')).headers.location).toBe('/runs/x?page=2');
  for (const next of ['//other.test', '/\\other.test', 'http://other.test', '/\t/other.test']) {
    expect((await signIn(next)).headers.location).toBe('/');
  }
  expect((await signIn('/', { Origin: 'http://other.test' })).status).toBe(403);

  const submitWith = async (headers) => (await post('/runs', { spec: JSON.stringify(SPEC) }, headers)).status;
  expect(await submitWith(undefined)).toBe(401);
  expect(await submitWith({ Cookie })).toBe(403);
  expect(await submitWith({ Cookie, Origin: 'http://other.test' })).toBe(403);
  expect(await submitWith({ ...bearer, Origin: 'http://other.test' })).toBe(403);
  expect(await submitWith(bearer)).toBe(303);
  const proxied = { Host: 'proxy.test', Origin: 'https://proxy.test' };
  const [theirs] = (await signIn('/', proxied)).headers['set-cookie'][0].split(';');
  expect(await submitWith({ Cookie: theirs, ...proxied })).toBe(303);

  const batch = (await post('/runs', { spec: JSON.stringify(SPEC) }, bearer)).headers.location;
  for (const path of changesTo(batch)) {
    expect([(await post(path)).status, (await post(path, {}, { Cookie })).status]).toEqual([401, 403]);
  }
  for (const path of changesTo(batch)) expect((await post(path, {}, bearer)).status).toBe(303);

  // Signing out ends that sign-in, even for a copy of its cookie, and no other.
  await post('/sign-out', {}, { Cookie, Origin: origin });
  expect((await ask('/', { headers: { Cookie } })).status).toBe(401);
  expect((await ask('/', { headers: { Cookie: theirs, ...proxied } })).status).toBe(200);
});

test('a spec can neither read a file nor be endless', async () => {
  const { ask, post, origin } = await startDashboard(cluster(redis.url));
  const file = scratch({ 'graph.lcf': '[5,-5]^8\n' })('graph.lcf');
  const refused = await post('/runs', {
    spec: `# </textarea>\ninstances: [{ file: ${file} }]\nruns: [{ task: solve }]`,
  });
  expect(refused.status).toBe(400);
  expect(refused.body).toContain(`spec:2: instances[0].file: ${file} is not among the uploaded files`);
  expect(refused.body).toContain(`# &lt;/textarea&gt;\ninstances: [{ file: ${file} }]`);

  const declared = { Origin: origin, 'Content-Length': 2 ** 20 + 1 };
  expect((await ask('/runs', { method: 'POST', headers: declared })).status).toBe(413);
  const chunked = { Origin: origin, 'Transfer-Encoding': 'chunked' };
  expect((await post('/runs', { spec: 'x'.repeat(2 ** 20) }, chunked)).status).toBe(413);
  expect((await post('/runs', { other: 'field' })).status).toBe(400);

  const upload = {
    Origin: origin,
    'Content-Type': 'multipart/form-data; boundary=x',
    'Content-Length': 10 << 20,
  };
  expect(await ask('/ask', { method: 'POST', headers: upload })).toMatchObject({
    status: 413,
    body: expect.stringContaining('8 MiB'),
  });
});

test("every route of Bull Board's that changes the queue is refused", async () => {
  const dashboard = await startDashboard(cluster(redis.url));
  const { ask, origin } = dashboard;
  await dashboard.submit(SPEC);
  const queueNow = async () => {
    const [{ name }] = JSON.parse((await ask('/queue/api/queues')).body).queues;
    return JSON.parse((await ask(`/queue/api/queues?activeQueue=${name}&status=waiting`)).body).queues[0];
  };
  const before = await queueNow();
  expect(before).toMatchObject({ readOnlyMode: true, isPaused: false, counts: { waiting: 2 } });

  const values = { queueName: before.name, jobId: before.jobs[0].id, queueStatus: 'waiting' };
  const changing = appRoutes.api.filter(({ method }) => method !== 'get');
  expect(changing.length).toBeGreaterThan(15);
  for (const { method, route } of changing) {
    const path = `/queue${route.replace(/:(\w+)/g, (_, name) => values[name] ?? 'any')}`;
    expect((await ask(path, { method, headers: { Origin: origin }, body: '{}' })).status, path).toBe(405);
  }
  expect(await queueNow()).toEqual(before);
  expect((await ask('/queue')).body).not.toMatch(/(href|src)="(https?:)?\/\//);
  expect((await ask('/queue/static/absent.js')).status).toBe(404);
});
