import { createHash } from 'node:crypto';

/** With a name and a short prefix, this still fits in a key if each character takes three bytes. */
const MAX_PATH = 200;
const MAX_NAME = 80;

const head = (text: string, length: number): string => text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
const digest = (text: string): string => createHash('sha256').update(text).digest('base64url').slice(0, 22);

/** Whether `pathKey` has to shorten the path. */
export const isLongPath = (path: string): boolean => path.length > MAX_PATH;

/**
 * The start of the keys of a path's own records. It ends with two slashes, so no other path's starts with it. A long path
 * is shortened, and so its records must hold it in their values.
 */
export function pathKey(path: string): string {
  if (isLongPath(path)) return `/${head(path, MAX_PATH)}/${digest(path)}//`;
  return path === '' ? '//' : `/${path}//`;
}

/** What the `pathKey` of the path and of all below it start with. Of a very long path, a few others do too. */
export function treeKey(path: string): string {
  if (path.length >= MAX_PATH) return `/${head(path, MAX_PATH)}`;
  return path === '' ? '/' : `/${path}/`;
}

/** A name as the end of a key. */
export function nameKey(name: string): string {
  return name.length > MAX_NAME ? `${head(name, MAX_NAME - 22)}/${digest(name)}` : name;
}
