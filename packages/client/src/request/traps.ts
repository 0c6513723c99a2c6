// What people who come from axios write. It is valid here, means something else, and would lose their data unnoticed.
import { isBuiltInAuth } from '../auth/auth.js';
import { warnOnce } from '../core/warn.js';
import type { RequestOptions } from '../options/options.js';
import type { Settings, StageSettings } from '../options/settings.js';

const BODY_KINDS = new Set(['FormData', 'URLSearchParams', 'Blob', 'File', 'ArrayBuffer', 'ReadableStream']);

export const mayHaveBody = (method: string): boolean => !/^(?:GET|HEAD)$/i.test(method);

function canReadData({ listeners, use, network, transport, auth }: StageSettings): boolean {
  return listeners.length > 0 || Boolean(use ?? network ?? transport) || (auth !== undefined && !isBuiltInAuth(auth));
}

/** A URL that is no template uses no `params`. One that is may leave some of them unused. */
function isTemplate(url: string | URL | undefined): boolean {
  return typeof url === 'string' && url.includes('{');
}

function dropsParams(params: object, url: string | URL, { baseUrl }: Settings): boolean {
  if (isTemplate(url)) return false;
  const inBase = isTemplate(baseUrl) ? String(baseUrl).match(/(?<=\{[^{}]*)[\w%][\w.%]*/g) : undefined;
  const pairs = params instanceof URLSearchParams ? [...params] : Object.entries(params);
  const names = pairs.filter(([, value]) => value !== undefined).map(([name]) => name);
  return names.length > 0 && !names.some((name) => inBase?.includes(name));
}

export function warnOfTraps(
  method: string,
  url: string | URL,
  options: RequestOptions,
  settings: Settings,
  hasBody: boolean,
): void {
  if (options.params && dropsParams(options.params, url, settings)) {
    const problem = 'params fills a URI template such as users/{id}, and this URL is none, so they were not sent';
    warnOnce('SABREWING_UNUSED_PARAMS', `The option ${problem}. For a query string, use query`);
  }
  if (hasBody) return;
  if (options.data && mayHaveBody(method) && !canReadData(settings.stages)) {
    const problem = 'data is for listeners and middleware, and is not sent';
    warnOnce('SABREWING_UNUSED_DATA', `The option ${problem}. For a body, use json, form or body`);
  }
  const kind: unknown = Reflect.get(options, Symbol.toStringTag);
  if (typeof kind === 'string' && BODY_KINDS.has(kind)) {
    warnOnce(
      'SABREWING_BODY_AS_OPTIONS',
      `A ${kind} was given in place of the options, and was not sent. Write { body: … }`,
    );
  }
}

export function warnOfThirdArgument(third: unknown): void {
  // An array is what `map` and `forEach` pass.
  if (typeof third !== 'object' || third === null || Array.isArray(third)) return;
  const problem = 'A call takes a URL and options, so its third argument was ignored';
  warnOnce('SABREWING_THIRD_ARGUMENT', `${problem}. Write post(url, { json: …, headers: … })`);
}
