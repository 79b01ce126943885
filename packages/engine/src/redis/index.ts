export { ClusterWorker } from './cluster-worker.ts';
export { type QueueDepth, ReadModel } from './read-model.ts';
export { RedisFrontier, type WorkerView } from './redis-frontier.ts';
