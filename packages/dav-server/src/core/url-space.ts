import { type HttpRequest, isHttpMessageError, segmentsBelow } from '@sabrewing/http-messages';
import { encodePath, encodeRawBytes, parseUrl, splitUrl } from '@sabrewing/http-utils';
import { DavError, DavSetupError } from '../errors.js';
import { optionPath, pathFrom } from '../paths.js';

/** Names below a base, or `undefined` if the URL is outside it. */
function namesBelow(base: string, url: string): string[] | undefined {
  try {
    return segmentsBelow(base, url);
  } catch (error) {
    if (isHttpMessageError(error) && error.code === 'OUTSIDE_BASE_URL') return undefined;
    throw error;
  }
}

function localBase({ baseUrl }: HttpRequest): string {
  // One slash in front: an href that starts with two would name a host.
  return baseUrl === '/' ? baseUrl : `/${splitUrl(baseUrl).path}/`.replace(/\/{2,}/g, '/');
}

/** Whether the request is for a folder above the share, or for the server as a whole. */
export function isAboveShare(request: HttpRequest): boolean {
  const { url } = request;
  if (url === '*') return true;
  const base = localBase(request);
  return !url.includes('#') && namesBelow(base, url) === undefined && namesBelow(url, base) !== undefined;
}

/** Ignores the scheme, and a port that `ours` does not give: proxies end TLS and drop the port from Host. */
function isSameServer(origin: string, ours: string): boolean {
  const [theirs, own] = [parseUrl(origin), parseUrl(ours)];
  if (!theirs || !own) return false;
  return theirs.hostname === own.hostname && (own.port === '' || theirs.port === own.port);
}

function parsePublicUrl(text: string): { origin: string; base: string } {
  const url = parseUrl(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username || url.password) {
    throw new DavSetupError('INVALID_OPTION', 'The public URL must look like https://example.org/dav');
  }
  return { origin: url.origin, base: url.pathname.replace(/\/?$/, '/') };
}

/** Maps between URLs and paths, given the mount path, the prefix and the public URL. */
export class UrlSpace {
  readonly #prefix: string;
  readonly #public: { origin: string; base: string } | undefined;

  constructor(prefix = '', publicUrl?: string | URL) {
    const path = optionPath('prefix', prefix);
    this.#prefix = path === '' ? '' : `${encodePath(path)}/`;
    this.#public = publicUrl === undefined ? undefined : parsePublicUrl(String(publicUrl));
  }

  /** The request's own path, or `undefined` if it is outside the share. */
  addressOf(request: HttpRequest, spaces: readonly string[]): string | undefined {
    if (request.url === '*') return undefined;
    // Dropping it would make `DELETE /folder/#name` delete the folder.
    if (request.url.includes('#')) throw new DavError(400, 'A "#" in a name must be written as %23');
    const names = namesBelow(localBase(request), request.url);
    return names && pathFrom(names, spaces);
  }

  originOf(request: HttpRequest): string {
    return this.#public?.origin ?? splitUrl(request.absoluteUrl).origin;
  }

  /** The start of every href, with its closing slash. */
  hrefBase(request: HttpRequest): string {
    return this.#public?.base ?? localBase(request);
  }

  /** The path that a URL in a header or body means. Throws 502 for another server, and 403 outside the share. */
  pathOf(reference: string, request: HttpRequest): string {
    // Header values are bytes. Some clients do not encode them.
    const encoded = encodeRawBytes(reference);
    const url = encoded.startsWith('//') ? `http:${encoded}` : encoded;
    const { origin, path, fragment } = splitUrl(url);
    if (fragment !== undefined || (origin === '' && !path.startsWith('/'))) {
      throw new DavError(400, 'Expected an absolute URL or path, with any "#" written as %23');
    }
    let base = this.hrefBase(request);
    if (origin !== '' && !(this.#public && isSameServer(origin, this.#public.origin))) {
      if (!isSameServer(origin, splitUrl(request.absoluteUrl).origin))
        throw new DavError(502, 'The URL is on another server');
      base = localBase(request);
    }
    const names = namesBelow(base, path);
    if (!names) throw new DavError(403, 'The URL is outside this share');
    return pathFrom(names);
  }

  /** The request with the prefix in its `baseUrl`, so that plugins and logins see where the share starts. */
  enter(request: HttpRequest): HttpRequest {
    return this.#prefix === '' ? request : request.with({ baseUrl: localBase(request) + this.#prefix });
  }
}
