import { invalid } from '../../errors.js';

/** libpq's keywords and their values, as they were written. A later one overrides an earlier one. */
export type Pairs = [keyword: string, value: string][];

const RULE = 'a URL such as postgres://user:password@host/database, with special characters percent-encoded';

/** A "%" that starts no escape stays what it is. */
function decode(text: string): string {
  try {
    if (!text.includes('%00')) return text.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
  } catch {}
  throw invalid('postgres', `${RULE} as UTF-8`);
}

/** The login ends at an "@" before the path, unless that lies in a query. A password may hold "@", "?" and "#". */
function splitLogin(rest: string): [login: string, rest: string] {
  const [beforePath = ''] = rest.split(/\/|\?\w+=/, 1);
  const at = beforePath.lastIndexOf('@');
  return [rest.slice(0, Math.max(at, 0)), rest.slice(at + 1)];
}

function splitAt(text: string, mark: string): [string, string] {
  const index = text.indexOf(mark);
  return index < 0 ? [text, ''] : [text.slice(0, index), text.slice(index + 1)];
}

function parameterOf(text: string): Pairs[number] {
  const [keyword, value] = splitAt(text, '=');
  // For libpq a "+" is no space. But `URLSearchParams` writes options so, and no real option starts like this.
  const spaced = keyword === 'options' && /^-\w\+|\+-[-\w]/.test(value) && !/%20| /.test(value);
  return [decode(keyword), decode(spaced ? value.replaceAll('+', ' ') : value)];
}

function parseUrl(afterScheme: string): Pairs {
  const [login, rest] = splitLogin(afterScheme);
  const [place, query] = splitAt(rest, '?');
  const [authority, database] = splitAt(place, '/');
  const [user, password] = splitAt(login, ':');
  const servers = authority.split(',').map((server) => {
    const match = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/.exec(server);
    if (!match) throw invalid('postgres', RULE);
    return { host: match[1] ?? match[2], port: match[3] };
  });
  const parts: Pairs = [
    ['user', user],
    ['password', password],
    ['host', servers.map(({ host }) => host).join()],
    ['port', servers.map(({ port }) => port).join()],
    ['dbname', database],
  ];
  const decoded: Pairs = parts.map(([keyword, value]) => [keyword, decode(value)]);
  return [...decoded, ...query.split('&').filter(Boolean).map(parameterOf)];
}

function parseKeywords(text: string): Pairs {
  const pair = /(\w+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|(?!')((?:[^\s\\]|\\.)*))\s*/sy;
  const pairs: Pairs = [];
  do {
    const [, keyword, quoted, bare = ''] = pair.exec(text) ?? [];
    if (keyword === undefined) throw invalid('postgres', `${RULE}, or pairs such as host=db dbname=files`);
    pairs.push([keyword, (quoted ?? bare).replace(/\\(.)/gs, '$1')]);
  } while (pair.lastIndex < text.length);
  return pairs;
}

/**
 * Both forms of "Connection Strings" in PostgreSQL's manual, which `URL` cannot parse: it knows no list of hosts and
 * no empty one. In a URL's pairs, the first `dbname` is its path.
 */
export function parseConnectionString(given: unknown): { pairs: Pairs; isUrl: boolean } {
  if (typeof given !== 'string' && !(given instanceof URL)) throw invalid('postgres', RULE);
  const text = String(given).trim();
  if (text.includes('\0')) throw invalid('postgres', RULE);
  const [scheme] = /^postgres(?:ql)?:\/\//.exec(text) ?? [];
  return { pairs: scheme ? parseUrl(text.slice(scheme.length)) : parseKeywords(text), isUrl: scheme !== undefined };
}
