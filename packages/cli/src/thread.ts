/** What a search thread does. */
import { CHUNK_KIND, chunkHandler, SEARCH_KIND, searchHandler } from '@blue-branch/engine';
import { serveSlices } from '@blue-branch/engine/thread';
import { VERSION } from './release.ts';
import { rendererFor } from './terminal/printer.ts';

serveSlices({
  [SEARCH_KIND]: () => searchHandler,
  [CHUNK_KIND]: () => chunkHandler(rendererFor),
  batch: async () => (await import('@blue-branch/experiments/handler')).batchHandler(VERSION),
  summary: async () => (await import('@blue-branch/experiments/handler')).summaryHandler,
});
