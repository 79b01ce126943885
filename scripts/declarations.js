/**
 * Writes dist/index.d.ts: of the compiler's declarations, those that the library's exports reach, and no more.
 * It reads only the compiler's own output, in which each statement starts at the margin.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const STATEMENT = /^(\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)?([a-z].*(?:\n[ }\])].*)*)/gm;
const DECLARATION =
  /^(?:export )?((?:declare )?(?:abstract class|class|const|function|interface|type) (\w+).*)/s;
const NAMED_LINKS = /^(?:import|export)( type)? \{(.*)\} from ['"](.*)['"]/s;
const STAR_LINK = /^export (?:type )?\* from ['"](.*)['"]/;
const INLINE_LINK = /import\(['"](.*?)['"]\)\.(\w+)/g;
/** Comments, strings, and the names of fields and parameters. */
const NOT_REFERENCES = /\/\*[\s\S]*?\*\/|'[^'\n]*'|"[^"\n]*"|\w+\??:/g;

/** It merges with the DOM's or Node's, and stands in where a project has neither. */
const ABORT_SIGNAL = 'declare global {\n    interface AbortSignal {}\n}';

/** A file's own declarations, the names it takes from elsewhere, and the modules it exports whole. */
function readModule(file) {
  const module = { own: new Map(), links: new Map(), stars: [] };
  for (const [, comment = '', statement] of readFileSync(file, 'utf8').matchAll(STATEMENT)) {
    const [, code, name] = DECLARATION.exec(statement) ?? [];
    if (name) module.own.set(name, [...(module.own.get(name) ?? []), comment + code]);
    const [, star] = STAR_LINK.exec(statement) ?? [];
    if (star) module.stars.push(star);
    const [, typesOnly, list = '', from] = NAMED_LINKS.exec(statement) ?? [];
    for (const [, type, original, alias] of list.matchAll(/(type )?(\w+)(?: as (\w+))?/g)) {
      module.links.set(alias ?? original, { from, original, isType: Boolean(typesOnly ?? type) });
    }
  }
  return module;
}

class Bundle {
  #folder;
  #modules = new Map();
  /** The file and the text of each declaration that is reached, by name. */
  #kept = new Map();

  constructor(folder) {
    this.#folder = folder;
  }

  textOf(entry) {
    const exported = [...this.#module(entry).links].map(([name, { isType }]) => {
      this.#keep(entry, name);
      return `    ${isType ? 'type ' : ''}${name},\n`;
    });
    const declarations = [...this.#kept.values()].map(({ text }) => text);
    return `${[ABORT_SIGNAL, ...declarations, `export {\n${exported.join('')}};`].join('\n\n')}\n`;
  }

  /** Keeps what `name` means in `user`, and all that this mentions. A name that is not ours is a global. */
  #keep(user, name) {
    const file = this.#homeOf(user, name);
    const earlier = this.#kept.get(name)?.file;
    if (!file || file === earlier) return;
    if (earlier) throw new Error(`the library reaches two declarations of ${name}: ${earlier} and ${file}`);
    const written = this.#module(file).own.get(name).join('\n');
    const text = written.replace(INLINE_LINK, '$2');
    this.#kept.set(name, { file, text });
    for (const [, from, linked] of written.matchAll(INLINE_LINK))
      this.#keep(this.#locate(file, from), linked);
    for (const [word] of text.replace(NOT_REFERENCES, ' ').matchAll(/\w+/g)) this.#keep(file, word);
  }

  #homeOf(file, name) {
    const { own, links, stars } = this.#module(file);
    if (own.has(name)) return file;
    const link = links.get(name);
    if (!link) return stars.map((from) => this.#homeOf(this.#locate(file, from), name)).find(Boolean);
    const home = link.original === name && this.#homeOf(this.#locate(file, link.from), name);
    if (!home) throw new Error(`the library reaches ${name} in ${file}, which is renamed or @internal`);
    return home;
  }

  #locate(user, specifier) {
    if (specifier.startsWith('.')) return join(dirname(user), specifier.replace(/\.ts$/, '.d.ts'));
    const [, workspace, subpath] = /^@blue-branch\/([^/]+)(.*)/.exec(specifier) ?? [];
    if (!workspace) throw new Error(`the library's types must not depend on ${specifier}, as ${user} does`);
    const { exports } = JSON.parse(readFileSync(`packages/${workspace}/package.json`, 'utf8'));
    return this.#locate(join(this.#folder, workspace, 'package.json'), exports[`.${subpath}`] ?? exports);
  }

  #module(file) {
    if (!this.#modules.has(file)) this.#modules.set(file, readModule(file));
    return this.#modules.get(file);
  }
}

const folder = mkdtempSync(join(tmpdir(), 'blue-branch-types-'));
try {
  // Checking is left to `npm run typecheck`, so that a half-finished edit does not break `npm install`.
  const flags = '--noCheck --noEmit false --declaration --emitDeclarationOnly --rootDir packages'.split(' ');
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, '--outDir', folder], {
    stdio: 'inherit',
  });
  writeFileSync('dist/index.d.ts', new Bundle(folder).textOf(join(folder, 'cli/src/index.d.ts')));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
