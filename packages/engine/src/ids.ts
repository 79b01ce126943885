import { customAlphabet } from 'nanoid';

/** 75 random bits. Letters alone are safe in Redis keys, BullMQ job ids, URLs and command lines. */
export const newId: () => string = customAlphabet('abcdefghijklmnopqrstuvwxyz', 16);

export function isId(text: string): boolean {
  return /^[a-z]{16}$/.test(text);
}
