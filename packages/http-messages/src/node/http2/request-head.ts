import { trimSpace } from '@sabrewing/http-utils';
import { HttpHeaders } from '../../headers.js';
import { type HttpResponse, plainResponse } from '../../response.js';
import { NODE_MAX_LINES } from '../refusal.js';

/** A request's head as it would have come over HTTP/1.1. */
export interface RequestHead {
  method: string;
  target: string;
  headers: HttpHeaders;
  /** The answer, if no handler may see it. */
  refusal: HttpResponse | undefined;
}

const normal = (authority: string): string => authority.toLowerCase().replace(/:443$/, '');

export function readHead(raw: readonly string[], maxBytes: number): RequestHead {
  const pseudo = new Map<string, string>();
  const fields: string[] = [];
  const hosts: string[] = [];
  const cookies: string[] = [];
  for (let index = 0; index < raw.length; index += 2) {
    const [name, value] = [raw[index] ?? '', trimSpace(raw[index + 1] ?? '')];
    if (name.startsWith(':')) pseudo.set(name, value);
    else if (name === 'host') hosts.push(value);
    else if (name === 'cookie') cookies.push(value);
    else fields.push(name, value);
  }
  // RFC 9113 §8.3.1 and §8.2.3
  const host = pseudo.get(':authority') ?? hosts[0] ?? '';
  fields.unshift('host', host);
  if (cookies.length > 0) fields.push('cookie', cookies.join('; '));
  const headers = HttpHeaders.fromRaw(fields);
  const target = pseudo.get(':path') ?? '';

  function refusal(): HttpResponse | undefined {
    if (fields.length >= 2 * NODE_MAX_LINES)
      return plainResponse(431, `A request must have fewer than ${NODE_MAX_LINES} header lines.`);
    if (fields.reduce((sum, text) => sum + text.length, target.length) >= maxBytes)
      return plainResponse(431, `A request's URL and headers must have fewer than ${maxBytes} bytes.`);
    if (hosts.length > 1 || hosts.some((named) => normal(named) !== normal(host)))
      return plainResponse(400, 'Host must name the same host as :authority.');
    if (!target.startsWith('/') && target !== '*')
      return plainResponse(400, 'A request needs a :path that starts with "/".');
    if (!/100-continue/i.test(headers.get('expect') ?? '100-continue'))
      return plainResponse(417, 'The only expectation that this server meets is "100-continue".');
    return undefined;
  }
  return { method: pseudo.get(':method') ?? 'GET', target, headers, refusal: refusal() };
}
