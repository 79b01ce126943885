/**
 * Zero-filled typed arrays. A buffer of its own costs a small array more than solving a small graph does, so
 * small arrays are cut from shared slabs. Never transfer such an array's buffer.
 */
const SLAB_BYTES = 1 << 17;
const LARGEST_SHARED_BYTES = SLAB_BYTES / 8;

let slab = new ArrayBuffer(0);
let used = SLAB_BYTES;

function reserve(size: number): number {
  if (used + size >= SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const offset = used;
  used += (size + 7) & ~7;
  return offset;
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
