/** The entry point of a search thread. */
import { requirePrecompiled } from './precompiled.ts';

requirePrecompiled('./serve.cjs');
