/** Parses a spec's YAML, of which JSON is a part. Only this file loads the parser. */
import { InputError, messageOf } from '@blue-branch/graph';
import {
  CST,
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import { Field, type Path } from './spec-field.ts';

const MAX_ALIASES = 100;
const MAX_DEPTH = 20;
const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '{': '}' };

/** Text copied from a page may have no-break spaces, which YAML would take for letters. */
function plainText(text: string): string {
  return text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
}

/** A valid spec's text, with every lower `timeout` raised to this one. */
export function withRaisedTimeouts(text: string, timeout: number): string {
  const document = parseDocument(plainText(text));
  visit(document, {
    Pair(_, { key, value }) {
      if (String(key) === 'timeout' && isScalar(value) && Number(value.value) < timeout)
        value.value = timeout;
    },
  });
  return String(document);
}

/** `name` is what errors call the text. */
export function parseSpecText(text: string, name: string): Field {
  const lineCounter = new LineCounter();
  const place = (offset = 0): string => `${name}:${Math.max(1, lineCounter.linePos(offset).line)}`;
  // The parser's own check for repeated keys takes quadratic time.
  const options = { lineCounter, prettyErrors: false, uniqueKeys: false, stringKeys: true };
  try {
    const plain = plainText(text);
    const document = parseDocument(plain, options);
    const [fault] = [...document.errors, ...document.warnings];
    if (fault) {
      const open = unclosedMark(plain, fault.pos[0]);
      if (open !== undefined) {
        const mark = plain[open];
        const what = '[{'.includes(mark)
          ? `a ${mark} that is never closed with ${CLOSERS[mark]}`
          : `a quote (${mark}) that is never closed`;
        throw new InputError(`${place(open)}: this line opens ${what}`);
      }
      const reason = fault.code === 'MULTIPLE_DOCS' ? 'a spec is one document' : fault.message.split('\n')[0];
      throw new InputError(`${place(fault.pos[0])}: not valid YAML or JSON: ${reason}`);
    }
    if (!document.contents) throw new InputError(`${name}: the spec is empty`);
    checkShape(document, (reason, offset) => new InputError(`${place(offset)}: ${reason}`));
    const value: unknown = document.toJS({ maxAliasCount: MAX_ALIASES });
    return new Field(value, (path) => place(offsetOf(document, path)));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${name}: ${messageOf(error)}`);
  }
}

/**
 * The offset of the bracket or quote that was left open, if that explains the parser's first fault. The parser itself
 * notices only lines later, and speaks of indentation.
 */
function unclosedMark(text: string, faultAt: number): number | undefined {
  const brackets: number[] = [];
  const ifEarlier = (offset?: number): number | undefined =>
    offset !== undefined && offset <= faultAt ? offset : undefined;
  let offset = 0;
  let isPlain = false;
  for (const token of new Lexer().lex(text)) {
    // The lexer adds three kinds of marker that are not in the text.
    if (token === CST.FLOW_END && brackets.length > 0) break;
    if (token === CST.SCALAR || token === CST.DOCUMENT || token === CST.FLOW_END) {
      isPlain = token === CST.SCALAR;
      continue;
    }
    const mark = isPlain ? '' : token[0];
    if (mark === '[' || mark === '{') brackets.push(offset);
    else if (mark === ']' || mark === '}') {
      const opened = brackets.pop();
      if (opened !== undefined && CLOSERS[text[opened]] !== mark) return ifEarlier(opened);
    } else if (mark === '"' || mark === "'") {
      // A quote that is left open runs on until the next one, which was meant to open another text.
      const ranOn = token.includes('\n') && /[^\s,:\]}]/.test(text.charAt(offset + token.length));
      if (ranOn || token.length < 2 || !token.endsWith(mark)) return ifEarlier(offset);
    }
    isPlain = false;
    offset += token.length;
  }
  return ifEarlier(brackets.at(-1));
}

/** Refuses repeated keys, and what would be slow or endless to walk. */
function checkShape(document: Document, refusal: (reason: string, offset?: number) => InputError): void {
  let aliases = 0;
  visit(document, {
    Alias(_key, alias, ancestors) {
      const offset = alias.range?.[0];
      if (++aliases > MAX_ALIASES) throw refusal(`a spec may have ${MAX_ALIASES} aliases`, offset);
      const target = alias.resolve(document);
      if (!target) throw refusal(`no anchor &${alias.source} comes before this alias`, offset);
      if (ancestors.includes(target)) throw refusal('an alias may not contain itself', offset);
    },
    Collection(_key, collection, ancestors) {
      if (ancestors.length > MAX_DEPTH) throw refusal('the spec is nested too deeply', collection.range?.[0]);
      const seen = new Set<unknown>();
      for (const { key } of isMap(collection) ? collection.items : []) {
        if (!isScalar(key)) continue;
        if (seen.has(key.value)) throw refusal(`${key.value}: the key is given twice`, key.range?.[0]);
        seen.add(key.value);
      }
    },
  });
}

/** Where a path's last key is written, or the nearest that is. */
function offsetOf(document: Document, path: Path): number | undefined {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0];
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const written = pair?.key ?? node;
    if (isNode(written)) offset = written.range?.[0];
  }
  return offset;
}
