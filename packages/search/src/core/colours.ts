/** The colour sets of a search node as text: two bits an edge, in base64. */
import { newBytes, pack, unpackBytes } from '@blue-branch/graph';

export function packColours(colours: Uint8Array): string {
  const bytes = newBytes((colours.length + 3) >> 2);
  for (let edge = 0; edge < colours.length; edge++) bytes[edge >> 2] |= colours[edge] << (2 * (edge & 3));
  return pack(bytes);
}

/** Edges that the text does not reach come out uncoloured. */
export function unpackColours(text: unknown, edges: number): Uint8Array {
  const bytes = unpackBytes(text);
  const colours = newBytes(edges);
  for (let edge = 0, end = Math.min(edges, 4 * bytes.length); edge < end; edge++) {
    colours[edge] = (bytes[edge >> 2] >> (2 * (edge & 3))) & 3;
  }
  return colours;
}
