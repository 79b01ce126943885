/**
 * Holds back a command's own deadlines and heartbeats, so that a test does not race them on a busy machine. This
 * covers `setTimeout` of node:timers/promises and `AbortSignal.timeout`.
 */
import { fileURLToPath } from 'node:url';
import { until } from './cli.js';

const GATE = fileURLToPath(new URL('timer-gate.cjs', import.meta.url));

/** The environment of a command whose timers can be held. */
export const TIMERS_RUNNING = { NODE_OPTIONS: `--require ${JSON.stringify(GATE)}` };
/** The same, with the timers held from the start. */
export const TIMERS_HELD = { ...TIMERS_RUNNING, TIMER_GATE: 'shut' };

function toggle(command, reply) {
  const seen = command.stderr.length;
  command.kill('SIGUSR2');
  return until(reply, () => command.stderr.includes(reply, seen));
}

export const holdTimers = (command) => toggle(command, 'timers held');
export const releaseTimers = (command) => toggle(command, 'timers released');
