/** The most vertices that an instance may have. */
export const MAX_VERTICES = 20_000_000;

/** The most edges that an instance may have. */
export const MAX_EDGES = 50_000_000;

/** The most bytes that one instance or one cycle may take up, after gzip is undone. */
export const MAX_INSTANCE_BYTES = 2 ** 30;

/** The most by which a declared number of vertices may exceed the number of edge ends. */
export const MAX_ISOLATED_VERTICES = 1_000_000;

/** The most labels of one instance that may be anything but whole numbers from 0 to 999,999,999. */
export const MAX_NAMES = 10_000_000;

/** The longest label, in characters. */
export const MAX_LABEL_LENGTH = 1000;
