import {
  type Client,
  type ClientResponse,
  createClient,
  type RedirectOptions,
  type RequestOptions,
} from '@sabrewing/client';
import { HttpHeaders, type HttpMessage } from '@sabrewing/http-messages';
import type { Deserializer, XmlService } from '@sabrewing/xml-service';
import { createDavXmlService } from '@sabrewing/xml-service/dav';
import { DavClientError } from './errors.js';
import { type DavLock, ifHeader } from './lock-tokens.js';
import { type DavMultiStatus, mapMultiStatus } from './multistatus.js';
import { type DavCallOptions, type DavClientOptions, httpOptionsOf } from './options.js';
import { lastName, type Place } from './paths.js';
import { requireNoFailures, statusError } from './refusals.js';

type OwnElements = { '{DAV:}multistatus': Deserializer<DavMultiStatus> };
export type DavXmlService = Omit<XmlService<OwnElements>, 'createReader'>;

/** What an OPTIONS answer tells about a server. */
export interface Abilities {
  features: string[];
  /** How it writes part of a file, if it is known to. */
  partial: 'patch' | 'content-range' | undefined;
  isNginx: boolean;
}

/** What the operations of one client share. */
export interface Session {
  /** Ends with a slash. */
  readonly base: string;
  readonly http: Client;
  /** The same without the caller's signals, to release and tidy up after an abort. */
  readonly lasting: Client;
  readonly xml: DavXmlService;
  readonly options: DavClientOptions;
  /** The locks whose tokens go with each change. */
  readonly locks: readonly DavLock[];
  /** Locks that went with their resource. */
  readonly ended: WeakSet<DavLock>;
  readonly learned: { abilities?: Promise<Abilities> | undefined; refusesTimes?: boolean; keepsParts?: boolean };
}

export interface Exchange extends Omit<RequestOptions, 'headers'> {
  headers?: Record<string, string | null | undefined>;
}

export const XML_TYPE = 'application/xml; charset=utf-8';

export const isWebPage = ({ headers, body }: HttpMessage): boolean =>
  /^text\/html/i.test(headers.get('content-type') ?? '') && body.length !== 0;

export function createSession(options: DavClientOptions): Session {
  const { base, http } = httpOptionsOf(options);
  const codings = options.encodings && { 'Accept-Encoding': options.encodings.join(', ') || 'identity' };
  const lasting = createClient(http).extend({ headers: codings });
  const xml = createDavXmlService({
    ...options.xml,
    elementMap: {
      ...options.xml?.elementMap,
      '{DAV:}multistatus': (root, context): DavMultiStatus => mapMultiStatus(root, context, base),
    },
  });
  const abortable = lasting.extend({ signal: options.signal });
  return { base, http: abortable, lasting, xml, options, locks: [], ended: new WeakSet(), learned: {} };
}

/** For requests that must go out even though the operation was aborted. */
export const lastingOf = (session: Session): Session => ({ ...session, http: session.lasting });

/** Sends a request, and throws unless the answer is a 2xx. */
export async function send(
  session: Session,
  method: string,
  { path, url }: Place,
  { signal, timeout, headers }: DavCallOptions,
  exchange: Exchange = {},
): Promise<ClientResponse> {
  const own = Object.fromEntries(Object.entries(exchange.headers ?? {}).filter(([, value]) => value !== undefined));
  const response = await session.http.request(method, url, {
    ...exchange,
    ...(timeout !== undefined && { timeout }),
    signal,
    headers: headers ? new HttpHeaders(own).merge(headers) : own,
    throwOnError: false,
  });
  if (!response.ok) throw await statusError(response, path, session.base);
  return response;
}

/** A change follows a 301 or 302 only to the same name: any other is most likely a login page. */
function cautious(option: DavClientOptions['redirects']): RedirectOptions | false {
  if (option === false) return false;
  const own = typeof option === 'object' ? option : {};
  return {
    ...own,
    onRedirect(redirect) {
      const { request, response, next } = redirect;
      const isSame = response.status > 303 || lastName(next.url) === lastName(request.url);
      return isSame && next.method === request.method && own.onRedirect?.(redirect);
    },
  };
}

/** Sends a request that changes `place`, or else `touched`, with the lock tokens. It throws unless all went well. */
export async function change(
  session: Session,
  method: string,
  place: Place,
  options: DavCallOptions,
  exchange: Exchange = {},
  touched: readonly Place[] = [place],
): Promise<ClientResponse> {
  const held = session.locks.filter((lock) => !session.ended.has(lock));
  const response = await send(session, method, place, options, {
    ...exchange,
    headers: { If: ifHeader(held, touched, method), ...exchange.headers },
    redirects: cautious(session.options.redirects),
  });
  if (response.status === 207) await requireNoFailures(response, place.path, session.base);
  if (response.status === 200 && isWebPage(response)) {
    const reason = `the server answered ${method} with a web page. Is this a WebDAV URL, and is the login right?`;
    throw new DavClientError('BAD_RESPONSE', place.path, reason, { status: 200, response });
  }
  return response;
}
