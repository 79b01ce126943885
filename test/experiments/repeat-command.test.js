import { execFileSync } from 'node:child_process';
import { repeatCommand } from '@blue-branch/experiments';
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
    'blue-branch generate random --n 40 --seed 3 --x-free | blue-branch solve --method paper --seed 5 --max-steps 0 --sequential --timeout 1.5',
  );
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
    'blue-branch count ./-g.hcp --only 4 --cycle g.tour --keep-edge 0,1 --keep-edge 2,a',
  );
});

test('a plain result uses its echoed graph, if it has one', () => {
  const result = { schema: 1, index: 2, status: 'counted', cycles: 3 };
  expect(repeatCommand(result)).toBe('blue-branch count FILE --only 2');
  expect(repeatCommand({ ...result, graph: 'E\\pW' })).toBe("printf '%s\\n' 'E\\pW' | blue-branch count");
});

test.each(["it's", 'a b', '$HOME', '`echo x`', '*', '~', 'a;b', 'a\nb', '"\\', '#é'])(
  'a shell reads %j back',
  (name) => {
    const line = repeatCommand(batchRecord({ family: undefined, file: name, options: { start: name } }));
    const words = execFileSync('sh', ['-c', line.replace('blue-branch', "printf '%s|'")], {
      encoding: 'utf8',
    });
    expect(words).toBe(`solve|${name}|--only|0|--start|${name}|`);
  },
);
