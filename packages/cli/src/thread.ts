/** The entry point of a search thread. */
import { CHUNK_KIND, chunkHandler, SEARCH_KIND, searchHandler } from '@blue-branch/engine';
import { serveSlices } from '@blue-branch/engine/thread';
import { printerFor } from './terminal/printer.ts';

serveSlices({
  [SEARCH_KIND]: () => searchHandler,
  [CHUNK_KIND]: () => chunkHandler(printerFor),
});
