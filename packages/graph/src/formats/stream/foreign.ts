/** Kinds of file that people may well try and that are not read, each with what to do instead. */
import { InputError } from '../../errors.ts';

const FROM_PYTHON = 'load it in Python and save it with write_graphml';

/** By how they start. */
const FOREIGN: [RegExp, string][] = [
  [/^PK\p{Cc}{2}/u, 'a zip archive or a spreadsheet; unpack it, or save it as CSV'],
  [/^(?:BZh\d1AY|.7zXZ|\(.\/.\p{Cc})/u, 'compressed, but not by gzip; unpack it first'],
  [/^\ufffd[^\P{Cc}\t\n\r]/u, `a Python pickle; ${FROM_PYTHON}`],
  [/^.NUMPY/, 'a NumPy array; save it as text with numpy.savetxt'],
  [
    /^(?:.PNG|%?PDF-|<.*<svg\b|<svg\b)/s,
    'a picture (SVG, PNG or PDF); save the graph itself, as GraphML or an edge list',
  ],
  [/^<(?:\?xml|!doctype|html)/i, 'XML or HTML, but not GraphML or GEXF; export the graph as one of those'],
  [/^IGRAPH /, "igraph's summary; save the graph with write_graphml, or in R with write_graph"],
  [
    /^(?:\w+ := \[\s*)?rec\( ?isGraph/,
    "in GRAPE's format; give listg's input instead, or its output without -G",
  ],
  [/^Graph \d+ has \d+ vertices/, "listg's count of vertices and edges; leave out -s"],
  [
    /^(?:\w*Graph (?:with|named) .*|.{0,60}[Gg]raph on \d+ vertices)\s*$/,
    "networkx's or Sage's description of a graph; print its edges instead",
  ],
  [/^>>\w+_code/, "in one of plantri's other codes; have plantri write planar_code, which is its default"],
];

/** A zero byte shows that an input is not text, unless it has shown a good line. */
export function refuseForeign(opening: string, hasGoodLine: boolean): void {
  const foreign = FOREIGN.find(([pattern]) => pattern.test(opening));
  if (foreign) throw new InputError(`the input is ${foreign[1]}`);
  if (hasGoodLine || !opening.includes('\0')) return;
  throw new InputError(
    'the input has zero bytes, so it is not text in UTF-8 or UTF-16; if it is planar_code or multi_code ' +
      'without a header, use --input-format planar-code or --input-format multi-code',
  );
}
