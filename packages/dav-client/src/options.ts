import { type ClientOptions, ConfigError } from '@sabrewing/client';
import type { HeadersInit, Middleware } from '@sabrewing/http-messages';
import { parseUrl, percentDecode } from '@sabrewing/http-utils';
import type { XmlServiceOptions } from '@sabrewing/xml-service';
import { type DavLogin, passwordAuth } from './login.js';
import { asFolder } from './paths.js';

type PerCall = 'params' | 'stream' | 'resume' | 'throwOnError' | 'onUploadProgress' | 'onDownloadProgress';

/** The options of `createDavClient`: these, and those of `createClient`, such as `proxy`, `tls` and `transport`. */
export interface DavClientOptions extends Omit<ClientOptions, PerCall | 'baseUrl' | 'auth'> {
  /** The folder that all paths start from. A user and password in it count as `auth`. */
  baseUrl: string | URL;
  /** A password, a Bearer token or any middleware. It goes only to the origin of `baseUrl`. */
  auth?: DavLogin | { token: string } | Middleware | undefined;
  /** The codings to accept for listings and other XML; all by default. Files always travel as they are stored. */
  encodings?: readonly ('identity' | 'gzip' | 'deflate' | 'br')[] | undefined;
  /** How property values are read and written. */
  xml?: XmlServiceOptions | undefined;
}

/** What every operation takes. */
export interface DavCallOptions {
  signal?: AbortSignal | undefined;
  /** For each request, in milliseconds. */
  timeout?: number | undefined;
  headers?: HeadersInit | undefined;
}

/** The base URL as a folder with no credentials or query, and the options of the HTTP client below. */
export function httpOptionsOf(options: DavClientOptions): { base: string; http: ClientOptions } {
  const { baseUrl, auth: given, encodings, xml: _xml, signal: _signal, ...rest } = options;
  const url = parseUrl(String(baseUrl));
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new ConfigError('INVALID_URL', 'baseUrl must be a URL that starts with http:// or https://');
  }
  if (encodings?.some((coding) => !['identity', 'gzip', 'deflate', 'br'].includes(coding))) {
    throw new ConfigError('INVALID_OPTION', 'encodings can hold identity, gzip, deflate and br');
  }
  const inUrl = { username: percentDecode(url.username), password: percentDecode(url.password) };
  const auth = given ?? (url.username || url.password ? inUrl : undefined);
  const base = url.origin + asFolder(url.pathname);
  const isLogin = typeof auth === 'object' && !('token' in auth);
  return { base, http: { ...rest, baseUrl: base + url.search, auth: isLogin ? passwordAuth(auth) : auth } };
}
