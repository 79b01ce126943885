// Runs the scripts of infra/slurm on a one-node Slurm of its own, which listens on loopback only.
// It needs root, and Debian's slurmctld, slurmd, slurm-client and munge. Usage: npm run check:slurm
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { freePort, startRedis } from '../test/support/redis.js';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const [ARRAY, WORKERS] = ['array', 'workers'].map((name) => inProject(`infra/slurm/${name}.sbatch`));
const [host] = hostname().split('.');

assert.equal(process.getuid(), 0, 'Slurm runs jobs only as root here');
for (const program of ['slurmctld', 'slurmd', 'munged'])
  assert.ok(!spawnSync(program, ['-V']).error, 'run "apt-get install slurmctld slurmd slurm-client munge"');
// The daemons listen on the address of the machine's name.
assert.match((await lookup(host, 4)).address, /^127\./, `${host} must resolve to a loopback address`);

const folder = mkdtempSync(join(tmpdir(), 'blue-branch-slurm-'));
const at = (name) => join(folder, name);
// Nothing here may reach the cluster that the caller's environment names, of Slurm or of Blue Branch.
const inherited = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|BLUE_BRANCH)_/.test(name));
const env = {
  ...Object.fromEntries(inherited),
  SLURM_CONF: at('slurm.conf'),
  PATH: folder + delimiter + process.env.PATH,
};
const run = (program, ...args) =>
  execFileSync(program, args.map(String), {
    cwd: folder,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: 300_000,
  });
const answer = (...args) => JSON.parse(run('blue-branch', ...args, '--json'));
const submit = (...args) => run('sbatch', '--parsable', ...args).trim();
const daemons = [];

try {
  await startSlurm();
  for (const check of [
    arrayMergesToTheWhole,
    memoryIsSetPerCore,
    requeuedShardGoesOn,
    workersServeAndLeave,
  ]) {
    await check();
    console.log(`ok  ${check.name}`);
  }
} finally {
  spawnSync('scancel', ['--me', '--signal=KILL', '--full'], { env, timeout: 10_000 });
  for (const daemon of daemons.reverse()) if (daemon.kill()) await once(daemon, 'exit');
  rmSync(folder, { recursive: true, force: true });
}

async function startSlurm() {
  const settings = {
    ClusterName: 'check',
    SlurmctldHost: `${host}(127.0.0.1)`,
    SlurmctldPort: await freePort(),
    SlurmdPort: await freePort(),
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    SlurmUser: 'root',
    AuthInfo: `socket=${at('munge.socket')},cred_expire=5`,
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU_Memory',
    SlurmdParameters: 'config_overrides',
    StateSaveLocation: at('state'),
    SlurmdSpoolDir: at('spool'),
    SlurmctldPidFile: at('slurmctld.pid'),
    SlurmdPidFile: at('slurmd.pid'),
    NodeName: `${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=8192`,
    PartitionName: 'all Nodes=ALL Default=YES State=UP',
  };
  const lines = Object.entries(settings).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(at('slurm.conf'), lines.join(''));
  symlinkSync(inProject('dist/cli.js'), at('blue-branch'));
  // munged insists that everyone can reach its socket.
  chmodSync(folder, 0o755);
  run('mungekey', '--create', '--keyfile', at('munge.key'));
  const begin = (program, ...args) =>
    daemons.push(spawn(program, args, { cwd: folder, env, stdio: 'ignore' }));
  const files = ['key', 'pid', 'seed', 'log'].map((part) => `--${part}-file=${at(`munge.${part}`)}`);
  begin('munged', '--foreground', `--socket=${at('munge.socket')}`, ...files);
  await until('munged', () => existsSync(at('munge.socket')));
  begin('slurmctld', '-D');
  begin('slurmd', '-D');
  await until(
    'the node',
    () => spawnSync('sinfo', ['-h', '-o', '%T'], { env, encoding: 'utf8' }).stdout === 'idle\n',
  );
}

async function arrayMergesToTheWhole() {
  writeFileSync(at('small.lcf'), run('blue-branch', 'generate', 'random', '--n', 60));
  submit('--wait', '--array=0-2', ARRAY, 'total', 'count', 'small.lcf');
  const shards = [0, 1, 2].map((index) => `total/shard-${index}.jsonl`);
  assert.equal(answer('merge', ...shards).cycles, answer('count', 'small.lcf').cycles);
}

function memoryIsSetPerCore() {
  const job = submit('--hold', '--mem-per-cpu=3G', '--array=0', ARRAY, 'unused', 'count', 'small.lcf');
  assert.match(run('scontrol', 'show', 'job', job), /MinMemoryCPU=3G/);
  run('scancel', job);
  assert.throws(() => submit('--hold', '--mem=3G', WORKERS), /mutually exclusive/);
}

async function requeuedShardGoesOn() {
  writeFileSync(at('large.lcf'), run('blue-branch', 'generate', 'random', '--n', 116));
  const job = submit(
    '--array=0',
    '--output=log',
    ARRAY,
    'tree',
    'tree',
    'large.lcf',
    '--checkpoint-every',
    0.2,
  );
  const saves = at('tree/shard-0.checkpoint');
  await until('a checkpoint', () => existsSync(saves) && readdirSync(saves).length > 0);
  run('scontrol', 'requeue', job);
  await until('the result', () => existsSync(at('tree/shard-0.jsonl')));
  assert.match(readFileSync(at('log'), 'utf8'), /goes on from its checkpoint/);
  assert.equal(answer('merge', 'tree/shard-0.jsonl').nodes, answer('tree', 'large.lcf').nodes);
}

async function workersServeAndLeave() {
  const redis = await startRedis();
  try {
    const alone = answer('count', 'small.lcf');
    Object.assign(env, { BLUE_BRANCH_REDIS_URL: redis.url, IDLE_SECONDS: '10' });
    const job = submit('--array=1-2', '--cpus-per-task=1', WORKERS);
    assert.equal(answer('count', 'small.lcf').cycles, alone.cycles);
    await until('the workers to leave', () => run('squeue', '--noheader') === '');
    assert.equal(run('scontrol', 'show', 'job', job).match(/JobState=COMPLETED/g).length, 2);
  } finally {
    await redis.stop();
  }
}

async function until(what, probe) {
  for (const deadline = Date.now() + 300_000; !probe(); await sleep(100))
    assert.ok(Date.now() < deadline, `still waiting for ${what}`);
}
