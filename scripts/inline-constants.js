// An esbuild plugin. In a bundle, the constants of a file that has imports become variables, and a kernel's loops then
// read and check them at every use, which costs the tables a quarter of their speed. This writes the numbers in.
import { readFile } from 'node:fs/promises';
import { transform } from 'esbuild';

const PRIVATE_INTEGER = /^const ([A-Z][A-Z_]*) = (-?\d+);$/gm;

export const inlineConstants = {
  name: 'inline-constants',
  setup(build) {
    build.onLoad({ filter: /[\\/]kernels[\\/].*\.ts$/ }, async ({ path }) => {
      const define = {};
      const source = (await readFile(path, 'utf8')).replace(PRIVATE_INTEGER, (_, name, value) => {
        define[name] = value;
        return '';
      });
      const { code } = await transform(source, { loader: 'ts', define, sourcefile: path });
      return { contents: code, loader: 'js' };
    });
  },
};
