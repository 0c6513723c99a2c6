import type { Socket } from 'node:net';
import { isToken } from '@sabrewing/http-utils';

/** Past what any parser takes, so a longer head is passed on to be refused. */
const MAX_HEAD_BYTES = 64 * 1024;
const STATUS_LINE = /^HTTP\/(\d)(?:\.(\d))?[ \t]+(\d{3})(?!\d)[ \t]*(.*)$/is;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what no header may hold
const CONTROL = /[\0-\x08\n-\x1f\x7f]/g;

/** Not `trim`, to which the byte 0xA0 is a space. */
function withoutPadding(text: string): string {
  const isSpace = (at: number): boolean => text[at] === ' ' || text[at] === '\t';
  let [start, end] = [0, text.length];
  while (start < end && isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

function fieldsOf(lines: readonly string[]): [string, string][] {
  const fields: [string, string][] = [];
  let last: [string, string] | undefined;
  for (const line of lines) {
    // RFC 9112 §5.2
    if (last && /^[ \t]/.test(line)) {
      last[1] = withoutPadding(`${last[1]} ${withoutPadding(line)}`);
      continue;
    }
    const colon = line.indexOf(':');
    last = [withoutPadding(line.slice(0, Math.max(colon, 0))), withoutPadding(line.slice(colon + 1))];
    if (isToken(last[0])) fields.push(last);
  }
  return fields;
}

/** Leaves one way to find the body's end (RFC 9112 §6.3). Lengths that differ stay, for the parser to refuse. */
function framed(fields: [string, string][]): [string, string][] {
  const isLength = ([name]: [string, string]): boolean => name.toLowerCase() === 'content-length';
  const lengths = fields.filter(isLength).flatMap(([, value]) => value.split(',').map(withoutPadding));
  const [length] = lengths;
  if (length === undefined) return fields;
  const others = fields.filter((field) => !isLength(field));
  // Whoever is on the way may have gone by the length, so nothing more on this connection can be trusted.
  if (others.some(([name]) => name.toLowerCase() === 'transfer-encoding')) return [...others, ['Connection', 'close']];
  return lengths.length > 1 && new Set(lengths).size === 1 ? [...others, ['Content-Length', length]] : fields;
}

/** A head as it should have been written, or `undefined` if it has no status line. */
function mend(head: string): string | undefined {
  const [first = '', ...lines] = head.split('\n').map((line) => line.replace(CONTROL, ' '));
  const [, major, minor = '0', status, reason = ''] = STATUS_LINE.exec(first) ?? [];
  if (status === undefined) return undefined;
  const version = major === '0' || (major === '1' && minor === '0') ? '1.0' : '1.1';
  const fields = framed(fieldsOf(lines)).map(([name, value]) => `${name}: ${value}\r\n`);
  return `HTTP/${version} ${status} ${withoutPadding(reason)}\r\n${fields.join('')}\r\n`;
}

/**
 * Rewrites the head of the next response on a socket before any parser sees it. Node's own lenient parser differs
 * from release to release, and undici has none.
 */
export function mendNextHead(socket: Socket): void {
  const { push } = socket;
  let held = '';
  const passOn = (text: string): boolean => text === '' || push.call(socket, Buffer.from(text, 'latin1'));
  socket.push = (chunk: Buffer | null) => {
    held = (held + (chunk?.toString('latin1') ?? '')).replace(/^(?:[ \t\r\n]|\xEF\xBB\xBF)+/, '');
    let mended = '';
    for (;;) {
      const end = /\n\r{0,2}\n/.exec(held);
      const mayBeHead = 'HTTP/'.startsWith(held.slice(0, 5).toUpperCase()) || '\xEF\xBB'.startsWith(held);
      if (!end && chunk && mayBeHead && held.length <= MAX_HEAD_BYTES) return passOn(mended);
      const head = end ? mend(held.slice(0, end.index)) : undefined;
      if (!end || !head) break;
      mended += head;
      held = held.slice(end.index + end[0].length);
      // An interim response is followed by another head.
      if (!/^\S+ 1(?!01)/.test(head)) break;
    }
    socket.push = push;
    const hasRoom = passOn(mended + held);
    return chunk ? hasRoom : push.call(socket, null);
  };
}
