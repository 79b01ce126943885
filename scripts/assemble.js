// Compiles the search of small graphs to WebAssembly, and writes it as a module beside its source, where both the
// bundler and the tests find it. That takes some seconds, so it is done only if the source has changed.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = 'packages/search/src/kernels/small';
const OUTPUT = `${FOLDER}/compiled.js`;
const FLAGS = '-O3 --runtime stub --uncheckedBehavior always --noAssert --outFile binary'.split(' ');

const sources = readdirSync(`${FOLDER}/assembly`).map((name) => `${FOLDER}/assembly/${name}`);
const hash = createHash('sha256');
for (const file of [...sources, 'scripts/assemble.js', 'node_modules/assemblyscript/package.json'])
  hash.update(readFileSync(file));
const heading = `// Made by scripts/assemble.js from ${hash.digest('hex')}\n`;

if (!existsSync(OUTPUT) || !readFileSync(OUTPUT, 'utf8').startsWith(heading)) {
  const { main } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  let binary;
  const { error } = await main([`${FOLDER}/assembly/index.ts`, ...FLAGS], {
    stderr: process.stderr,
    writeFile(_, bytes) {
      binary = bytes;
    },
  });
  if (error) throw error;
  const base64 = Buffer.from(binary).toString('base64');
  // The same code in JavaScript ends by starting itself, which is cut off since it is seldom needed.
  const [translation] = binaryen.readBinary(binary).emitAsmjs().split('var retasmFunc');
  writeFileSync(
    OUTPUT,
    `${heading}${translation}export { asmFunc as translated };\nexport const binary = '${base64}';\n`,
  );
}
