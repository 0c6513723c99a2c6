/** A string, a comment, or the start of a comment that never ends. */
const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const JSON_WORDS = /"(?:[^"\\\n]|\\.)*"|true|false|null/g;

/** Blanks out the comments of a JSON text, and keeps its lines. YAML stays as it is: there, `//` can be in a value. */
export function withoutJsonComments(text: string): string {
  const bare = text.replace(STRING_OR_COMMENT, (found) =>
    found.startsWith('"') || (found.startsWith('/*') && !found.endsWith('*/')) ? found : found.replace(/[^\n]/g, ' '),
  );
  return /^\{[\s\d{}[\]:,.eE+-]*\}$/.test(bare.replace(JSON_WORDS, '').trim()) ? bare : text;
}

/** What to add to an error on this line, if a comment in JSON's style is beside it and was read as YAML. */
export function commentHint(text: string, line: number): string {
  const lines = text.split('\n');
  const found = [line, line - 1, line + 1].find((near) =>
    /^\s*\/[/*]|^[^#]*\s\/[/*](?:\s|$)/.test(lines[near - 1] ?? ''),
  );
  if (found === undefined) return '';
  return `. Is line ${found} meant as a comment? Start it with #, since // and /* */ work only in plain JSON`;
}
