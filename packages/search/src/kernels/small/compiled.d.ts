/** What scripts/assemble.js makes of assembly/. This is WebAssembly, in base 64. */
export const binary: string;

/** Starts the same code, translated to JavaScript, and gives its exports. */
export function translated(imports: object): WebAssembly.Exports;
