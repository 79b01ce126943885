// Preloaded into a command by timers.js. SIGUSR2 shuts or opens a gate, and a timer that is due waits at a shut gate.
const { EventEmitter, once } = require('node:events');
const timers = require('node:timers/promises');

const gate = new EventEmitter().setMaxListeners(0);
let shut = process.env.TIMER_GATE === 'shut';
process.on('SIGUSR2', () => {
  shut = !shut;
  if (!shut) gate.emit('open');
  console.error(JSON.stringify({ msg: shut ? 'timers held' : 'timers released' }));
});

const sleep = timers.setTimeout;
timers.setTimeout = async (ms, value, options) => {
  await sleep(ms, value, options);
  if (shut) await once(gate, 'open', { signal: options?.signal });
  return value;
};
AbortSignal.timeout = (ms) => {
  const controller = new AbortController();
  const reason = new DOMException('The time ran out', 'TimeoutError');
  timers.setTimeout(ms, undefined, { ref: false }).then(() => controller.abort(reason));
  return controller.signal;
};
require('node:module').syncBuiltinESMExports();
