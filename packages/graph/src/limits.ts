/** The most vertices that an instance may have. */
export const MAX_VERTICES = 20_000_000;

/** The most edges that an instance may have. */
export const MAX_EDGES = 50_000_000;
