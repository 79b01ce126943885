import manifest from '../../../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

/** The build is flat, so the thread's module lies beside whichever file this code ends up in. */
export const THREAD_FILE: URL = new URL('./thread.js', import.meta.url);
