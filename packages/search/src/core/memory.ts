/** The bound on what tables and caches may hold. A kernel asks before it allocates, and gives back what it drops. */
export interface Memory {
  /** False if so many more bytes would pass the bound. Nothing is taken then. */
  take(bytes: number): boolean;
  give(bytes: number): void;
}

export const UNBOUNDED_MEMORY: Memory = { take: () => true, give() {} };
