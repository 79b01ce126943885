/** Slow and obvious references, which share no code with the product. */

/** The chord array of a plainly written LCF code. */
export function chords(lcf) {
  const [, list, power = 1] = /^\[(.*)\](?:\^(\d+))?$/.exec(lcf.trim());
  const shifts = list.split(',').map(Number);
  const n = shifts.length * Number(power);
  return Int32Array.from({ length: n }, (_, v) => (v + shifts[v % shifts.length] + n) % n);
}

/** Every chord array on n vertices. */
export function* everyChordArray(n, mate = new Int32Array(n).fill(-1)) {
  const v = mate.indexOf(-1);
  if (v < 0) {
    yield mate.slice();
    return;
  }
  for (let w = v + 2; w < (v === 0 ? n - 1 : n); w++) {
    if (mate[w] >= 0) continue;
    [mate[v], mate[w]] = [w, v];
    yield* everyChordArray(n, mate);
    mate[v] = mate[w] = -1;
  }
}

/** Every Hamiltonian cycle of a chord array, once each. */
export function everyCycle(mate) {
  const n = mate.length;
  const around = (v) => [(v + 1) % n, (v + n - 1) % n, mate[v]];
  const cycles = [];
  const extend = (path) => {
    const end = path.at(-1);
    if (path.length === n && around(end).includes(0) && path[1] < end) cycles.push(path);
    for (const next of around(end)) if (!path.includes(next)) extend([...path, next]);
  };
  extend([0]);
  return cycles;
}

/** Whether the vertices, in this order, are a Hamiltonian cycle of the chord array other than C0. */
export function isSecondCycle(mate, cycle) {
  const n = mate.length;
  const edges = Array.from(cycle, (v, at) => [v, cycle[(at + 1) % n]]);
  const isChord = ([v, w]) => mate[v] === w;
  const isOnC0 = ([v, w]) => (v + 1) % n === w || (w + 1) % n === v;
  const spans = cycle.length === n && new Set(cycle).size === n && cycle.every((v) => v >= 0 && v < n);
  return spans && edges.every((edge) => isChord(edge) || isOnC0(edge)) && edges.some(isChord);
}
