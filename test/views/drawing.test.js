import { chordsAlong, generateInstance, InputError, Instance, identity } from '@blue-branch/graph';
import { DOMParser } from 'linkedom';
import { expect, test } from 'vitest';
import { lollipopSearch } from '../../packages/search/src/kernels/lollipop/lollipop.ts';
import { drawAnswer, drawWalk, MAX_DRAWN_VERTICES } from '../../packages/views/src/drawing.ts';
import { chords, everyCycle } from '../support/brute-force.js';
import { runToEnd } from '../support/kernels.js';

function drawn(...answer) {
  const svg = drawAnswer(...answer);
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
  const document = new DOMParser().parseFromString(svg, 'image/svg+xml');
  const all = (selector) => [...document.querySelectorAll(selector)];
  return { svg, all, texts: all('text').map((node) => node.textContent) };
}

const edgesOf = (cycle) => cycle.map((vertex, at) => [vertex, cycle.at(at - 1)].sort().join());
const k4 = Instance.ofChords(chords('[2]^4'));
const secondOfK4 = Int32Array.of(0, 2, 1, 3);

test('every edge is drawn once, in its colour, whichever cycle is C0', () => {
  const mate = chords('[5,-5]^8');
  const instance = Instance.ofChords(mate);
  const cycles = everyCycle(mate);
  for (const [at, c0] of cycles.entries()) {
    const c1 = cycles.at(at - 1);
    const { all, texts } = drawn(instance, Int32Array.from(c0), Int32Array.from(c1));
    const places = all('circle').map((dot) => /\((.*)\)/.exec(dot.getAttribute('transform'))[1]);
    const painted = (colour) =>
      all(`.${colour} path`).map((path) => {
        const ends = /^M(\S+ [^AQ]+).* (\S+ \S+)$/.exec(path.getAttribute('d')).slice(1);
        return ends
          .map((place) => c0[places.indexOf(place)])
          .sort()
          .join();
      });
    const [inC0, inC1] = [edgesOf(c0), edgesOf(c1)];
    const edges = instance.edges().map((edge) => edge.sort().join());
    const colours = { black: [true, true], red: [true, false], blue: [false, true], yellow: [false, false] };
    for (const [colour, [first, second]] of Object.entries(colours)) {
      const expected = edges.filter(
        (edge) => inC0.includes(edge) === first && inC1.includes(edge) === second,
      );
      expect(painted(colour).sort()).toEqual(expected.sort());
      expect(texts).toContainEqual(expect.stringMatching(`^${colour}: .* \\(${expected.length}\\)$`));
    }
    expect(texts.slice(0, 16)).toEqual(c0.map(String));
    expect(texts.at(-1)).toContain('2 alternating cycles');
  }
});

test('the four colours differ in dash or weight too', () => {
  const pens = drawn(k4, k4.c0, secondOfK4).all('g[class]');
  const greys = pens.map(
    (pen) => `${pen.getAttribute('stroke-width')} ${pen.getAttribute('stroke-dasharray')}`,
  );
  expect(new Set(greys).size).toBe(4);
});

test.each([
  [170, 170, 170],
  [1000, 2, 40],
])('at n = %i all edges and %i to %i labels are drawn', (n, fewest, most) => {
  const instance = generateInstance('random', n, 1);
  const { cycle } = runToEnd(lollipopSearch(chordsAlong(instance.graph, instance.c0)));
  const { all, texts } = drawn(instance, instance.c0, Int32Array.from(cycle));
  expect(all('g[class] path')).toHaveLength(1.5 * n);
  expect(texts.filter((text) => /^\d+$/.test(text)).length).toSatisfy(
    (count) => count >= fewest && count <= most,
  );
});

test('a small difference in a large graph is spread out, and its vertices are labelled', () => {
  const ring = generateInstance('ring', 6000);
  const c1 = identity(6000);
  c1.set([0, 3, 2, 1, 4]);
  const { all, texts } = drawn(ring, ring.c0, c1);
  expect(texts.slice(0, 4)).toEqual(['0', '1', '3', '4']);
  for (const red of all('.red path')) {
    const numbers = red.getAttribute('d').match(/-?[\d.]+/g);
    expect(Math.hypot(numbers[0] - numbers.at(-2), numbers[1] - numbers.at(-1))).toBeGreaterThan(15);
  }
  expect(texts.at(-1)).toContain('stretched');
});

test('labels and titles stay text', () => {
  const instance = new Instance(k4.graph, ['<b>', '&lt;', '\0\uD800\uFFFF', `start${'-'.repeat(99)}end`]);
  const { texts, all } = drawn(instance, k4.c0, secondOfK4, { title: '</svg><script>' });
  expect(all('b, script')).toEqual([]);
  expect(texts.slice(0, 5)).toEqual([
    '</svg><script>',
    '<b>',
    '&lt;',
    '\uFFFD'.repeat(3),
    expect.stringMatching(/^start.*….*end$/),
  ]);
});

test('what cannot be drawn is refused', () => {
  const attempt = (instance, c1) => () =>
    drawAnswer(instance, identity(instance.n), c1 ?? identity(instance.n));
  expect(attempt(generateInstance('random', MAX_DRAWN_VERTICES + 2))).toThrow(/at most 20,000/);
  expect(attempt(generateInstance('regular', 20_000, 0, { degree: 11 }))).toThrow(/110,000 edges/);
  expect(attempt(k4)).toThrow(/it is C0 again/);
  expect(attempt(k4, Int32Array.of(0, 1, 2))).toThrow(InputError);
});

test('a path is drawn with its two ends, and an edge between them is no part of it', () => {
  const edgesIn = (kind) => {
    const svg = new DOMParser().parseFromString(drawWalk(k4, secondOfK4, kind), 'image/svg+xml');
    return ['.black path', '.yellow path', '.end'].map((selector) => svg.querySelectorAll(selector).length);
  };
  expect(edgesIn('cycle')).toEqual([4, 2, 0]);
  expect(edgesIn('path')).toEqual([3, 3, 2]);
  expect(() => drawWalk(k4, Int32Array.of(0, 1, 2), 'path')).toThrow(InputError);
});
