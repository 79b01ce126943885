/**
 * Zero-filled typed arrays. A buffer of its own costs a small array more than solving a small graph does, so
 * small arrays are cut from shared slabs. Never transfer such an array's buffer.
 */
const SLAB_BYTES = 1 << 17;
const LARGEST_SHARED_BYTES = SLAB_BYTES / 8;

let slab = new ArrayBuffer(0);
let slabBytes = new Uint8Array(slab);
let used = SLAB_BYTES;

function openSlab(): void {
  slab = new ArrayBuffer(SLAB_BYTES);
  slabBytes = new Uint8Array(slab);
  used = 0;
}

function reserve(size: number): number {
  if (used + size >= SLAB_BYTES) openSlab();
  const offset = used;
  used += (size + 7) & ~7;
  return offset;
}

/**
 * Does a piece of work, and then takes back the small arrays that it made: none of them may outlive it. A stream
 * of small graphs so stays in the processor's cache, and gives the garbage collector no slabs to chase.
 */
export function withScratchArrays(work: () => void): void {
  if (used > SLAB_BYTES / 2) openSlab();
  const [ownSlab, mark] = [slab, used];
  work();
  if (slab !== ownSlab || used === mark) return;
  slabBytes.fill(0, mark, used);
  used = mark;
}

export function newInts(length: number): Int32Array {
  if (4 * length > LARGEST_SHARED_BYTES) return new Int32Array(length);
  const offset = reserve(4 * length);
  return new Int32Array(slab, offset, length);
}

export function newBytes(length: number): Uint8Array {
  if (length > LARGEST_SHARED_BYTES) return new Uint8Array(length);
  const offset = reserve(length);
  return new Uint8Array(slab, offset, length);
}
