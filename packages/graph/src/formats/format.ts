/** The list of formats. To add one, write its reader and give it an entry here. */
import { InputError } from '../errors.ts';
import type { Instance } from '../instance.ts';
import { lcfEnd, looksLikeLcf, readLcf, writeLcf } from './codes/lcf.ts';
import { looksLikeNauty, readNauty, skipToNautyLine, writeGraph6, writeSparse6 } from './codes/nauty.ts';
import { binaryCode, readPlantriAscii } from './codes/plantri.ts';
import type { Format } from './format-entry.ts';
import { nestedEnd } from './nested/cursor.ts';
import { dotEnd, looksLikeDot, readDot } from './nested/dot.ts';
import { GML, readGml } from './nested/gml.ts';
import { readGraphml } from './nested/graphml.ts';
import { JSON_START, writeJson } from './nested/json.ts';
import { looksLikeLiteral, readJson, readLiteral } from './nested/literal.ts';
import { CLOSE_BRACKET, endOfInput, mostOf, quoted } from './parts/text.ts';
import {
  adjacencyEnd,
  looksLikeAdjacency,
  mayBeAdjacency,
  readAdjacency,
  writeAdjacency,
} from './rows/adjacency.ts';
import { looksLikeDimacs, readDimacs, writeDimacs } from './rows/dimacs.ts';
import { readEdgeList, writeEdgeList } from './rows/edge-list.ts';
import { looksLikeMatrix, matrixEnd, readMatrix, skipEmptyRows } from './rows/matrix.ts';
import { looksLikeMetis, mayBeMetis, readMetis } from './rows/metis.ts';
import { looksLikeLgl, readLeda, readLgl, readPajek } from './rows/sections.ts';
import { DREADNAUT, dreadnautSettings, LISTING, readShowg, showgEnd } from './rows/showg.ts';
import { readHcp, TSPLIB_LINE, writeHcp } from './rows/tsplib.ts';

const ONE_A_LINE = { start: skipToNautyLine, end: endOfInput, endsWithLine: () => true };

/** Of two formats that show a sign of the same strength, the earlier is taken. */
const LIST = {
  lcf: {
    read: readLcf,
    write: writeLcf,
    opens: /^\[\s*\n\s*[-+]?[1-9]/,
    hasLine: ({ text }) => looksLikeLcf(text),
    hasRows: (lines) => lines.length < 3 && /^(?:LCF\s*)?\[[^\]]*(?:$|\][^\s,;]*$)/i.test(lines[0]),
    end: lcfEnd,
    endsWithLine: (bytes, end) => bytes[end - 1] === CLOSE_BRACKET,
  },
  graph6: {
    read: readNauty,
    write: writeGraph6,
    hasLine: (line) => line.text[0] !== ':' && looksLikeNauty(line),
    ...ONE_A_LINE,
  },
  sparse6: { read: readNauty, write: writeSparse6, hasLine: looksLikeNauty, ...ONE_A_LINE },
  hcp: {
    read: readHcp,
    write: writeHcp,
    hasLine: ({ text }) => TSPLIB_LINE.test(text),
    hasRows: (lines) => /^(?:NAME|COMMENT|TYPE) *:/.test(lines[0]) && !mostOf(lines, /^\d/),
  },
  dimacs: {
    read: readDimacs,
    write: writeDimacs,
    hasLine: ({ text }) => looksLikeDimacs(text),
    hasRows: (lines) => mostOf(lines, /^e\s+\d+\s+\d+$/),
  },
  edges: { read: readEdgeList, write: writeEdgeList },
  metis: { read: readMetis, hasRows: looksLikeMetis, mayHaveRows: mayBeMetis },
  lgl: { read: readLgl, hasRows: looksLikeLgl },
  adjacency: {
    read: readAdjacency,
    write: writeAdjacency,
    hasRows: looksLikeAdjacency,
    mayHaveRows: mayBeAdjacency,
    end: adjacencyEnd,
  },
  json: {
    read: readJson,
    write: writeJson,
    opens: JSON_START,
    hasLine: ({ text }) => JSON_START.test(text),
    end: nestedEnd,
  },
  literal: {
    read: readLiteral,
    opens: { test: looksLikeLiteral },
    hasLine: ({ text }) => /^(?:\[\s*\(|\{\s*[{'])/.test(text),
    end: nestedEnd,
  },
  graphml: { read: readGraphml, opens: /^(?=<).*?<(?:\w+:)?(?:graphml|gexf)[\s>]/s },
  dot: { read: readDot, opens: { test: looksLikeDot }, end: dotEnd },
  gml: { read: readGml, opens: GML },
  showg: {
    read: readShowg,
    opens: LISTING,
    mayHaveRows: (lines) => lines.some((line) => /^(?:\d+\s+){3}\d/.test(line)),
    end: showgEnd,
  },
  dreadnaut: { read: readShowg, opens: DREADNAUT, end: showgEnd, settings: dreadnautSettings },
  'planar-code': binaryCode('planar_code'),
  'multi-code': binaryCode('multi_code'),
  'plantri-ascii': {
    read: readPlantriAscii,
    opens: /^[1-9]\d{0,2} [a-\uffff]+(?:,[a-\uffff]+){2,}[ \r]*(?:\n|$)/,
    ...ONE_A_LINE,
  },
  matrix: {
    read: readMatrix,
    opens: /^\[0(?:[\s,]+[01]){2,}\]/,
    hasRows: looksLikeMatrix,
    start: skipEmptyRows,
    end: matrixEnd,
  },
  pajek: { read: readPajek, opens: /^\*(?:network|vertices)\b/i },
  leda: { read: readLeda, opens: /^LEDA\.GRAPH/ },
} satisfies Record<string, Format>;

/** Its type is written in place, so that the library's declarations get the plain names and not the whole list. */
function namesWith<List extends Record<string, Format>, Part extends keyof Format>(list: List, part: Part) {
  const names = Object.keys(list).filter((name) => list[name][part]);
  return names as {
    [Name in keyof List]: List[Name] extends Record<Part, unknown> ? Name : never;
  }[keyof List][];
}

export const INPUT_FORMATS = namesWith(LIST, 'read');
export const OUTPUT_FORMATS = namesWith(LIST, 'write');
export type InputFormat = (typeof INPUT_FORMATS)[number];
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];
export const FORMATS: Record<InputFormat, Format> = LIST;

/** Whether instances written one after another read back as several. */
export function holdsMany(format: InputFormat): boolean {
  return FORMATS[format].end !== undefined;
}

/** Whether a format is bytes and not text. It then has no lines, and each graph counts as one. */
export function isBinary(format: InputFormat | undefined): boolean {
  return format !== undefined && FORMATS[format].mark !== undefined;
}

/** The instance as text, in pieces, ending in a newline. If the format cannot hold it, no piece comes. */
export function* writeInstance(instance: Instance, format: OutputFormat): Generator<string> {
  if (!OUTPUT_FORMATS.includes(format)) {
    throw new InputError(`${quoted(String(format))} cannot be written; use ${OUTPUT_FORMATS.join(', ')}`);
  }
  yield* LIST[format].write(instance);
}

/** The instance as text, ending in a newline. */
export function formatInstance(instance: Instance, format: OutputFormat): string {
  return [...writeInstance(instance, format)].join('');
}
