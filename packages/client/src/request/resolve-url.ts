import {
  expandUriTemplate,
  Query,
  type QueryFormat,
  type QueryInit,
  splitUrl,
  type TemplateVariables,
} from '@sabrewing/http-utils';
import { ConfigError } from '../core/errors.js';

// No URL is quoted in these errors, and Node's own is not their cause: it may hold a password.
function parse(text: string, base: URL | undefined, what: string): URL {
  let url: URL;
  try {
    url = new URL(text, base?.href);
  } catch {
    const isRelative = !base && !/^[a-z][\w+.-]*:/i.test(text);
    const advice = what === 'The URL' ? ', or give the client a baseUrl' : '';
    const problem = isRelative ? `is relative: start it with http:// or https://${advice}` : 'is malformed';
    throw new ConfigError('INVALID_URL', `${what} ${problem}`);
  }
  if (url.protocol === 'http:' || url.protocol === 'https:') return url;
  const advice = base ? '. Write ./ before a relative path that has a colon' : '';
  throw new ConfigError('INVALID_URL', `${what} must start with http:// or https://${advice}`);
}

const dotSegments = (url: string): number =>
  splitUrl(url)
    .path.split('/')
    .filter((segment) => /^(?:\.|%2e){1,2}$/i.test(segment)).length;

/** What the URL must start with, going by the text before the template's first expression. */
function fixedStart(template: string, base: URL | undefined): string {
  const brace = template.indexOf('{');
  const literal = template.slice(0, brace);
  const operator = template.charAt(brace + 1);
  if (/^(?:[a-z][\w+.-]*:)?\/\/[^/?#]*$/i.test(literal)) {
    // Only "+" can write the characters that end a host's name or turn it into a user's.
    const hostIsWhole = operator === '+' && /[a-z\d\]]$/i.test(literal);
    return hostIsWhole ? `${parse(literal, base, 'The URL').origin}/` : '';
  }
  if (!base && !literal.includes('//')) return '';
  const { origin, pathname } = parse(literal === '' && operator === '/' ? '/' : literal, base, 'The URL');
  return origin + pathname.slice(0, pathname.lastIndexOf('/') + 1);
}

function expand(template: string, params: TemplateVariables | undefined, base: URL | undefined, what: string): URL {
  if (!params || !/[{}]/.test(template)) return parse(template, base, what);
  const expanded = expandUriTemplate(template, params);
  const url = parse(expanded, base, what);
  const climbs = dotSegments(expanded) > dotSegments(template.replace(/\{[^{}]*\}/g, 'x'));
  if (!climbs && (url.origin + url.pathname).startsWith(fixedStart(template, base))) return url;
  throw new ConfigError('INVALID_URL', 'A value in params would lead out of the path that its template names');
}

let lastBase: { text: string; url: URL } | undefined;

/** The base URL as a folder. Do not change it: calls share it. */
export function resolveBase(baseUrl: string | URL | undefined, params: TemplateVariables | undefined): URL | undefined {
  if (baseUrl === undefined) return undefined;
  const text = String(baseUrl);
  if (lastBase?.text === text) return lastBase.url;
  const url = expand(text, typeof baseUrl === 'string' ? params : undefined, undefined, 'baseUrl');
  if (!url.pathname.endsWith('/')) url.pathname += '/';
  if (!text.includes('{')) lastBase = { text, url };
  return url;
}

/** The absolute URL of a call. Only a string can be a template. */
export function resolveUrl(url: string | URL, params: TemplateVariables | undefined, base: URL | undefined): URL {
  if (typeof url === 'string') return expand(url, params, base, 'The URL');
  if (url instanceof URL) return parse(url.href, undefined, 'The URL');
  throw new ConfigError('INVALID_URL', 'The URL must be a string or a URL');
}

const PLAIN_PATH = /^(?!\/)(?:(?:[\w~-][\w.~-]*)?\/)*(?:[\w~-][\w.~-]*)?(?:\?[\w.~%=&+-]+)?$/;
let lastRoot = '';

/** The same as `resolveUrl`, for the usual URL that parsing would not change. Parsing is a call's slowest step. */
export function resolvePlainUrl(url: string, base: URL | undefined): string | undefined {
  if (base) return PLAIN_PATH.test(url) && !/[?#@]/.test(base.href) ? base.href + url : undefined;
  if (lastRoot !== '' && url.startsWith(lastRoot)) return PLAIN_PATH.test(url.slice(lastRoot.length)) ? url : undefined;
  lastRoot = `${parse(url, undefined, 'The URL').origin}/`;
  return undefined;
}

/** Adds to the URL's query. Its own parameters win over the defaults, and those of the call win over both. */
export function mergeQuery(
  url: URL,
  defaults: Query | undefined,
  own: QueryInit | undefined,
  format?: QueryFormat,
): void {
  const query = new Query(url.search);
  if (defaults) {
    const names = new Set(Array.from(query, ([name]) => name));
    const count = [...query].length;
    const untouched = `${query}&`;
    query.merge(defaults);
    // The URL's pairs are put back only if a default has displaced one, since that brings repeated names together.
    const isIntact =
      `${query}&`.startsWith(untouched) && [...query].filter(([name]) => names.has(name)).length === count;
    if (!isIntact) query.merge(url.search);
    // A list that the URL already has may be spelled with brackets.
    const stems = [...names].map((name) => name.replace(/\[.*/s, '')).filter((stem) => !names.has(stem));
    query.merge(stems.map((stem) => [stem, undefined] as const));
  }
  if (own !== undefined) query.merge(own);
  url.search = query.toString(format);
}
