import { type ParseError, printParseErrorCode } from 'jsonc-parser';

/** JSON and YAML start with an ASCII character, so UTF-16 shows with or without its byte order mark. */
export function encodingOf(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 2);
  if (/^(?:feff|00..)$/.test(start)) return 'utf-16be';
  return /^(?:fffe|..00)$/.test(start) ? 'utf-16le' : 'utf-8';
}

export function placeIn(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

export function notJson({ error }: ParseError): string {
  return `this is not JSON (${printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()})`;
}
