import { type Logger, pino } from 'pino';

/** A JSON log on standard error. This file is loaded only when a worker starts, since pino is slow to load. */
export function logAt(level: string): Logger {
  return pino({ level }, process.stderr);
}
