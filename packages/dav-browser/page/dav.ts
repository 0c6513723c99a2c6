const EXPLANATIONS = new Map([
  [0, 'The server cannot be reached.'],
  [401, 'You are not logged in.'],
  [404, 'It is no longer there.'],
  [405, 'That name is already taken.'],
  [412, 'That name is already taken.'],
  [413, 'It is too large for the server.'],
  [423, 'It is locked by somebody who is working on it.'],
]);

/** A request that the server refused, or with status 0 never got. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, body = '') {
    const said = parseXml(body).getElementsByTagNameNS('urn:sabrewing', 'message')[0]?.textContent;
    super(EXPLANATIONS.get(status) ?? `${said ?? `The server answered ${status}`}.`);
    this.status = status;
  }
}

// The parser's own error page would break the Content-Security-Policy, so it sees only what is XML.
export const parseXml = (text: string): Document =>
  new DOMParser().parseFromString(text.startsWith('<?xml') ? text : '<none/>', 'text/xml');

/** With the origin, because a page that was opened with a login in its URL may not fetch relative ones. */
const urlOf = (href: string): string => location.origin + href;

/** Gives the response if it is a success or has one of the `expected` statuses. */
export async function request(
  method: string,
  href: string,
  init: RequestInit = {},
  expected: number[] = [],
): Promise<Response> {
  const response = await fetch(urlOf(href), { ...init, method, cache: 'no-store' }).catch(() => {
    throw new Refusal(0);
  });
  if (response.ok || expected.includes(response.status)) return response;
  throw new Refusal(response.status, await response.text());
}

/** Whether trying again later may help. */
export const isPassing = (error: unknown): boolean =>
  error instanceof Refusal && [0, 408, 429, 502, 503, 504].includes(error.status);

export const hasStatus = (error: unknown, ...statuses: number[]): boolean =>
  error instanceof Refusal && statuses.includes(error.status);

export function sendXml(
  method: string,
  href: string,
  body: string,
  headers: Record<string, string> = {},
  expected?: number[],
): Promise<Response> {
  return request(
    method,
    href,
    { headers: { 'Content-Type': 'application/xml; charset=utf-8', ...headers }, body },
    expected,
  );
}

/** The bytes of a file from `start` up to `end`, or fewer. With a range, no proxy compresses it and changes its ETag. */
export async function read(
  href: string,
  start: number,
  end: number,
): Promise<{ bytes: Uint8Array; etag: string | undefined }> {
  const ranged = await request('GET', href, { headers: { Range: `bytes=${start}-${end - 1}` } }, [416]);
  const response = ranged.ok || start > 0 ? ranged : await request('GET', href);
  const bytes = response.ok
    ? await response.arrayBuffer().catch(() => Promise.reject(new Refusal(0)))
    : new ArrayBuffer(0);
  return { bytes: new Uint8Array(bytes), etag: response.headers.get('etag') ?? undefined };
}

export const areEqual = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);

/** Never replaces what is there. */
export function move(from: string, to: string): Promise<Response> {
  return request('MOVE', from, { headers: { Destination: to, Overwrite: 'F' } });
}

export interface Member {
  href: string;
  folder: boolean;
  etag: string | undefined;
  size: number;
  /** Of a version in the history: when it was kept. */
  keptAt: number;
}

/** A resource and, at depth 1, its members. None if it does not exist. */
export async function propfind(href: string, depth: '0' | '1'): Promise<Member[]> {
  const names = '<resourcetype/><getetag/><getcontentlength/><kept-at xmlns="urn:sabrewing"/>';
  const body = `<propfind xmlns="DAV:"><prop>${names}</prop></propfind>`;
  const response = await sendXml('PROPFIND', href, body, { Depth: depth, Prefer: 'return=minimal' }, [404]);
  const text = await response.text().catch(() => Promise.reject(new Refusal(0)));
  return Array.from(parseXml(text).getElementsByTagNameNS('DAV:', 'response'), (entry) => {
    const first = (name: string, namespace = 'DAV:'): Element | undefined =>
      entry.getElementsByTagNameNS(namespace, name)[0];
    return {
      href: first('href')?.textContent ?? '',
      folder: first('collection') !== undefined,
      etag: first('getetag')?.textContent || undefined,
      size: Number(first('getcontentlength')?.textContent ?? 0),
      keptAt: Date.parse(first('kept-at', 'urn:sabrewing')?.textContent ?? ''),
    };
  });
}

/** A connection that has died without a word is given up after this long. */
const STALL_MS = 60_000;

/** XMLHttpRequest, because fetch tells no upload progress. */
export function send(
  method: string,
  href: string,
  content: Blob,
  headers: Record<string, string>,
  signal: AbortSignal,
  onProgress: (bytes: number) => void,
): Promise<void> {
  const xhr = new XMLHttpRequest();
  const abort = (): void => xhr.abort();
  let timer = setTimeout(abort, STALL_MS);
  return new Promise<void>((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', abort);
    xhr.open(method, urlOf(href));
    for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value);
    xhr.upload.onprogress = ({ loaded }) => {
      clearTimeout(timer);
      // Storing it can take longer than that.
      timer = setTimeout(abort, loaded < content.size ? STALL_MS : 10 * STALL_MS);
      onProgress(loaded);
    };
    xhr.onloadend = () =>
      xhr.status >= 200 && xhr.status < 300 ? resolve() : reject(new Refusal(xhr.status, xhr.responseText));
    xhr.send(content);
  }).finally(() => {
    clearTimeout(timer);
    signal.removeEventListener('abort', abort);
  });
}
