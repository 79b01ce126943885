import { execFileSync } from 'node:child_process';
import { repeatCaveat, repeatCommand } from '@blue-branch/experiments';
import { expect, test } from 'vitest';
import { batchRecord } from '../support/records.js';

test('a generated instance is piped in, and its seed is kept apart from the search seed', () => {
  const record = batchRecord({
    n: 40,
    seed: 3,
    familyOptions: { xFree: true, triangleFree: false },
    method: 'paper',
    options: { sequential: true, maxSteps: 0, seed: 5 },
    timeout: 1.5,
  });
  expect(repeatCommand(record)).toBe(
    'npx blue-branch generate random --n 40 --seed 3 --x-free | npx blue-branch solve --method paper --seed 5 --max-steps 0 --sequential',
  );
});

test.each([
  [{ status: 'timeout', nodes: 5, rotations: 6, states: 7, timeout: 2 }, 'solve --max-steps 18'],
  [{ status: 'timeout', states: 12, nodes: 0, options: { maxSteps: 9 } }, 'solve --max-steps 9'],
  [{ status: 'timeout', nodes: 8, task: 'long-cycle', timeout: 2 }, 'long-cycle --max-steps 8'],
  [{ nodes: 5, tasks: 0 }, 'solve --sequential'],
  [{ nodes: 5, tasks: 3 }, 'solve'],
  [{ task: 'count', nodes: 5, tasks: 0, solvedBy: 'small-graph' }, 'count'],
])('%j is repeated by %s', (fields, command) => {
  expect(repeatCommand(batchRecord(fields)).split(' | ')[1]).toBe(`npx blue-branch ${command}`);
});

test.each([
  [{ tasks: 0 }, undefined],
  [{ tasks: 3, options: { sequential: true } }, undefined],
  [{ tasks: 3 }, 'the steps may differ'],
  [{ tasks: 3, nodes: 9, status: 'timeout', timeout: 2 }, 'as many steps, but not the same ones'],
  [{ task: 'count', status: 'incomplete', timeout: 2 }, 'limited by time'],
])('beside the command for %j stands: %s', (fields, words) => {
  expect(repeatCaveat(batchRecord(fields))).toEqual(words && expect.stringContaining(words));
});

test('an instance of a file is picked by its position', () => {
  const options = {
    keepEdge: [
      [0, 1],
      [2, 'a'],
    ],
  };
  const record = batchRecord({
    family: undefined,
    task: 'count',
    file: '-g.hcp',
    cycleFile: 'g.tour',
    index: 4,
    options,
  });
  expect(repeatCommand(record)).toBe(
    'npx blue-branch count ./-g.hcp --only 4 --cycle g.tour --keep-edge 0,1 --keep-edge 2,a',
  );
});

test('a plain result uses its echoed graph, if it has one', () => {
  const result = { schema: 1, index: 2, status: 'counted', cycles: 3 };
  expect(repeatCommand(result)).toBe('npx blue-branch count FILE --only 2');
  expect(repeatCommand({ ...result, graph: 'E\\pW' })).toBe("printf '%s\\n' 'E\\pW' | npx blue-branch count");
});

test.each(["it's", 'a b', '$HOME', '`echo x`', '*', '~', 'a;b', 'a\nb', '"\\', '#é'])(
  'a shell reads %j back',
  (name) => {
    const line = repeatCommand(batchRecord({ family: undefined, file: name, options: { start: name } }));
    const words = execFileSync('sh', ['-c', line.replace('npx blue-branch', "printf '%s|'")], {
      encoding: 'utf8',
    });
    expect(words).toBe(`solve|${name}|--only|0|--start|${name}|`);
  },
);
