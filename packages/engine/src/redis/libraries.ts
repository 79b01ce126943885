/** BullMQ and ioredis. To `import` them, Node first scans their files for exports, which doubles the time to load them. */
import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);

export const bullmq: typeof import('bullmq') = load('bullmq');
export const ioredis: typeof import('ioredis') = load('ioredis');
