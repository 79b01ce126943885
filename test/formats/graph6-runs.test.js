import { parseInstances, Random } from '@blue-branch/graph';
import { expect, test } from 'vitest';

test('runs of graph6 lines of one length are cut as any other lines are', () => {
  const random = new Random(1);
  // Each of the odd ones takes as many bytes as the usual line, or one more.
  const odd = ['C~\nC~', '#D~{?', 'C~\n\n\n', 'F~~~w\r', 'F~~~\r', 'F~~~!', '[2]^4'];
  const lines = Array.from({ length: 60_000 }, () => odd[random.below(300)] ?? 'F~~~w');
  const text = `F~~~w\n${lines.join('\n')}`;
  const orders = { 'F~~~w': 7, 'C~': 4, '[2]^4': 4 };
  const expected = text
    .split('\n')
    .flatMap((line, at) => (/^[^#]/.test(line) ? [`${at + 1} ${orders[line.trim()]}`] : []));
  expect(parseInstances(text).map(({ line, instance }) => `${line} ${instance.n}`)).toEqual(expected);
});
