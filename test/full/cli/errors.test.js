import { expect, test } from 'vitest';
import { linesOf, run, scratch } from '../../support/cli.js';

const K4 = ['--lcf', '[2]^4'];
const FILES = {
  'triangle.s6': ':CcJ\n',
  'five.s6': ':Da@_Q\n',
  'prism.g6': 'E\\pW\n',
  'k5.g6': 'D~{\n',
  'pendant.txt': '0 1\n1 2\n2 0\n2 3\n',
  'path.txt': '0 2 3 5 4 1\n',
  'two.lcf': '[2]^4\n[3]^6\n',
  'empty.txt': '',
};

test.each([
  [['tree', 'triangle.s6'], 'triangle.s6:1: vertex 3 has degree 0; tree needs a cubic graph'],
  [['solve', 'five.s6', '--method', 'paper'], 'vertex 4 has degree 0; method paper needs a cubic graph'],
  [['solve', 'k5.g6', '--method', 'lollipop'], 'degree 4; method lollipop needs every degree to be odd'],
  [['count', 'k5.g6', '--list', '--format', 'lcf'], 'LCF holds only cubic graphs'],
  [['long-cycle', 'pendant.txt'], 'vertex 3 has degree 1; long-cycle needs minimum degree 3'],
  [['solve', 'prism.g6', '--cycle', 'path.txt'], 'C0 is not a Hamiltonian cycle: 1–0 is not an edge'],
  [['solve', 'prism.g6', '--cycle', 'absent.txt'], 'absent.txt: no such file'],
  [['solve', 'absent.g6'], 'absent.g6:1: no such file or directory'],
  [['solve', ...K4, '--lcf', '[3]^6', '--only', 2], 'the last instance, which is 1'],
  [['solve', 'empty.txt'], 'there is no graph in empty.txt'],
  [['solve', '--lcf', '[5,-5]^999999999999'], 'limit'],
  [['solve', 'two.lcf', '--only', 2], '--only 2 is past the last instance, which is 1'],
  [
    ['solve', ...K4, '--method', 'quick'],
    '--method must be one of auto, paper, branch, lollipop, table, learn, not "quick"',
  ],
  [['solve', ...K4, '--threads', 0], '--threads must be a whole number from 1 to 1024'],
  [['solve', ...K4, '--timeout', 'soon'], '--timeout must be a number above 0'],
  [['solve', ...K4, '--start', 1], '--start needs method lollipop or paper'],
  [['solve', ...K4, '--method', 'lollipop', '--start', 9], 'the graph has no vertex 9'],
  [['solve', ...K4, '--keep-edge', '0,2'], '0–2 is a chord'],
  [
    ['solve', ...K4, '--keep-edge', '0,1', '--keep-edge', '1,2', '--method', 'paper'],
    'takes one edge for method paper',
  ],
  [['solve', ...K4, '--input-format', 'png'], '--input-format must be one of'],
  [['solve', ...K4, '--metod', 'paper'], "unknown option '--metod'"],
  [['solve', ...K4, '--rediss=redis://:secret@localhost'], 'redis://…@localhost'],
  [['count', 'prism.g6', '--avoid-edge', '0,1'], '0–1 is not an edge of the graph'],
  [['count', ...K4, '--avoid-edge', '0'], '--avoid-edge must be two labels'],
  [['count', ...K4, '--shard', '8/7'], '--shard must be i/n'],
  [['count', ...K4, '--format', 'lcf'], '--format needs --list'],
  [['count', ...K4, '--list', '--checkpoint', 'saved'], '--checkpoint cannot resume a listing'],
  [['count', ...K4, '--checkpoint', 'empty.txt'], 'cannot keep checkpoints in empty.txt'],
  [['generate', 'petersen', '--n', 100], 'the nearest sizes are 90 and 102'],
  [['generate', 'random', '--n', 10, '--count', 2, '--format', 'hcp'], 'holds one graph'],
  [['generate', 'all', '--n', 6, '--count', 5], 'the last seed of family all at n = 6 is 3'],
  [['draw', 'two.lcf', '--out', 'two.svg'], 'draw takes one instance'],
  [['merge', 'empty.txt'], 'empty.txt holds no result'],
  [['count', ...K4, '--checkpoint', 'two.lcf'], 'in two.lcf: file already exists'],
  [['worker'], '--redis is needed'],
  [['resolve'], "unknown command 'resolve'"],
])('%j is refused in one line', async (args, cause) => {
  const { status, stdout, stderr } = await run(args, { cwd: scratch(FILES)() });
  expect(linesOf(stderr)).toEqual([expect.stringContaining(cause)]);
  expect([status, stdout]).toEqual([2, '']);
});

test('the highest exit status applies, and a bad instance stops no other', async () => {
  const { status, results } = await run(['tree', '--json', '--max-steps', 5], {
    input: '[2]^4\n[1]^4\n[5,-5]^20\n[3]^6\n',
  });
  expect(results.map((result) => [result.index, result.status])).toEqual(
    ['counted', 'invalid', 'timeout', 'counted'].map((expected, index) => [index, expected]),
  );
  expect(results[1].error).toMatch(/^stdin:2: /);
  expect(status).toBe(2);
});

test("a label's control characters do not reach the terminal", async () => {
  const evil = '\u001b[2J';
  const edges = [
    [evil, 'b'],
    [evil, 'c'],
    [evil, 'd'],
    ['b', 'c'],
    ['b', 'd'],
    ['c', 'd'],
  ];
  for (const input of [edges, edges.slice(1)].map((list) => JSON.stringify({ edges: list }))) {
    const { stdout, stderr } = await run(['solve'], { input });
    expect(stdout + stderr).toContain('\\u001b[2J');
    expect(stdout + stderr).not.toContain('\u001b');
  }
});
