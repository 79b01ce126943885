/** How counts are written, wherever a person reads them. */

/** A whole number with its thousands marked. `toLocaleString` would take milliseconds to load its tables. */
export function grouped(count: number | bigint | string): string {
  const digits = String(count);
  const head = digits.length % 3 || 3;
  return digits.slice(0, head) + digits.slice(head).replace(/.../g, ',$&');
}

/** As in "1 run" or "1,200 runs". */
export function counted(count: number | bigint | string, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${String(count) === '1' ? one : many}`;
}

/** The same with the digits unbroken, for the line of a result, which people paste and search. */
export function countedPlainly(count: number | bigint | string, one: string, many = `${one}s`): string {
  return `${count} ${String(count) === '1' ? one : many}`;
}
