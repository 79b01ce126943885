/** The cluster for Prometheus. The names are a promise to whoever has built on them. */
import { Gauge, Registry } from 'prom-client';
import type { Reading } from './monitor.ts';

const RUN_STATUSES = ['running', 'done', 'cancelled', 'timeout', 'failed'] as const;

/** Without a reading, the other gauges are left out: a zero would claim that the cluster is idle. */
export function metricsOf(reading: Reading | undefined): Registry {
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name: `blue_branch_${name}`, help, labelNames, registers: [registry] });

  gauge('redis_up', 'Whether Redis answered: 1 or 0.').set(Number(reading !== undefined));
  if (!reading) return registry;
  const { workers, threads, stepsPerSecond, depth, runs, results } = reading;
  gauge('workers', 'Worker processes with a recent heartbeat.').set(workers.length);
  gauge('threads', 'Search threads of those workers.').set(threads);
  gauge('nodes_per_second', 'Steps of every kind a second, over all workers.').set(stepsPerSecond);
  gauge('open_tasks', 'Tasks still to be searched, whether or not they are queued yet.').set(depth.openTasks);
  gauge('results', 'Finished results of the batches and single runs in Redis.').set(results);

  const jobs = gauge('queue_jobs', 'Jobs in the queue, by state.', 'state');
  jobs.set({ state: 'waiting' }, depth.waitingJobs);
  jobs.set({ state: 'active' }, depth.activeJobs);

  const byStatus = gauge('runs', 'Batches and single runs in Redis, by status.', 'kind', 'status');
  for (const kind of ['batch', 'search'])
    for (const status of RUN_STATUSES) byStatus.set({ kind, status }, 0);
  for (const { status } of runs) byStatus.inc({ kind: status.kind, status: status.status });
  return registry;
}
