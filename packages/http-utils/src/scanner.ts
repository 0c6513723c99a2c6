import { HttpSyntaxError } from './errors.js';

const TOKEN = /[!#$%&'*+.^_`|~0-9A-Za-z-]+/y;
const WHOLE_TOKEN = /^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/;

/** One header line, several lines of the same name, or none. */
export type HeaderInput = string | readonly string[] | null | undefined;

/** The lines of a header, to be parsed one by one so that an open quote cannot swallow the next. */
export function linesOf(input: HeaderInput): readonly string[] {
  return typeof input === 'string' ? [input] : (input ?? []);
}

const isSpace = (code: number): boolean => code === 0x20 || (code >= 0x09 && code <= 0x0d);

/** Trims ASCII white space. `trim()` also takes 0xA0, which in a header is the last byte of many UTF-8 characters. */
export function trimSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Whether the text is a token (RFC 9110 §5.6.2), as methods, header names and parameter names must be. */
export function isToken(text: string): boolean {
  return WHOLE_TOKEN.test(text);
}

/** Writes a quoted-string (RFC 9110 §5.6.4). Throws for a control character, which no header can hold. */
export function quoteString(text: string): string {
  if (/[^\t\x20-\x7e\x80-\uffff]/.test(text)) {
    throw new HttpSyntaxError('INVALID_VALUE', 'A header parameter cannot hold a line break or control character');
  }
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** Gives the name back, or throws if it is no token. */
export function requireToken(name: string): string {
  if (!isToken(name)) throw new HttpSyntaxError('INVALID_VALUE', `${JSON.stringify(name)} is not an HTTP token`);
  return name;
}

/** The quote-aware tokenizer that every header grammar is read with. */
export class Scanner {
  readonly text: string;
  position = 0;

  constructor(text: string) {
    this.text = text;
  }

  get done(): boolean {
    return this.position >= this.text.length;
  }

  peek(): string | undefined {
    return this.text[this.position];
  }

  skipSpace(): void {
    while (this.peek() === ' ' || this.peek() === '\t') this.position++;
  }

  /** Steps over the character, and the white space around it, if it comes next. */
  accept(character: string): boolean {
    this.skipSpace();
    if (this.peek() !== character) return false;
    this.position++;
    this.skipSpace();
    return true;
  }

  /** Reads what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.position += found.length;
    return found;
  }

  token(): string | undefined {
    return this.match(TOKEN);
  }

  /** Reads and unescapes a quoted-string. One that is never closed runs to the end of the line. */
  quoted(): string | undefined {
    if (this.peek() !== '"') return undefined;
    let value = '';
    let start = ++this.position;
    for (; !this.done && this.peek() !== '"'; this.position++) {
      if (this.peek() !== '\\') continue;
      value += this.text.slice(start, this.position);
      start = ++this.position;
    }
    value += this.text.slice(start, this.position);
    this.position++;
    return value;
  }

  /** Reads raw text up to one of the delimiters, ignoring those inside quotes, and trims it. */
  until(delimiters: string): string {
    const start = this.position;
    for (let next = this.peek(); next !== undefined && !delimiters.includes(next); next = this.peek()) {
      if (next === '"') this.quoted();
      else this.position++;
    }
    return trimSpace(this.text.slice(start, this.position));
  }

  /** Reads a parameter's value: a quoted-string or, leniently, bare text up to a delimiter. */
  value(delimiters: string): string {
    const quoted = this.quoted();
    const bare = this.until(delimiters);
    return quoted ?? bare;
  }
}
