/** Matches half a surrogate pair on its own: the `u` flag makes a whole pair one character. */
export const LONE_SURROGATE: RegExp = /[\uD800-\uDFFF]/u;

/** Matches a character outside the Char production (XML 1.0 section 2.2). */
export const ILLEGAL_CHARACTER: RegExp = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

/** Removes XML white space from both ends. `String.trim` would also eat a no-break space that ends a file name. */
export function trimSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}
