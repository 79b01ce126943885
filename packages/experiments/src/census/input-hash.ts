import type { Hash } from 'node:crypto';

/** What the shards of a summary know their input by: its bytes, however they arrived. */
export class InputHash {
  readonly #hash: Hash | undefined;

  /** Only a shard needs it, and no other command should pay for it. */
  constructor(isNeeded: boolean) {
    this.#hash = isNeeded ? process.getBuiltinModule('node:crypto').createHash('sha256') : undefined;
  }

  async *through(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const piece of bytes) {
      this.#hash?.update(piece);
      yield piece;
    }
  }

  /** It may be called once. */
  digest(): string {
    return this.#hash?.digest('hex').slice(0, 16) ?? '';
  }
}
