import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { growthFits, Summary } from '@blue-branch/experiments';
import { describe, expect, test } from 'vitest';
import { checkBatch, formatInstance, generate, runBatch, tree } from '../../../dist/index.js';
import {
  csvRows,
  deterministic,
  HEAWOOD,
  manifestOf,
  recordLines,
  recordsIn,
  specText,
} from '../../batch/support.js';
import { CLI, cleanEnv, linesOf, output, results, run, scratch, start, until } from '../../support/cli.js';
import { table } from '../../support/vectors.js';

const TREE = [{ task: 'tree' }];
const random = (seeds, n = 20) => [{ family: 'random', n, seeds }];
/** One quick run, and one that no test outlasts. */
const ENDLESS = [{ family: 'chain', n: [20, 400] }];
const LOLLIPOP = [{ task: 'solve', method: 'lollipop' }];

async function recordsOf(spec, options = {}) {
  const out = scratch()();
  await runBatch(spec, { out, ...options });
  return recordsIn(out);
}

describe('results', () => {
  test('the census gives the known totals', async () => {
    const runs = [{ task: 'tree' }, { task: 'count' }, ...LOLLIPOP];
    const records = await recordsOf({ instances: [{ family: 'all', n: { from: 4, to: 12 } }], runs });
    for (const row of table('totals.tsv').filter(({ n }) => n <= 12)) {
      const [trees, counts, walks] = runs.map(({ task }) =>
        records.filter((one) => one.n === row.n && one.task === task),
      );
      const sum = (some, field) => some.reduce((total, record) => total + record[field], 0);
      expect({
        n: row.n,
        instances: trees.length,
        hamiltonian_cycles: sum(counts, 'cycles'),
        alternating_through_0: sum(trees, 'alternatingCycles'),
        none_connected_through_0: trees.filter((record) => record.hamiltonianLeaves === 0).length,
        rotations: sum(walks, 'rotations'),
        most_rotations: Math.max(...walks.map((record) => record.rotations)),
      }).toEqual(row);
    }
  });

  test.each([
    [[{ family: 'random', n: { from: 30, to: 60, step: 10 }, seeds: 40 }], TREE, 1.15, 0.015],
    [[{ family: 'chain', n: { from: 20, to: 60, step: 4 } }], LOLLIPOP, 1.181, 0.002],
  ])('the growth of %j has the known base', async (instances, runs, base, within) => {
    const summary = new Summary();
    for (const record of await recordsOf({ instances, runs })) summary.add(record);
    expect(Math.abs(growthFits(summary)[0].base - base)).toBeLessThan(within);
  });

  test('a run that outlasts its slice gets a frontier, and the same record', async () => {
    const [record] = await recordsOf({ instances: random([3], 90), runs: TREE }, { sliceMs: 1 });
    const { ms, tasks, ...alone } = await tree(generate('random', { n: 90, seed: 3 }));
    expect(record).toMatchObject({ ...alone, task: 'tree', family: 'random', seed: 3 });
    expect(record.cpuMs).toBeGreaterThan(0);
    expect(record.tasks).toBeGreaterThan(1);
  });

  test('a limit or a bad instance ends one run, and the exit status tells', async () => {
    const graphs = `${HEAWOOD}\n[2,2,9]^3\n${formatInstance(generate('chain', { n: 400 }), 'lcf')}`;
    const runs = [
      { ...LOLLIPOP[0], timeout: 0.2 },
      { ...LOLLIPOP[0], maxSteps: 500 },
    ];
    const at = scratch({
      '=g': graphs,
      spec: specText([{ file: '=g' }, { family: 'regular', n: 10 }], runs),
    });
    const { status, stdout } = await run(['batch', 'run', at('spec'), '--out', at('out')]);
    expect([status, linesOf(stdout)[0]]).toEqual([2, expect.stringContaining('8 of 8 runs')]);
    const records = recordsIn(at('out'));
    const ofFile = (index) => records.filter((record) => record.file === '=g' && record.index === index);
    expect(ofFile(0).map((record) => [record.status, record.cycle])).toEqual(
      Array(2).fill(['found', undefined]),
    );
    expect(ofFile(1)[0]).toMatchObject({ status: 'invalid', error: expect.stringContaining('=g:2: ') });
    expect(ofFile(2).find(({ options }) => options)).toMatchObject({ status: 'timeout', rotations: 500 });
    const timed = ofFile(2).find(({ timeout }) => timeout);
    expect([timed.status, timed.ms >= 200, timed.rotations > 0]).toEqual(['timeout', true, true]);
    expect(records.find(({ family }) => family).error).toContain('has degree 4');
    expect(csvRows(at('out')).filter((row) => row.includes(",'=g,"))).toHaveLength(6);
  });

  test('the cycles of a file of many chunks pass verify', async () => {
    const graphs = await output(['generate', 'random', '--n', 60, '--count', 1000]);
    const at = scratch({
      graphs,
      spec: specText([{ file: 'graphs' }], [{ task: 'solve' }], { cycles: true }),
    });
    await runBatch(at('spec'), { out: at('out'), sliceMs: 2 });
    const findings = await results(['verify', at('graphs'), '--results', at('out/results.jsonl')]);
    expect(findings.map(({ status }) => status)).toEqual(Array(1000).fill('verified'));
  });

  test('verify checks each record against its own instance, generated or in a file', async () => {
    const instances = [...random(2), { file: 'a' }, { file: 'b' }];
    const spec = specText(instances, LOLLIPOP, { cycles: true });
    const at = scratch({ a: HEAWOOD, b: '[5,-5]^8', spec });
    await runBatch(at('spec'), { out: at('out') });
    const records = recordsIn(at('out'));
    const verify = (given, ...files) =>
      run([
        'verify',
        ...files.map((name) => at(name)),
        '--json',
        '--results',
        scratch({ given: given.map((record) => JSON.stringify(record)).join('\n') })('given'),
      ]);

    const mixed = await verify(records, 'a');
    expect(mixed.status).toBe(1);
    expect(mixed.results.map(({ id, status }) => [id, status])).toEqual(
      records.map(({ id, file }) => [id, file === 'b' ? 'unchecked' : 'verified']),
    );
    const good = records.find(({ seed }) => seed === 0);
    const alone = await verify([good, { ...good, seed: 1 }, { ...good, cycle: undefined }]);
    expect(alone.results.map(({ status }) => status)).toEqual(['verified', 'refused', 'refused']);
    expect(alone.results[2].error).toContain('cycles: true');
    expect((await verify(records, 'a', 'b')).stderr).toContain('one file at a time');
  });

  test('shards merge into the whole, and a missing one is named', async () => {
    const spec = { instances: random(10), runs: [...TREE, ...LOLLIPOP] };
    const at = scratch();
    const totals = [];
    for (const shard of [1, 2, 3])
      totals.push((await runBatch(spec, { out: at(`${shard}`), shard: `${shard}/3` })).total);
    expect(totals).toEqual([7, 6, 7]);
    const files = [1, 2, 3].map((shard) => at(`${shard}/results.jsonl`));
    expect(deterministic(await results(['merge', ...files]))).toEqual(deterministic(await recordsOf(spec)));
    expect((await run(['merge', ...files.slice(1)])).stderr).toMatch(/1\/3.*missing/);
    await expect(runBatch(spec, { out: at('1'), shard: '2/3' })).rejects.toThrow(
      'holds shard 1/3, not shard 2/3',
    );
    const wider = { ...spec, instances: random(10, [18, 20]) };
    await expect(runBatch(wider, { out: at('1'), shard: '1/3' })).rejects.toThrow('a shard of another spec');
  });

  test('a dry run only counts', async () => {
    const at = scratch({ spec: specText(random(1_000_000), [...TREE, ...LOLLIPOP]) });
    expect(await output(['batch', 'run', at('spec'), '--dry-run', '--out', at('out')])).toBe(
      '2000000 runs\n',
    );
    expect(existsSync(at('out'))).toBe(false);
    expect(await checkBatch(at('spec'), { shard: '0/3' })).toEqual({ name: 'batch', total: 666_667 });
    expect(await run(['batch', 'run', at('spec')])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--out is needed'),
    });
  });
});

describe('a result folder', () => {
  const SPEC = { name: 'one', instances: random(20), runs: TREE };

  test.each([
    ['half a line', 30, 1],
    ['the last newline', 1, 0],
  ])('that lost %s resumes', async (_, lost, added) => {
    const out = scratch()();
    await runBatch(SPEC, { out });
    const before = recordLines(out);
    truncateSync(`${out}/results.jsonl`, before.join('\n').length + 1 - lost);
    expect(await runBatch(SPEC, { out })).toMatchObject({ status: 'done', done: 20, added });
    expect(recordLines(out).slice(0, 19)).toEqual(before.slice(0, 19));
    expect(deterministic(recordsIn(out))).toEqual(deterministic(before.map((line) => JSON.parse(line))));
  });

  test('that could not be written to its end resumes', async () => {
    const at = scratch({ spec: specText(random(1000), TREE) });
    const args = [process.execPath, CLI, 'batch', 'run', at('spec'), '--out', at('out')];
    const full = spawnSync('sh', ['-c', 'ulimit -f 100; exec "$@"', 'sh', ...args], {
      env: cleanEnv,
      encoding: 'utf8',
    });
    expect([full.status, full.stderr]).toEqual([
      1,
      expect.stringMatching(/cannot write .*results.jsonl.*resumes/),
    ]);
    const kept = recordLines(at('out'));
    expect(kept.length).toBeGreaterThan(100);
    expect((await runBatch(at('spec'), { out: at('out') })).done).toBe(1000);
    expect(recordLines(at('out')).slice(0, kept.length)).toEqual(kept);
    expect(new Set(recordsIn(at('out')).map(({ seed }) => seed)).size).toBe(1000);
    expect(csvRows(at('out'))).toHaveLength(1000);
  });

  test('takes a wider spec, and runs only what is new', async () => {
    const out = scratch()();
    await runBatch(SPEC, { out });
    const wider = { ...SPEC, instances: random(25, [18, 20]), runs: [...LOLLIPOP, ...TREE] };
    expect(await runBatch(wider, { out })).toMatchObject({
      total: 100,
      added: 80,
      counts: { counted: 50, found: 50 },
    });
    expect(csvRows(out)).toHaveLength(100);
  });

  test('is refused to another experiment, and left as it was', async () => {
    const out = scratch()();
    await runBatch(SPEC, { out });
    const contents = () => readdirSync(out).map((name) => [name, readFileSync(`${out}/${name}`, 'utf8')]);
    const before = contents();
    for (const [change, reason] of [
      [{ name: 'two' }, 'holds another experiment, "one"'],
      [{ timeout: 5 }, '20 of its 20 runs are not in this spec'],
      [{ instances: random(19) }, '1 of its 20 runs are not in this spec'],
      [{ cycles: true }, 'cycles: false'],
    ]) {
      await expect(runBatch({ ...SPEC, ...change }, { out })).rejects.toThrow(reason);
    }
    expect(contents()).toEqual(before);
    writeFileSync(`${out}/manifest.json`, JSON.stringify({ ...manifestOf(out), version: 2 }));
    await expect(runBatch(SPEC, { out })).rejects.toThrow('format 2, from a newer release');
  });

  test.each(['results.jsonl', 'results.csv', 'report.html', 'manifest.json'])(
    "is refused if it has someone else's %s",
    async (name) => {
      const at = scratch({ [name]: '{"mine' });
      await expect(runBatch(SPEC, { out: at() })).rejects.toThrow(`has a ${name}`);
      expect([readdirSync(at()), readFileSync(at(name), 'utf8')]).toEqual([[name], '{"mine']);
    },
  );

  test('has one command at a time; a killed one does not block it; Ctrl-C keeps what is finished', async () => {
    const at = scratch({ spec: specText(ENDLESS, LOLLIPOP) });
    const args = ['batch', 'run', at('spec'), '--out', at('out')];
    const first = start(args);
    await until('a record', () => recordLines(at('out')).length > 0);
    const kept = recordLines(at('out'));
    await expect(runBatch(at('spec'), { out: at('out') })).rejects.toThrow(`in use by process ${first.pid}`);
    first.kill('SIGKILL');
    await first.done;

    const second = start(args);
    await until('it to resume', () => second.stderr.includes('already has 1 of the 2 runs'));
    second.kill('SIGINT');
    expect(await second.done).toMatchObject({
      status: 130,
      stderr: expect.stringContaining('the batch is cancelled'),
    });
    expect(recordLines(at('out'))).toEqual(kept);
    expect(readdirSync(at('out')).sort()).toEqual(['manifest.json', 'results.jsonl']);
  });

  test('gives a repeated line one row', async () => {
    const out = scratch()();
    const spec = { instances: random(3), runs: TREE };
    await runBatch(spec, { out });
    const rows = csvRows(out);
    appendFileSync(`${out}/results.jsonl`, `${recordLines(out)[1]}\n`);
    expect(await runBatch(spec, { out })).toMatchObject({ status: 'done', done: 3, added: 0 });
    expect(csvRows(out)).toEqual(rows);
  });

  test("heeds another machine's lock only while that is being touched", async () => {
    const lock = '.lock-elsewhere-7-';
    const at = scratch({ [lock]: '' });
    const touching = setInterval(() => utimesSync(at(lock), new Date(), new Date()), 20);
    await expect(runBatch(SPEC, { out: at() })).rejects.toThrow('process 7 on another machine');
    clearInterval(touching);
    utimesSync(at(lock), 1, 1);
    expect((await runBatch(SPEC, { out: at() })).status).toBe('done');
  });

  test('does not report the used part of a timeout as progress', async () => {
    const stop = new AbortController();
    const onProgress = (progress) => progress.done === 1 && progress.steps > 1e6 && stop.abort(progress);
    await runBatch(
      { instances: ENDLESS, runs: LOLLIPOP, timeout: 100 },
      { out: scratch()(), signal: stop.signal, onProgress },
    );
    expect(stop.signal.reason).toMatchObject({ total: 2, closed: 0.5 });
  });

  test('reports its counts as it goes, and an abort cancels', async () => {
    const stop = new AbortController();
    const onProgress = (progress) => progress.done === 1 && stop.abort(progress);
    const outcome = await runBatch(
      { instances: ENDLESS, runs: LOLLIPOP },
      { out: scratch()(), signal: stop.signal, onProgress },
    );
    expect(stop.signal.reason).toMatchObject({ total: 2, closed: 0.5, counts: { found: 1 } });
    expect(outcome).toMatchObject({ status: 'cancelled', done: 1, files: [] });
  });
});
