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
const parseXml = (text: string): Document =>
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

/** Never replaces what is there. */
export function move(from: string, to: string): Promise<Response> {
  return request('MOVE', from, { headers: { Destination: to, Overwrite: 'F' } });
}

export interface Member {
  href: string;
  folder: boolean;
  etag: string | undefined;
}

/** A resource and, at depth 1, its members. None if it does not exist. */
export async function propfind(href: string, depth: '0' | '1'): Promise<Member[]> {
  const body = '<propfind xmlns="DAV:"><prop><resourcetype/><getetag/></prop></propfind>';
  const response = await request(
    'PROPFIND',
    href,
    { headers: { Depth: depth, 'Content-Type': 'application/xml' }, body },
    [404],
  );
  return Array.from(parseXml(await response.text()).getElementsByTagNameNS('DAV:', 'response'), (entry) => {
    const first = (name: string): Element | undefined => entry.getElementsByTagNameNS('DAV:', name)[0];
    return {
      href: first('href')?.textContent ?? '',
      folder: first('collection') !== undefined,
      etag: first('getetag')?.textContent || undefined,
    };
  });
}

/** XMLHttpRequest, because fetch tells no upload progress. */
export function put(
  href: string,
  file: File,
  headers: Record<string, string>,
  signal: AbortSignal,
  onProgress: (bytes: number) => void,
): Promise<void> {
  const xhr = new XMLHttpRequest();
  const abort = (): void => xhr.abort();
  return new Promise<void>((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', abort);
    xhr.open('PUT', urlOf(href));
    for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value);
    xhr.setRequestHeader('X-OC-Mtime', String(Math.floor(file.lastModified / 1000)));
    xhr.upload.onprogress = ({ loaded }) => onProgress(loaded);
    xhr.onloadend = () =>
      xhr.status >= 200 && xhr.status < 300 ? resolve() : reject(new Refusal(xhr.status, xhr.responseText));
    xhr.send(file);
  }).finally(() => signal.removeEventListener('abort', abort));
}
